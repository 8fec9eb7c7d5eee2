import { checkValue, either, OBJECT, STRING } from "@xmlpipe/errors";
import { resolveSystemId, XML_NAMESPACE } from "@xmlpipe/lexical";
import type { ParseOptions } from "@xmlpipe/parser";
import { XSD } from "../datatypes/built-in";
import { clarkName } from "../datatypes/primitives";
import { readDocument, type SchemaDocument, type SchemaNode, type SchemaSource } from "./document";
import { checkSyntax } from "./syntax";

export type Resolver = NonNullable<ParseOptions["resolveEntity"]>;

/** The kinds of component whose names must differ. */
export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const MOST_DOCUMENTS = 5000;
const DEEPEST = 500;

const XML_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

const XSI_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XSI}">
  <attribute name="type" type="QName"/>
  <attribute name="nil" type="boolean"/>
  <attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
  <attribute name="noNamespaceSchemaLocation" type="anyURI"/>
</schema>`;

/** What a resolver gives for an address, or null. */
export function fetchSource(
  resolver: Resolver | undefined,
  systemId: string,
): (SchemaSource & { encoding?: string }) | null {
  const answer = resolver?.({ publicId: null, systemId }) ?? null;
  if (answer === null) return null;
  checkValue(answer, either(STRING, OBJECT), "what the resolver gives");
  return typeof answer === "object" && "content" in answer
    ? { ...answer, systemId: answer.systemId ?? systemId }
    : { content: answer, systemId };
}

export const spaceOf = ({ name }: SchemaNode): Space => (name.endsWith("Type") ? "type" : (name as Space));

/** Reads schema documents with all that they include, import and redefine, and lists their components by name. */
export class Loader {
  /** By space and name. */
  readonly components = new Map<string, SchemaNode>();
  readonly namespaces = new Set<string>();
  /** The addresses that were left unread. */
  readonly unread = new Set<string>();
  /** By namespace and system id. */
  private readonly documents = new Map<string, SchemaDocument>();
  private readonly imported = new Set<string>();
  private readonly redefinitions: SchemaNode[] = [];
  private builtIn: SchemaDocument | null = null;

  constructor(private readonly resolver: Resolver | undefined) {}

  load(sources: readonly SchemaSource[]): void {
    const documents = sources.map((source) => this.read(source));
    for (const { namespace, systemId } of documents) if (systemId === null) this.imported.add(namespace);
    for (const document of documents) this.add(document, 0);
    for (const node of this.redefinitions) this.redefine(node);
    if (!this.namespaces.has(XML_NAMESPACE)) this.add(this.read({ content: XML_ATTRIBUTES }), 0);
    this.add((this.builtIn = this.read({ content: XSI_ATTRIBUTES })), 0);
  }

  find(space: Space, uri: string, localName: string): SchemaNode | undefined {
    return this.components.get(`${space} ${clarkName(uri, localName)}`);
  }

  /** Whether a document is the one that declares the `xsi:` attributes, which no other may. */
  isBuiltIn(document: SchemaDocument): boolean {
    return document === this.builtIn;
  }

  private read(source: SchemaSource & { encoding?: string }): SchemaDocument {
    const document = readDocument(source, source.encoding);
    const { root } = document;
    if (root.name !== "schema") root.fail(`found <${root.name}>, but a schema document starts with <schema>`);
    checkSyntax(root);
    if (root.get("targetNamespace") === "") {
      root.fail("targetNamespace may not be empty; leave it out for no namespace");
    }
    document.namespace = root.get("targetNamespace") ?? "";
    return document;
  }

  private add(document: SchemaDocument, depth: number): void {
    const { namespace, root, systemId } = document;
    const key = `${namespace} ${systemId ?? `#${this.documents.size}`}`;
    if (this.documents.has(key)) return;
    if (this.documents.set(key, document).size > MOST_DOCUMENTS) {
      root.fail("the schema has more than 5,000 documents", "limit-exceeded");
    }
    if (depth > DEEPEST) {
      root.fail(`schema documents include each other more than ${DEEPEST} deep`, "limit-exceeded");
    }
    this.namespaces.add(namespace);
    this.imported.add(namespace);
    for (const node of root.children) {
      if (node.name === "import") this.import(node, depth);
      else if (node.name === "include" || node.name === "redefine") this.include(node, depth);
      else this.register(node);
    }
  }

  private follow(node: SchemaNode, namespace: string): SchemaDocument | null {
    const address = node.get("schemaLocation");
    if (address === undefined) return null;
    const systemId = resolveSystemId(address, node.document.systemId);
    const known = this.documents.get(`${namespace} ${systemId}`);
    if (known !== undefined) return known;
    const source = fetchSource(this.resolver, systemId);
    if (source === null) this.unread.add(systemId);
    return source && this.read(source);
  }

  private import(node: SchemaNode, depth: number): void {
    const { imports, root } = node.document;
    const namespace = node.get("namespace") ?? "";
    if (node.get("namespace") === "") node.fail("namespace may not be empty; leave it out for no namespace");
    if (namespace === (root.get("targetNamespace") ?? "")) {
      node.fail("a schema cannot import its own namespace; use <include>");
    }
    imports.add(namespace);
    // Real schemas import one namespace from several copies of one file, so only the first counts.
    const other = this.imported.has(namespace) ? null : this.follow(node, namespace);
    if (other === null) return;
    if (other.namespace !== namespace) {
      node.fail(
        `${other.systemId} is for ${described(other.namespace)}, but is imported for ${described(namespace)}`,
      );
    }
    this.add(other, depth + 1);
  }

  private include(node: SchemaNode, depth: number): void {
    const { namespace } = node.document;
    const other = this.follow(node, namespace);
    if (other === null) {
      if (node.children.length > 0) {
        node.fail(`${node.get("schemaLocation")} was not read, so nothing in it can be redefined`);
      }
      return;
    }
    if (other.namespace === "" && namespace !== "") Object.assign(other, { namespace, isChameleon: true });
    if (other.namespace !== namespace) {
      node.fail(
        `${other.systemId} is for ${described(other.namespace)}, but this schema is for ${described(namespace)}`,
      );
    }
    this.add(other, depth + 1);
    this.redefinitions.push(...node.children);
  }

  private keyOf(node: SchemaNode): string {
    return `${spaceOf(node)} ${clarkName(node.document.namespace, node.get("name") ?? "")}`;
  }

  private register(node: SchemaNode): void {
    const earlier = this.components.get(this.keyOf(node))?.location;
    if (earlier !== undefined && !this.isBuiltIn(node.document)) {
      node.fail(
        `the ${spaceOf(node)} ${node.get("name")} is declared already, on line ${earlier.line} of ${earlier.systemId ?? "the schema"}`,
      );
    }
    this.components.set(this.keyOf(node), node);
  }

  private redefine(node: SchemaNode): void {
    const original = this.components.get(this.keyOf(node));
    if (original?.name !== node.name) node.fail(`there is no ${node.name} ${node.get("name")} to redefine`);
    if (original.document === node.document) {
      node.fail(`the ${node.name} ${node.get("name")} is declared twice in this document`);
    }
    node.original = original;
    this.components.set(this.keyOf(node), node);
  }
}

/** A namespace as a message names it. */
export const described = (namespace: string): string =>
  namespace === "" ? "no namespace" : `the namespace ${namespace}`;
