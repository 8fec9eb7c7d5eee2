// Validates scap.xml with one contender, whose schema is compiled beforehand, and prints the result as JSON.
import { readFileSync } from "node:fs";
import { BaseReceiver, parse } from "xmlpipe";
import { fileResolver } from "xmlpipe/node";
import { compileSchema, validate } from "xmlpipe/validator";
import { corpusFile, SCAP_SCHEMA, SCHEMAS } from "./corpus";

/** Each gives a function that throws for an invalid document. */
const CONTENDERS: Record<string, () => Promise<(bytes: Uint8Array) => void>> = {
  xmlpipe() {
    const schema = compileSchema(
      { content: readFileSync(SCAP_SCHEMA), systemId: SCAP_SCHEMA },
      { resolveEntity: fileResolver(SCHEMAS) },
    );
    return Promise.resolve((bytes) => parse(bytes, validate(schema)(new BaseReceiver())));
  },
  async "libxml2-wasm"() {
    const { XmlDocument, XsdValidator } = await import("libxml2-wasm");
    (await import("libxml2-wasm/lib/nodejs.mjs")).xmlRegisterFsInputProviders();
    const validator = XsdValidator.fromDoc(
      XmlDocument.fromBuffer(readFileSync(SCAP_SCHEMA), { url: SCAP_SCHEMA }),
    );
    return (bytes) => {
      const document = XmlDocument.fromBuffer(bytes);
      validator.validate(document);
      document.dispose();
    };
  },
};

async function main(name: string): Promise<void> {
  const run = await CONTENDERS[name]();
  const bytes = readFileSync(corpusFile("scap"));
  let best = Infinity;
  for (const end = performance.now() + 3000; performance.now() < end;) {
    const start = performance.now();
    run(bytes);
    best = Math.min(best, performance.now() - start);
  }
  console.log(
    JSON.stringify({ speed: bytes.length / 1e3 / best, megabytes: process.resourceUsage().maxRSS / 1024 }),
  );
}

void main(process.argv[2]);
