// Evaluates one path on a document in memory with one contender, and prints the result as JSON.
import { readFileSync } from "node:fs";
import { XmlDocument } from "xmlpipe";
import { bestSpeed } from "./measure";

/** Each parses a document, and returns a function that evaluates a path there. */
const CONTENDERS: Record<string, (bytes: Buffer) => Promise<(path: string) => unknown>> = {
  xmlpipe(bytes) {
    const document = XmlDocument.parse(bytes);
    return Promise.resolve((path) => document.evaluate(path));
  },
  async "libxml2-wasm"(bytes) {
    const document = (await import("libxml2-wasm")).XmlDocument.fromBuffer(bytes);
    return (path) => document.eval(path);
  },
};

async function main(name: string, file: string, path: string): Promise<void> {
  const bytes = readFileSync(file);
  const evaluate = await CONTENDERS[name](bytes);
  const result = evaluate(path);
  const content = Array.isArray(result) ? result.length : result;
  console.log(JSON.stringify({ speed: bestSpeed(bytes.length, () => evaluate(path)), content }));
}

void main(process.argv[2], process.argv[3], process.argv[4]);
