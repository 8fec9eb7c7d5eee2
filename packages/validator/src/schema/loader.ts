import { type Location, printable, resolveSystemId, XML_NAMESPACE, XmlError, XSI } from "@xmlpipe/core";
import { XSD } from "../datatypes/built-in";
import type { SchemaDocument, SchemaNode, SchemaSource } from "./document";
import { readFile } from "./reader";
import {
  fetchNamespace,
  fetchSource,
  haveSameContent,
  type Resolver,
  XML_ATTRIBUTES,
  XSI_ATTRIBUTES,
} from "./sources";
import { checkSyntax } from "./syntax";
import { ComponentTable } from "./table";

const MOST_DOCUMENTS = 5000;
const DEEPEST = 500;

/** How to supply a schema document that was not read. */
export const UNREAD_REMEDIES = [{ option: "resolveEntity", lead: "to read it, add it to the sources, or" }];

const isLink = ({ name }: SchemaNode): boolean =>
  name === "import" || name === "include" || name === "redefine";
const lastName = (address: string | null): string => address?.replace(/^.*[/\\]/, "") ?? "";

/** Reads schema documents with all that they include, import and redefine, and lists their components by name. */
export class Loader {
  readonly components = new ComponentTable();
  readonly namespaces = new Set<string>();
  /** The addresses that were left unread. */
  readonly unread = new Set<string>();
  readonly warnings: XmlError[] = [];
  /** The documents that were given. */
  readonly given: SchemaDocument[] = [];
  /** Whether `readsFirstImports` would have read other files. */
  hasChosen = false;
  /** By namespace and system id. */
  private readonly documents = new Map<string, SchemaDocument>();
  private readonly added = new Set<SchemaDocument>();
  /** The imports of namespaces that had a document already, and those that found none. */
  private readonly secondImports: SchemaNode[] = [];
  private readonly missedImports: SchemaNode[] = [];
  private isInSecondFile = false;
  private readonly redefinitions: SchemaNode[] = [];
  private builtIn: SchemaDocument | null = null;

  constructor(
    private readonly resolver: Resolver | undefined,
    /** Whether to read just the first import of each namespace, even of one that is given. */
    private readonly readsFirstImports: boolean,
  ) {}

  load(sources: readonly SchemaSource[]): void {
    this.readGiven(sources);
    for (const document of this.given) this.add(document, 0);
    this.isInSecondFile = true;
    for (const node of this.secondImports) this.importAgain(node);
    this.isInSecondFile = false;
    for (const node of this.redefinitions) this.components.redefine(node);
    if (!this.namespaces.has(XML_NAMESPACE)) this.add(this.read({ content: XML_ATTRIBUTES }), 0);
    this.builtIn = this.read({ content: XSI_ATTRIBUTES });
    this.add(this.builtIn, 0);
    for (const node of this.missedImports) {
      const [namespace, address] = [node.get("namespace") ?? "", node.get("schemaLocation")];
      // An import with neither a namespace nor an address names nothing that could be supplied.
      if (
        this.namespaces.has(namespace) ||
        namespace === XSD ||
        (namespace === "" && address === undefined)
      ) {
        continue;
      }
      this.warnOfUnread(`${address ?? "the schema"}, for ${describeNamespace(namespace)},`, node.location);
    }
  }

  /** The prefix that the documents have for each namespace. */
  get prefixes(): Map<string, string> {
    const prefixes = new Map<string, string>();
    for (const { root } of this.added) {
      for (let bindings = root.bindings; bindings !== null; bindings = bindings.outer) {
        for (const [prefix, uri] of bindings.declarations ?? []) {
          if (prefix !== "" && !prefixes.has(uri)) prefixes.set(uri, prefix);
        }
      }
    }
    return prefixes;
  }

  /** Whether a document is the one that declares the `xsi:` attributes, which no other may. */
  isBuiltIn(document: SchemaDocument): boolean {
    return document === this.builtIn;
  }

