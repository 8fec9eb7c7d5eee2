import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BaseReceiver, parse, ReceiverOptions, XmlError } from "xmlpipe";
import { fileResolver } from "xmlpipe/node";
import { placeOf } from "../../scripts/outside-material";
import { feed } from "../support";
import { compare } from "../support/trace";

export const SUITE = placeOf("XMLCONF");

/** The catalogue says that these three need no external entity, but each has its fault in an external DTD. */
const MISLABELLED = /^ibm-1-1-not-wf-P77-ibm77n1[345]\.xml$/;

/** The cases of the suite's catalogue that apply to XML 1.0 fifth edition, XML 1.1 and Namespaces, with a fixed verdict. */
export function readCases() {
  const cases = [];
  class Catalogue extends BaseReceiver {
    fields;
    startElement(nameCode, _typeCode, locationId) {
      const folder = dirname(this.getPipelineConfiguration().getLocationProvider().getSystemId(locationId));
      this.fields = { element: this.names.getLocalName(nameCode), folder };
    }
    attribute(nameCode, _typeCode, value) {
      this.fields[this.names.getLocalName(nameCode)] = value;
    }
    startContent() {
      const { element, folder, ID, URI, TYPE, OUTPUT, EDITION = "5", ENTITIES, NAMESPACE } = this.fields;
      if (element !== "TEST" || TYPE === "error" || !EDITION.split(" ").includes("5")) return;
      const [file, output] = [URI, OUTPUT].map((path) => path && join(folder, path));
      cases.push({
        id: ID,
        file,
        output,
        wellFormed: TYPE !== "not-wf",
        valid: TYPE === "valid",
        namespaces: NAMESPACE !== "no",
        external: ENTITIES !== "none" || MISLABELLED.test(ID),
      });
    }
  }
  const systemId = join(SUITE, "xmlconf.xml");
  parse(readFileSync(systemId), new Catalogue(), { systemId, resolveEntity: fileResolver(SUITE) });
  return cases;
}

const ESCAPES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Writes the suite's own canonical form, which sun/cxml.html describes. */
class SuiteForm extends BaseReceiver {
  text = "";
  private xml11 = false;
  private readonly elements = [];
  private attributes = [];

  private escape(text) {
    const special = this.xml11 ? /[&<>"\p{Cc}]/gu : /[&<>"\t\n\r]/g;
    return text.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
  }

  startDocument(properties) {
    this.xml11 = (properties & ReceiverOptions.XML_1_1) !== 0;
    if (this.xml11) this.text += '<?xml version="1.1"?>';
  }

  documentType({ name, declarations }) {
    for (const item of declarations)
      if (item.kind === "instruction") this.processingInstruction(item.target, item.data);
    const notations = declarations
      .filter(({ kind }) => kind === "notation")
      .sort((a, b) => compare(a.name, b.name));
    const lines = notations.map(({ name, publicId, systemId }) => {
      const ids = [publicId, systemId].filter((id) => id !== null).map((id) => `'${id}'`);
      return `<!NOTATION ${name} ${publicId === null ? "SYSTEM" : "PUBLIC"} ${ids.join(" ")}>\n`;
    });
    if (lines.length > 0) this.text += `<!DOCTYPE ${name} [\n${lines.join("")}]>\n`;
  }

  startElement(nameCode) {
    this.elements.push(this.names.getDisplayName(nameCode));
    this.attributes = [];
  }

  namespace(code) {
    const prefix = this.names.getPrefixFromNamespaceCode(code);
    this.attributes.push([prefix ? `xmlns:${prefix}` : "xmlns", this.names.getURIFromNamespaceCode(code)]);
  }

  attribute(nameCode, _typeCode, value) {
    this.attributes.push([this.names.getDisplayName(nameCode), value]);
  }

  startContent() {
    const attributes = this.attributes
      .sort(([a], [b]) => compare(a, b))
      .map(([name, value]) => ` ${name}="${this.escape(value)}"`);
    this.text += `<${this.elements.at(-1)}${attributes.join("")}>`;
  }

  characters = (text) => (this.text += this.escape(text));
  processingInstruction = (target, data) => (this.text += `<?${target} ${data}?>`);
  endElement = () => (this.text += `</${this.elements.pop()}>`);
}

/** The parse options that a case asks for. */
export const optionsFor = ({ file, namespaces, external }) => ({
  systemId: file,
  namespaces,
  skipEntities: true,
  resolveEntity: external ? fileResolver(SUITE) : undefined,
});

/** Why a parser misses a case, or null if it passes. */
export function miss(item, options) {
  const { file, output, wellFormed } = item;
  const form = new SuiteForm();
  try {
    feed(readFileSync(file), form, { ...options, ...optionsFor(item) });
  } catch (error) {
    if (!(error instanceof XmlError) || ["broken-contract", "entity-refused"].includes(error.code))
      return `${error.stack}`;
    return wellFormed ? error.message : null;
  }
  if (!wellFormed) return "accepted";
  return output === undefined || form.text === readFileSync(output, "utf8") ? null : `wrote ${form.text}`;
}
