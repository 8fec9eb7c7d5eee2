import { locate } from "@xmlpipe/errors";
import { type Bindings, isWhitespace, resolveIn, splitName } from "@xmlpipe/lexical";
import { parse } from "@xmlpipe/parser";
import { BaseReceiver, type Location, XmlError } from "@xmlpipe/receiver";
import { XSD } from "../datatypes/built-in";
import { normalize } from "../datatypes/simple-type";

/** A schema document. */
export interface SchemaSource {
  /** Its text or bytes. */
  readonly content: string | Uint8Array;
  /** Its name in messages, and the base for the addresses in it. */
  readonly systemId?: string;
}

/** What the elements of one schema document share. */
export class SchemaDocument {
  root!: SchemaNode;
  /** Its target namespace, which it may have taken from the document that includes it. */
  namespace = "";
  isChameleon = false;
  readonly imports = new Set<string>();

  constructor(readonly systemId: string | null) {}
}

/** An element of a schema document. */
export class SchemaNode {
  readonly attributes = new Map<string, string>();
  /** All of them until the document has been checked, and then without annotations. */
  children: SchemaNode[] = [];
  bindings: Bindings | null;
  /** For a component inside `redefine`: the one that it replaces. */
  original: SchemaNode | null = null;

  constructor(
    readonly name: string,
    readonly parent: SchemaNode | null,
    readonly document: SchemaDocument,
    readonly location: Location,
  ) {
    this.bindings = parent?.bindings ?? null;
  }

  /** Whether it is a component of the schema itself, and not a part of another. */
  get isGlobal(): boolean {
    return this.parent?.name === "schema" || this.parent?.name === "redefine";
  }

  /** An attribute's value, with its white space collapsed. */
  get(name: string): string | undefined {
    const value = this.attributes.get(name);
    return value && normalize(value, "collapse");
  }

  /** Whether an attribute is true. */
  is(name: string): boolean {
    return this.get(name) === "true" || this.get(name) === "1";
  }

  child(...names: string[]): SchemaNode | undefined {
    return this.children.find(({ name }) => names.includes(name));
  }

  resolve(prefix: string): string {
    return resolveIn(this.bindings, prefix);
  }

  /** The parts of a name that refers to a component. */
  expand(qName: string): [uri: string, localName: string] {
    const [prefix, localName] = splitName(qName);
    return [this.resolve(prefix) || (this.document.isChameleon ? this.document.namespace : ""), localName];
  }

  fail(reason: string, code = "bad-schema"): never {
    throw new XmlError(code, reason, this.location);
  }
}

class NodeBuilder extends BaseReceiver {
  private current: SchemaNode | null = null;
  /** Those of the latest tag that had any. */
  private declarations = new Map<string, string>();
  /** How deep it is in documentation, which may hold anything. */
  private skipped = 0;

  constructor(private readonly document: SchemaDocument) {
    super();
  }

  private get isInDocumentation(): boolean {
    return this.current?.name === "documentation" || this.current?.name === "appinfo";
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    if (this.isInDocumentation) {
      this.skipped++;
      return;
    }
    const { uri, localName, displayName } = this.names.getName(nameCode);
    const node = new SchemaNode(
      localName,
      this.current,
      this.document,
      locate(this.getPipelineConfiguration().getLocationProvider(), locationId),
    );
    if (uri !== XSD) node.fail(`found <${displayName}>, but expected an element in the namespace ${XSD}`);
    if (this.current === null) this.document.root = node;
    this.current?.children.push(node);
    this.current = node;
  }

  override namespace(namespaceCode: number): void {
    if (this.skipped > 0 || this.current === null) return;
    const outer = this.current.parent?.bindings ?? null;
    if (this.current.bindings === outer) {
      this.current.bindings = { declarations: (this.declarations = new Map()), outer };
    }
    this.declarations.set(
      this.names.getPrefixFromNamespaceCode(namespaceCode),
      this.names.getURIFromNamespaceCode(namespaceCode),
    );
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    const { uri, displayName } = this.names.getName(nameCode);
    if (this.skipped === 0 && (uri === "" || uri === XSD || displayName === "xml:lang")) {
      this.current?.attributes.set(displayName, value);
    }
  }

  override characters(text: string): void {
    if (!this.isInDocumentation && !isWhitespace(text)) {
      this.current?.fail(`<${this.current.name}> may not hold text`);
    }
  }

  override endElement(): void {
    if (this.skipped > 0) this.skipped--;
    else this.current = this.current?.parent ?? null;
  }
}

/** The elements of a schema document. A DTD outside it is not read. */
export function readDocument({ content, systemId }: SchemaSource, encoding?: string): SchemaDocument {
  const document = new SchemaDocument(systemId ?? null);
  try {
    parse(content, new NodeBuilder(document), { systemId, encoding, limits: { maxDepth: 500 } });
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === "bad-schema") throw error;
    const { line, column, excerpt } = error;
    throw new XmlError("bad-schema", error.fault, { systemId, line, column, excerpt, cause: error });
  }
  return document;
}
