import { type Bindings, type Location, resolveIn, splitName, XmlError } from "@xmlpipe/core";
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

  readonly systemId: string | null;

  constructor(readonly source: SchemaSource) {
    this.systemId = source.systemId ?? null;
  }
}

/** An element of a schema document. */
export class SchemaNode {
  readonly attributes = new Map<string, string>();
  /** The child elements. `checkSyntax` removes the annotations. */
  children: SchemaNode[] = [];
  bindings: Bindings | null;
  /** The text of its annotation. */
  documentation = "";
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