  /** A WSDL stands for the schemas in it and in the files that it imports. They may refer to each other freely. */
  private readGiven(given: readonly SchemaSource[]): void {
    const sources = [...given];
    const linked = new Set(given.map(({ systemId }) => systemId));
    const inWsdl: SchemaDocument[] = [];
    for (const source of sources) {
      const { documents, isWsdl, links } = readFile(source);
      for (const document of documents) this.given.push(this.remember(checked(document)));
      if (isWsdl) inWsdl.push(...documents);
      const base = source.systemId ?? null;
      for (const systemId of links.map((link) => resolveSystemId(link, base))) {
        if (linked.has(systemId)) continue;
        linked.add(systemId);
        if (linked.size > MOST_DOCUMENTS) continue;
        const other = fetchSource(this.resolver, systemId, { base, namespaces: [] });
        if (other !== null) sources.push(other);
        else this.warnOfUnread(systemId, { systemId: base });
      }
    }
    for (const { imports } of inWsdl) for (const { namespace } of this.given) imports.add(namespace);
  }

  private read(source: SchemaSource): SchemaDocument {
    const { documents, isWsdl } = readFile(source);
    if (!isWsdl) return checked(documents[0]);
    throw new XmlError("bad-schema", "this is a WSDL, which a schema cannot import", {
      systemId: source.systemId,
    });
  }

  /** Stores a document by its namespace and address, so that a later import or include finds it. */
  private remember(document: SchemaDocument): SchemaDocument {
    const key = `${document.namespace} ${document.systemId}`;
    if (document.systemId !== null && !this.documents.has(key)) this.documents.set(key, document);
    return document;
  }

  private add(document: SchemaDocument, depth: number): void {
    const { namespace, root } = document;
    this.remember(document);
    if (this.added.has(document)) return;
    this.added.add(document);
    if (this.added.size > MOST_DOCUMENTS) {
      root.fail("the schema has more than 5,000 documents", "limit-exceeded");
    }
    if (depth > DEEPEST) {
      root.fail(`schema documents include each other more than ${DEEPEST} deep`, "limit-exceeded");
    }
    if (this.isCopy(document)) return;
    this.namespaces.add(namespace);
    for (const node of root.children) {
      if (node.name === "import") this.import(node, depth);
      else if (isLink(node)) this.include(node, depth);
      else this.components.register(node, this.isBuiltIn(document));
    }
  }

  /** Whether it is a file that has come by another address, or one more version of an imported one. */
  private isCopy(document: SchemaDocument): boolean {
    const { namespace, root, source, systemId } = document;
    const own = root.children.flatMap((node) => (isLink(node) ? node.children : node));
    if (own.length === 0) return false;
    for (const other of this.added) {
      const isTwin =
        other !== document &&
        other.namespace === namespace &&
        other.root.location.column === root.location.column;
      if (
        isTwin &&
        other.root.location.line === root.location.line &&
        haveSameContent(other.source, source)
      ) {
        return true;
      }
    }
    const known = (node: SchemaNode): boolean => this.components.has(node);
    if (!this.isInSecondFile || !root.children.some((node) => !isLink(node) && known(node))) return false;
    if (!own.every(known)) {
      const fault = `${systemId} was left out, because it repeats declarations that ${describeNamespace(namespace)} already has`;
      this.warnings.push(new XmlError("unread-schema", fault, root.location));
    }
    return true;
  }

  /** `namespaces` are those that the document may have, the wanted one first. */
  private follow(node: SchemaNode, ...namespaces: string[]): SchemaDocument | null {
    const address = node.get("schemaLocation");
    if (address === undefined) return null;
    const base = node.document.systemId;
    const systemId = resolveSystemId(address, base);
    const known = (id?: string): SchemaDocument | undefined => this.documents.get(`${namespaces[0]} ${id}`);
    const earlier = known(systemId);
    if (earlier !== undefined) return earlier;
    const source = fetchSource(this.resolver, systemId, { base, namespaces });
    if (source === null) this.unread.add(systemId);
    return source && (known(source.systemId) ?? this.read(source));
  }

