// Validates or writes ISO 20022 payments with one contender, and prints the result as JSON.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BaseReceiver, parseDocument, parseStream, records, serialize, type XmlElement } from "xmlpipe";
import { readTyped, writeTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { PAIN } from "./corpus";
import { bestSpeed, type Result } from "./measure";

const xsd = readFileSync(join(PAIN, "xsd/pain.001.001.09.xsd"));
const sample = readFileSync(join(PAIN, "samples/pain.001.001.09.xml"));
const schema = compileSchema({ content: xsd });

/** The best speed of four runs on the sample with 30,000 copies of its transfer. */
async function onLongFile(job: (input: Uint8Array) => Promise<void>): Promise<number> {
  const input = Buffer.from(
    sample.toString().replace(/<CdtTrfTxInf>.*?<\/CdtTrfTxInf>/s, (one) => `${one}\n`.repeat(30_000)),
  );
  let best = Infinity;
  for (let run = 0; run < 4; run++) {
    const start = performance.now();
    await job(input);
    best = Math.min(best, performance.now() - start);
  }
  return input.length / 1e3 / best;
}

/** Each gives its speed, and throws if the input is invalid. */
const CONTENDERS: Record<string, () => number | Promise<number>> = {
  faultsOf: () =>
    bestSpeed(sample.length, () => {
      for (const fault of faultsOf(schema, sample)) throw fault;
    }),
  async "libxml2-wasm"() {
    const { XmlDocument, XsdValidator } = await import("libxml2-wasm");
    const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(xsd));
    return bestSpeed(sample.length, () => {
      const document = XmlDocument.fromBuffer(sample);
      validator.validate(document);
      document.dispose();
    });
  },
  "validation alone": () => onLongFile((input) => parseStream(input, validate(schema)(new BaseReceiver()))),
  "typed records": () =>
    onLongFile(async (input) => {
      for await (const record of records(input, "CdtTrfTxInf", { stages: [validate(schema)] })) {
        readTyped(schema, record);
      }
    }),
};

/** Streams the sample with this many more transfers, each made from a value. Its speed is in payments a second. */
async function writePayments(count: number): Promise<Result> {
  const document = parseDocument(sample);
  const header = writeTyped(schema, "Document", readTyped(schema, document));
  const model = readTyped<object>(schema, document.find(".//CdtTrfTxInf") as XmlElement);
  function* payments(): Iterable<XmlElement> {
    for (let i = 0; i < count; i++) {
      const value = { ...model, PmtId: { EndToEndId: `payment-${i}` } };
      yield writeTyped(schema, "Document/CstmrCdtTrfInitn/PmtInf/CdtTrfTxInf", value);
    }
  }
  const start = performance.now();
  let content = 0;
  for await (const chunk of serialize(header, payments(), { into: "*/PmtInf[1]" })) content += chunk.length;
  const speed = (count * 1e3) / (performance.now() - start);
  return { speed, megabytes: process.resourceUsage().maxRSS / 1024, content };
}

async function main([name, count]: string[]): Promise<void> {
  const result = name === "write" ? await writePayments(Number(count)) : { speed: await CONTENDERS[name]() };
  console.log(JSON.stringify(result));
}

void main(process.argv.slice(2));
