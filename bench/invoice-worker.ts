// Reads 1,000 UBL invoices with one contender, and prints the result as JSON.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UBL } from "./corpus";

const CONTENDERS: Record<string, () => Promise<(text: string) => unknown>> = {
  async xmlpipe() {
    const [{ readTyped }, { loadSchema }] = await Promise.all([
      import("xmlpipe/binding"),
      import("xmlpipe/node"),
    ]);
    const schema = await loadSchema(join(UBL, "xsd/maindoc/UBL-Invoice-2.1.xsd"));
    return (text) => readTyped(schema, text);
  },
  async "fast-xml-parser"() {
    const { XMLParser } = await import("fast-xml-parser");
    const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });
    return (text): unknown => parser.parse(text);
  },
};

async function main(name: string): Promise<void> {
  const read = await CONTENDERS[name]();
  const samples = readdirSync(join(UBL, "samples")).map((file) =>
    readFileSync(join(UBL, "samples", file), "utf8"),
  );
  const invoices = Array.from({ length: 1000 }, (_, i) => samples[i % samples.length]);
  // One pass, as a script makes it: neither has been warmed up.
  const start = performance.now();
  for (const invoice of invoices) read(invoice);
  const time = performance.now() - start;
  console.log(JSON.stringify({ speed: Buffer.byteLength(invoices.join("")) / 1e3 / time }));
}

void main(process.argv[2]);
