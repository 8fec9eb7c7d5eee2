// Validates ISO 20022 payments with one contender, and prints the result as JSON.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BaseReceiver, parseStream, records } from "xmlpipe";
import { readTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { PAIN } from "./corpus";
import { bestSpeed } from "./measure";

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

async function main(name: string): Promise<void> {
  console.log(JSON.stringify({ speed: await CONTENDERS[name]() }));
}

void main(process.argv[2]);
