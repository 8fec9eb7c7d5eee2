// Streams a long document through one job, and prints the result as JSON.
import { setImmediate } from "node:timers/promises";
import {
  collectMatches,
  insert,
  parseStream,
  records,
  serialize,
  setValue,
  transform,
  unique,
  update,
  xml,
  XmlElement,
} from "xmlpipe";
import { readTyped } from "xmlpipe/binding";
import { compileSchema, validate } from "xmlpipe/validator";
import { repeatedRecords } from "./long-input";

type Source = AsyncIterable<Uint8Array>;

/** It has no keys. What it does not declare is checked laxly. */
const KANJI_SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="kanjidic2"><complexType><sequence>
    <element name="header"/>
    <element name="character" maxOccurs="1000000000"><complexType><sequence>
      <element name="literal" type="token"/><any processContents="lax" maxOccurs="9"/>
    </sequence></complexType></element>
  </sequence></complexType></element>
  <element name="stroke_count" type="unsignedByte"/>
  <attribute name="cp_type" type="NMTOKEN"/>
</schema>`;

/** Each gives items, which are counted and let go. */
export const STREAM_JOBS: Record<string, (source: Source) => AsyncIterable<unknown>> = {
  "`transform`": (source) => transform(source, []),
  "`records`": (source) => records(source, "character"),
  "`records` with a predicate on content": (source) => records(source, "character[misc/grade < 7]/literal"),
  "`records` by a sibling axis": (source) => records(source, "literal/following-sibling::*[1]"),
  async *"`count` and `sum` in one expression"(source) {
    const values: unknown[] = [];
    await parseStream(
      source,
      collectMatches("sum(//stroke_count) div count(//character)", (value) => values.push(value)),
    );
    yield* values;
  },
  "An async `update`, 8 at a time": (source) =>
    transform(source, [
      update("character", async (record) => (record.attributes.seen = await setImmediate("yes")), {
        concurrency: 8,
      }),
    ]),
  "`preserve`": (source) => transform(source, [], { output: { preserve: true } }),
  "`preserve`, dropping one subtree that is all of the input": (source) =>
    transform(source, [setValue("/*", "")], { onWarning: () => undefined, output: { preserve: true } }),
  "`insert` at the end of the root": (source) => transform(source, [insert("/*", xml`<last/>`)]),
  "`unique`, with 13,108 keys": (source) => transform(source, [unique("character", "literal")]),
  "`records` behind `validate`": (source) =>
    records(source, "header", { stages: [validate(compileSchema({ content: KANJI_SCHEMA }))] }),
  async *"`readTyped` of each record"(source) {
    const schema = compileSchema({ content: KANJI_SCHEMA });
    for await (const record of records(source, "character", { stages: [validate(schema)] })) {
      yield readTyped(schema, record);
    }
  },
  "`records` into `serialize`": (source) => serialize(new XmlElement("all"), records(source, "character")),
};

async function main(job: string, [start, end, times]: number[]): Promise<void> {
  const began = performance.now();
  let content = 0;
  for await (const _ of STREAM_JOBS[job](repeatedRecords([start, end], times))) content++;
  const speed = ((end - start) * times) / 1e3 / (performance.now() - began);
  console.log(JSON.stringify({ speed, megabytes: process.resourceUsage().maxRSS / 1024, content }));
}

if (require.main === module) void main(process.argv[2], process.argv.slice(3).map(Number));
