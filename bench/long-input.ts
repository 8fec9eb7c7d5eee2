import { createReadStream, readFileSync } from "node:fs";
import { corpusFile } from "./corpus";

const FILE = corpusFile("kanjidic2");

/** Where the records of kanjidic2.xml start and end. */
export function recordRange(): [start: number, end: number] {
  const bytes = readFileSync(FILE);
  return [bytes.lastIndexOf("</header>") + "</header>".length, bytes.lastIndexOf("</kanjidic2>")];
}

/** kanjidic2.xml with its records repeated, read from the disk each time. */
export async function* repeatedRecords([start, end]: [number, number], times: number): AsyncIterable<Buffer> {
  yield* createReadStream(FILE, { end: start - 1 });
  for (let i = 0; i < times; i++) yield* createReadStream(FILE, { start, end: end - 1 });
  yield* createReadStream(FILE, { start: end });
}

/** The first 3 MB of the records of kanjidic2. */
export function someRecords(): Buffer {
  const bytes = readFileSync(corpusFile("kanjidic2"));
  const [start] = recordRange();
  const end = bytes.indexOf("</character>", start + 3e6) + "</character>".length;
  return Buffer.concat([
    Buffer.from("<kanjidic2>"),
    bytes.subarray(start, end),
    Buffer.from("\n</kanjidic2>\n"),
  ]);
}
