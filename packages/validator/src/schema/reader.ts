import { type Bindings, isWhitespace, locate, XmlError } from "@xmlpipe/core";
import { parse } from "@xmlpipe/parser";
import { BaseReceiver } from "@xmlpipe/receiver";
import { XSD } from "../datatypes/built-in";
import { SchemaDocument, SchemaNode, type SchemaSource } from "./document";

const WSDL = ["http://schemas.xmlsoap.org/wsdl/", "http://www.w3.org/ns/wsdl"];

/** What a file holds: one schema document, or if it is a WSDL any number, and the addresses of more files. */
export interface SchemaFile {
  readonly documents: SchemaDocument[];
  readonly links: string[];
  isWsdl: boolean;
}

/** An open element of a WSDL that is in no schema. */
interface WsdlElement {
  readonly name: string;
  bindings: Bindings | null;
}

class NodeBuilder extends BaseReceiver {
  readonly file: SchemaFile = { documents: [], links: [], isWsdl: false };
  private readonly around: WsdlElement[] = [];
  private current: SchemaNode | null = null;
  /** The namespace declarations of the current tag, or null if it has none so far. */
  private declarations: Map<string, string> | null = null;
  /** The names of the open elements within documentation, which may hold anything. */
  private readonly skipped: string[] = [];
  /** The text of the current documentation, and of the `Definition` in it, as UN/CEFACT's schemas have one among their codes. */
  private words = "";
  private definition = "";

  constructor(private readonly source: SchemaSource) {
    super();
  }

  private get isInDocumentation(): boolean {
    return this.current?.name === "documentation" || this.current?.name === "appinfo";
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    const { uri, localName, displayName } = this.names.getName(nameCode);
    const { around, current, file } = this;
    if (this.isInDocumentation) {
      this.skipped.push(localName);
      return;
    }
    const outer = around.at(-1);
    this.declarations = null;
    file.isWsdl ||= current === null && WSDL.includes(uri);
    if (
      file.isWsdl &&
      current === null &&
      (outer?.name !== "types" || uri !== XSD || localName !== "schema")
    ) {
      around.push({
        name: WSDL.includes(uri) ? localName : "",
        bindings: outer?.bindings ?? null,
      });
      return;
    }
    const document = current?.document ?? new SchemaDocument(this.source);
    const location = locate(this.getPipelineConfiguration().getLocationProvider(), locationId);
    const node = (this.current = new SchemaNode(localName, current, document, location));
    if (uri !== XSD) node.fail(`found <${displayName}>, but expected an element in the namespace ${XSD}`);
    if (current !== null) {
      current.children.push(node);
      return;
    }
    node.bindings = outer?.bindings ?? null;
    document.root = node;
    file.documents.push(document);
  }

  override namespace(namespaceCode: number): void {
    const owner = this.current ?? this.around.at(-1);
    if (this.skipped.length > 0 || owner === undefined) return;
    if (this.declarations === null) {
      owner.bindings = { declarations: (this.declarations = new Map()), outer: owner.bindings };
    }
    this.declarations.set(
      this.names.getPrefixFromNamespaceCode(namespaceCode),
      this.names.getURIFromNamespaceCode(namespaceCode),
    );
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    const { uri, displayName } = this.names.getName(nameCode);
    if (this.current === null) {
      if (displayName === "location" && /^(import|include)$/.test(this.around.at(-1)?.name ?? "")) {
        this.file.links.push(value);
      }
    } else if (this.skipped.length === 0 && (uri === "" || uri === XSD || displayName === "xml:lang")) {
      this.current.attributes.set(displayName, value);
    }
  }

  override characters(text: string): void {
    const { current } = this;
    if (current?.name === "documentation") {
      this.words += text;
      if (this.skipped.at(-1) === "Definition") this.definition += text;
    } else if (!this.isInDocumentation && !isWhitespace(text)) {
      current?.fail(`<${current.name}> may not hold text`);
    }
  }

  override endElement(): void {
    const { current } = this;
    if (this.skipped.pop() !== undefined) return;
    if (current === null) {
      this.around.pop();
      return;
    }
    const owner = current.name === "documentation" ? current.parent?.parent : null;
    if (owner) owner.documentation += `${this.definition || this.words}\n\n`;
    this.words = this.definition = "";
    this.current = current.parent;
  }
}

/** The elements of the schema documents in a file. A DTD outside it is not read. */
export function readFile(source: SchemaSource & { encoding?: string }): SchemaFile {
  const { content, encoding, systemId } = source;
  const builder = new NodeBuilder(source);
  try {
    parse(content, builder, { systemId, encoding, limits: { maxDepth: 500 } });
  } catch (error) {
    if (!(error instanceof XmlError) || ["bad-schema", "unsupported-runtime"].includes(error.code)) {
      throw error;
    }
    const { line, column, excerpt } = error;
    throw new XmlError("bad-schema", error.fault, { systemId, line, column, excerpt, cause: error });
  }
  return builder.file;
}
