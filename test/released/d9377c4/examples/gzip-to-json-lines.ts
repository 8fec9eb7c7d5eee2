// Records from a gzip file of any size to JSON lines, at the pace of the reader.
// Usage: ts-node examples/gzip-to-json-lines.ts [FILE PATH]
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { records } from "xmlpipe";
import { openFile } from "xmlpipe/node";

const [file = join(__dirname, "data/shop.xml.gz"), path = "book"] = process.argv.slice(2);

async function* lines(): AsyncIterable<string> {
  for await (const record of records(openFile(file), path)) yield `${JSON.stringify(record.toObject())}\n`;
}

void pipeline(lines, process.stdout);