  private import(node: SchemaNode, depth: number): void {
    const { imports, root } = node.document;
    const namespace = node.get("namespace") ?? "";
    if (node.get("namespace") === "") node.fail("namespace may not be empty; leave it out for no namespace");
    if (namespace === (root.get("targetNamespace") ?? "")) {
      node.fail("a schema cannot import its own namespace; use <include>");
    }
    imports.add(namespace);
    const hasAddress = node.attributes.has("schemaLocation");
    const given = this.given.filter((document) => document.namespace === namespace);
    if (given.length > 0 || namespace === XML_NAMESPACE || namespace === XSI) {
      this.hasChosen ||= hasAddress;
      if (!this.readsFirstImports || given.some(({ systemId }) => systemId === null)) return;
    }
    if (this.namespaces.has(namespace)) {
      if (hasAddress && !this.readsFirstImports) this.secondImports.push(node);
      return;
    }
    let other = this.follow(node, namespace);
    const catalogued = other === null ? fetchNamespace(namespace, this.resolver) : null;
    other ??= catalogued && this.read(catalogued);
    if (other === null) this.missedImports.push(node);
    else this.addImported(node, other, depth + 1);
  }

  /**
   * Reads a further import of a namespace. These are read last, since real schemas import one namespace from several
   * copies of one file.
   */
  private importAgain(node: SchemaNode): void {
    const [namespace, address] = [node.get("namespace") ?? "", node.get("schemaLocation") ?? ""];
    const hadChosen = this.hasChosen;
    this.hasChosen = true;
    const other = this.follow(node, namespace);
    if (other !== null && this.added.has(other)) this.hasChosen = hadChosen;
    else if (other !== null) this.addImported(node, other, 1);
    else if (
      ![...this.added].some(
        (each) => each.namespace === namespace && lastName(each.systemId) === lastName(address),
      )
    ) {
      this.warnOfUnread(`${address}, for ${describeNamespace(namespace)},`, node.location);
    }
  }

  private addImported(node: SchemaNode, other: SchemaDocument, depth: number): void {
    const namespace = node.get("namespace") ?? "";
    if (other.namespace !== namespace) {
      node.fail(
        `${other.systemId} is for ${describeNamespace(other.namespace)}, but is imported for ${describeNamespace(namespace)}`,
      );
    }
    this.add(other, depth);
  }

  private warnOfUnread(what: string, place: Partial<Location>): void {
    const fault = `${what} was not read, so what it declares is not checked`;
    if (this.warnings.some((warning) => warning.fault === printable(fault))) return;
    this.warnings.push(new XmlError("unread-schema", fault, { ...place, remedies: UNREAD_REMEDIES }));
  }

  private include(node: SchemaNode, depth: number): void {
    const { namespace } = node.document;
    const other = this.follow(node, namespace, "");
    if (other === null) {
      if (node.children.length > 0) {
        node.fail(`${node.get("schemaLocation")} was not read, so nothing in it can be redefined`);
      }
      return this.warnOfUnread(node.get("schemaLocation") ?? "", node.location);
    }
    if (other.namespace === "" && namespace !== "") Object.assign(other, { namespace, isChameleon: true });
    if (other.namespace !== namespace) {
      node.fail(
        `${other.systemId} is for ${describeNamespace(other.namespace)}, but this schema is for ${describeNamespace(namespace)}`,
      );
    }
    this.add(other, depth + 1);
    this.redefinitions.push(...node.children);
  }
}

/** Checks a document's syntax, sets its namespace, and returns the document. */
function checked(document: SchemaDocument): SchemaDocument {
  const { root } = document;
  if (root.name !== "schema") root.fail(`found <${root.name}>, but a schema document starts with <schema>`);
  checkSyntax(root);
  if (root.get("targetNamespace") === "") {
    root.fail("targetNamespace may not be empty; leave it out for no namespace");
  }
  document.namespace = root.get("targetNamespace") ?? "";
  return document;
}

/** A namespace as a message names it. */
export const describeNamespace = (namespace: string): string =>
  namespace === "" ? "no namespace" : `the namespace ${namespace}`;
