import {
  declarationErrorMessage,
  declarationName,
  isNCName,
  splitName,
  XML_NAMESPACE,
  XmlError,
  XSI,
} from "@xmlpipe/core";
import { type Context, ORIGIN, PARENT, runOf, XmlElement } from "@xmlpipe/tree";
import { type Name, quoted, XSD } from "@xmlpipe/validator";
import type { Spelling } from "./values";

function checkChosenPrefix(prefix: string, uri: string): void {
  const fault =
    declarationErrorMessage(prefix, uri) ??
    (prefix !== "" && uri === "" ? "a prefix needs a namespace" : null);
  if (fault === null) return;
  throw new XmlError(
    "bad-option",
    `prefixes maps the prefix ${quoted(prefix)} to the URI ${quoted(uri)}, but ${fault}`,
  );
}

/**
 * Names the elements of one new document, and declares their namespaces on its root. A namespace gets the prefix that
 * the caller chose, or else the one that the schema has for it.
 */
export class Prefixes implements Spelling {
  /** The prefixes that are in use. */
  private readonly byUri = new Map([[XML_NAMESPACE, "xml"]]);
  private readonly uris = new Map<string, string>();
  private readonly chosen: ReadonlyMap<string, string>;
  private readonly elements: XmlElement[] = [];
  private defaultUri: string;
  /**
   * The namespace whose names need no prefix in the current element's values. It is set only for a default namespace
   * that the caller chose, because `settleDefault` may still remove any other.
   */
  private defaultForValues = "";
  private hasElementsWithoutNamespace = false;
  /** A QName or `xsi:type` value in no namespace. It cannot be written where there is a default namespace. */
  private valueWithoutNamespace: string | null = null;

  constructor(
    rootUri: string,
    private readonly schemaPrefixes: ReadonlyMap<string, string>,
    chosen: Readonly<Record<string, string>>,
  ) {
    this.chosen = new Map(Object.entries(chosen));
    for (const [prefix, uri] of this.chosen) checkChosenPrefix(prefix, uri);
    this.defaultUri = this.chosen.get("") ?? (this.chosenFor(rootUri) === undefined ? rootUri : "");
  }

  /** Call this before the values of an element are spelt. */
  startElement({ uri }: XmlElement): void {
    this.defaultForValues = this.chosen.get("") === uri && this.chosenFor(uri) === undefined ? uri : "";
  }

  resolve(prefix: string): string {
    if (prefix === "") return this.defaultForValues;
    return prefix === "xml" ? XML_NAMESPACE : (this.uris.get(prefix) ?? "");
  }

  spell(uri: string, localName: string): string {
    if (uri === "") this.valueWithoutNamespace = localName;
    return uri === this.defaultForValues ? localName : this.prefixed({ uri, localName });
  }

  /** A name with the prefix of its namespace, even if that namespace is the default one. */
  prefixed({ uri, localName }: Name): string {
    return uri === "" ? localName : `${this.prefixOf(uri)}:${localName}`;
  }

  element(name: Name): XmlElement {
    const element = new XmlElement(name.uri === this.defaultUri ? name.localName : this.prefixed(name));
    element.uri = name.uri;
    this.hasElementsWithoutNamespace ||= name.uri === "";
    this.elements.push(element);
    return element;
  }

  /**
   * Declares the namespaces that have been used. An inner element (`isPart`) only inherits them, so that they are
   * not written again inside a document that has them.
   */
  finish(root: XmlElement, isPart: boolean): void {
    this.settleDefault();
    const { defaultUri } = this;
    if (!isPart) {
      const bindings =
        defaultUri === "" || root.uri === "" ? [...this.uris] : [["", defaultUri], ...this.uris];
      const declarations = bindings.map(([prefix, uri]) => [declarationName(prefix), uri] as const);
      root.attributes = { ...Object.fromEntries(declarations), ...root.attributes };
    }
    if (isPart || defaultUri === "" || this.hasElementsWithoutNamespace) this.giveOrigins();
  }

  /** Gives up a default namespace that the caller did not ask for, if any name is in no namespace. */
  private settleDefault(): void {
    const { defaultUri, valueWithoutNamespace } = this;
    if (defaultUri === "" || (valueWithoutNamespace === null && !this.hasElementsWithoutNamespace)) return;
    if (!this.chosen.has("")) {
      for (const element of this.elements) {
        if (element.uri === defaultUri) {
          element.name = this.prefixed({ uri: defaultUri, localName: element.name });
        }
      }
      this.defaultUri = "";
    } else if (valueWithoutNamespace !== null) {
      const cause = `the name ${quoted(valueWithoutNamespace)} in a value is in no namespace`;
      throw new XmlError("bad-option", `prefixes cannot set a default namespace here, because ${cause}`);
    }
  }

  /**
   * An element that a user makes takes the default namespace of the place where it is put. The written elements must
   * keep their namespaces, so they get an Origin, as parsed elements have.
   */
  private giveOrigins(): void {
    const contextWith = (defaultUri: string): Context => ({
      declarations: new Map([["", defaultUri], ...this.uris]),
      outer: null,
      run: runOf(null),
    });
    const usual = contextWith(this.defaultUri);
    const withoutDefault = this.defaultUri === "" ? usual : contextWith("");
    const contexts = new Map<XmlElement | null, Context>();
    for (const element of this.elements) {
      const [prefix] = splitName(element.name);
      let context = element.uri === "" ? withoutDefault : usual;
      if (prefix !== "") context = contexts.get(element[PARENT]) ?? usual;
      contexts.set(element, context);
      element[ORIGIN] = { context, prefix, plain: false, details: null };
    }
  }

  private chosenFor(uri: string): string | undefined {
    for (const [prefix, chosenUri] of this.chosen) if (prefix !== "" && chosenUri === uri) return prefix;
    return undefined;
  }

  private prefixOf(uri: string): string {
    let prefix = this.byUri.get(uri);
    if (prefix !== undefined) return prefix;
    prefix = this.chosenFor(uri) ?? this.freePrefixFor(uri);
    this.byUri.set(uri, prefix);
    this.uris.set(prefix, uri);
    return prefix;
  }

  private freePrefixFor(uri: string): string {
    let prefix = uri === XSI ? "xsi" : uri === XSD ? "xs" : (this.schemaPrefixes.get(uri) ?? "");
    const isTaken = (): boolean => this.uris.has(prefix) || this.chosen.has(prefix);
    for (let n = 1; !isNCName(prefix) || /^xml/i.test(prefix) || isTaken(); n++) prefix = `ns${n}`;
    return prefix;
  }
}
