// Writes 3 MB of XML from an object with one contender, and prints the result as JSON.
import { XMLBuilder } from "fast-xml-parser";
import { parseObject, stringifyObject, XmlElement, XmlSerializer, type XmlValue, XmlWriter } from "xmlpipe";
import { someRecords } from "./long-input";
import { bestSpeed } from "./measure";
import { LOSSY } from "./tally";

function write(writer: XmlWriter, name: string, value: XmlValue | XmlValue[]): void {
  if (Array.isArray(value)) for (const item of value) write(writer, name, item);
  else if (typeof value === "string") writer.element(name, value);
  else {
    writer.startElement(name);
    for (const key in value) {
      if (key.startsWith("@")) writer.attribute(key.slice(1), value[key] as string);
      else if (key === "#text") writer.text(value[key] as string);
      else write(writer, key, value[key]);
    }
    writer.endElement();
  }
}

/** Each prepares a function that writes the value. */
const CONTENDERS: Record<string, (value: XmlValue) => () => string | Uint8Array> = {
  stringifyObject: (value) => () => stringifyObject("records", value),
  XmlWriter: (value) => () => {
    const chunks: Uint8Array[] = [];
    const writer = new XmlWriter(new XmlSerializer((chunk) => chunks.push(chunk)));
    write(writer, "records", value);
    writer.close();
    return Buffer.concat(chunks);
  },
  toXml(value) {
    const element = XmlElement.fromObject("records", value);
    return () => element.toXml();
  },
  "fast-xml-parser"(value) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is the builder that most of its users have
    const builder = new XMLBuilder({
      ignoreAttributes: false,
      attributeNamePrefix: "@",
      suppressEmptyNode: true,
    });
    return () => builder.build({ records: value });
  },
};

const input = someRecords();
const job = CONTENDERS[process.argv[2]](parseObject(input, LOSSY));
// Measuring the bytes makes V8 join a string that is still in pieces.
const speed = bestSpeed(input.length, () => Buffer.byteLength(job()));
console.log(JSON.stringify({ speed, content: job().toString().split("<").length }));
