import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { corpusFile } from "./corpus";
import type { Chunks } from "./tally";

function cut(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
}

/** The forms in which a document is fed. */
const FORMS: Record<string, (bytes: Buffer) => Chunks> = {
  bytes: (bytes) => cut(bytes, 64 * 1024),
  string: (bytes) => [bytes.toString()],
  crlf: (bytes) => cut(Buffer.from(bytes.toString().replace(/\r?\n/g, "\r\n")), 64 * 1024),
  "4k": (bytes) => cut(bytes, 4096),
};

/** A message of about 1 KB, with 20 distinct names and two namespaces. */
function message(n: number): Buffer {
  const items = Array.from(
    { length: 5 },
    (_, i) => `    <item sku="A-${n * 7 + i}" quantity="${1 + ((n + i) % 9)}">
      <title>Part ${n + i} for model ${n % 97}</title>
      <p:price currency="EUR">${(n * 13 + i) % 500}.90</p:price>
    </item>\n`,
  );
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:orders" xmlns:p="urn:example:prices" id="${n}" date="2026-03-${10 + (n % 18)}">
  <customer ref="c${n % 1000}"><name>Shop ${n % 1000} &amp; Sons</name><city>Zürich</city></customer>
  <items>
${items.join("")}  </items>
  <note>Leave at gate ${n % 12}</note>
</order>
`);
}

/** About 10 MB in which nearly every element declares its namespaces, as SOAP's do. */
function soap(): Buffer {
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const item = (n: number): string =>
    `<item xmlns="urn:example:orders"><id xmlns="urn:example:orders" ${xsi} xsi:type="int">${n}</id><t:note xmlns:t="urn:example:types">x</t:note></item>\n`;
  return Buffer.from(`<items>${Array.from({ length: 50_000 }, (_, n) => item(n)).join("")}</items>`);
}

/** About 10 MB of a spreadsheet's cells, which are many short attributes and little else. */
function worksheet(): Buffer {
  const cell = (row: number, i: number): string =>
    `<c r="${"ABCDEFGHIJ"[i]}${row}" s="${i % 4}" t="${i % 3 === 0 ? "s" : "n"}"><v>${(row * 31 + i) % 5000}</v></c>`;
  const row = (n: number): string =>
    `<row r="${n}" spans="1:10">${Array.from({ length: 10 }, (_, i) => cell(n, i)).join("")}</row>`;
  const rows = Array.from({ length: 24_000 }, (_, n) => row(n + 1)).join("");
  return Buffer.from(`<worksheet xmlns="urn:example:sheets"><sheetData>${rows}</sheetData></worksheet>`);
}

const GENERATED: Partial<Record<string, () => Buffer>> = { soap, worksheet };

/** The documents for one measurement. The name may also be a file's. */
export function documents(name: string, form: string): Chunks[] {
  if (name === "messages") return Array.from({ length: 100_000 }, (_, n) => [message(n)]);
  return [FORMS[form](GENERATED[name]?.() ?? readFileSync(isAbsolute(name) ? name : corpusFile(name)))];
}
