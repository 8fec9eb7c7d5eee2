// Parses, edits and saves one document with one contender, and prints the result as JSON.
import { readFileSync } from "node:fs";
import { XmlDocument, XmlElement } from "xmlpipe";
import { bestSpeed } from "./measure";

/** Each sets an attribute of the root's first child element, adds an element to the root, and returns the new XML. */
const CONTENDERS: Record<string, () => Promise<(text: string) => string>> = {
  xmlpipe: () =>
    Promise.resolve((text) => {
      const document = XmlDocument.parse(text);
      const { root } = document;
      (root.find("*") as XmlElement).attributes.checked = "yes";
      root.append(new XmlElement("note", {}, ["Edited"]));
      return document.toXml();
    }),
  async slimdom() {
    const { parseXmlDocument, serializeToWellFormedString } = await import("slimdom");
    return (text) => {
      const document = parseXmlDocument(text);
      const root = document.documentElement;
      root?.firstElementChild?.setAttribute("checked", "yes");
      root?.appendChild(document.createElementNS(root.namespaceURI, "note")).append("Edited");
      return serializeToWellFormedString(document);
    };
  },
  async "libxml2-wasm"() {
    const libxml2 = await import("libxml2-wasm");
    return (text) => {
      const document = libxml2.XmlDocument.fromString(text);
      const first = document.root.get("*[1]");
      if (first instanceof libxml2.XmlElement) first.setAttr("checked", "yes");
      document.root.addElement("note").addText("Edited");
      const saved = document.toString({ format: false });
      document.dispose();
      return saved;
    };
  },
};

/** How many bytes of memory a document takes for each byte of its input. This needs `--expose-gc`. */
function heapFor(bytes: Uint8Array): number {
  const used = (): number => {
    gc?.();
    gc?.();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  XmlDocument.parse(bytes);
  const before = used();
  const document = XmlDocument.parse(bytes);
  const ratio = (used() - before) / bytes.length;
  // This use keeps the document alive until it has been measured.
  return document.children.length > 0 ? ratio : NaN;
}

async function main(name: string, file: string): Promise<void> {
  const bytes = readFileSync(file);
  if (name === "heap") {
    console.log(JSON.stringify({ heap: heapFor(bytes) }));
    return;
  }
  const edit = await CONTENDERS[name]();
  const text = bytes.toString();
  if (!/checked="yes".*Edited/s.test(edit(text))) throw new Error(`${name} has not made the edits`);
  console.log(JSON.stringify({ speed: bestSpeed(bytes.length, () => edit(text)) }));
}

void main(process.argv[2], process.argv[3]);
