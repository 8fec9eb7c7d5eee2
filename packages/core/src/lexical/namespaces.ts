import { isNCName } from "./characters";
import { shorten } from "./strings";

/** The URI that the prefix `xml` always has. */
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
/** The URI of namespace declarations, where they are shown as attributes. */
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** The URI of `xsi:type`, `xsi:nil` and `xsi:schemaLocation`. */
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
/** The URI of XML Signature's elements. */
export const DSIG = "http://www.w3.org/2000/09/xmldsig#";

/** The prefix and the local name of a qualified name. */
export function splitName(qName: string): [prefix: string, localName: string] {
  const colon = qName.indexOf(":");
  return colon <= 0 ? ["", qName] : [qName.slice(0, colon), qName.slice(colon + 1)];
}

/** The name of the attribute that declares a prefix. */
export function declarationName(prefix: string): string {
  return prefix === "" ? "xmlns" : `xmlns:${prefix}`;
}

/** The prefix that an attribute declares, or null if it is no declaration. */
export function declaredPrefix(qName: string): string | null {
  return qName === "xmlns" || qName.startsWith("xmlns:") ? qName.slice(6) : null;
}

/** The error message for a tag that binds one prefix to two URIs. */
export const declaredTwice = (prefix: string): string =>
  `${declarationName(prefix)} is declared twice with different URIs`;

/** The error message if Namespaces in XML forbids this binding, or else null. */
export function bindingErrorMessage(prefix: string, uri: string): string | null {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) {
    return `the prefix xmlns and ${XMLNS_NAMESPACE} may not be declared`;
  }
  if ((prefix === "xml") === (uri === XML_NAMESPACE)) return null;
  return `the prefix xml and ${XML_NAMESPACE} may only be bound to each other`;
}

/**
 * Like `bindingErrorMessage`, but also checks that the prefix is a valid name, for prefixes that did not come from a parser.
 */
export function declarationErrorMessage(prefix: string, uri: string): string | null {
  return prefix === "" || isNCName(prefix)
    ? bindingErrorMessage(prefix, uri)
    : `"${shorten(prefix)}" cannot be a prefix`;
}

/** The bindings at one element of a tree. An element that declares none shares its parent's. */
export interface Bindings {
  readonly declarations: ReadonlyMap<string, string> | null;
  readonly outer: Bindings | null;
}

/** The URI of a prefix; empty if it has none. */
export function resolveIn(bindings: Bindings | null, prefix: string): string {
  for (; bindings !== null; bindings = bindings.outer) {
    const uri = bindings.declarations?.get(prefix);
    if (uri !== undefined) return uri;
  }
  return prefix === "xml" ? XML_NAMESPACE : "";
}

/** Each prefix that is declared in some bindings, with its innermost URI. */
export function declaredIn(bindings: Bindings | null): Map<string, string> {
  const uris = new Map<string, string>();
  for (; bindings !== null; bindings = bindings.outer) {
    for (const [prefix, uri] of bindings.declarations ?? []) if (!uris.has(prefix)) uris.set(prefix, uri);
  }
  return uris;
}

/** A prefix and its current URI, which is null while no open element declares the prefix. */
interface PrefixEntry {
  readonly prefix: string;
  uri: string | null;
}

interface UndoRecord {
  readonly entry: PrefixEntry;
  /** The values of `entry.uri` and `bindingDepth` to restore when the element ends. */
  readonly previousUri: string | null;
  readonly previousDepth: number;
}

/** The bindings in force as elements open and close. Each step takes constant time, whatever the depth. */
export class NamespaceScope {
  /** Changes whenever a prefix gets another URI, so that callers can cache what they resolved. */
  epoch = 0;
  private depth = 0;
  /** The depth of the innermost element that binds anything. */
  private bindingDepth = -1;
  private readonly stack: UndoRecord[] = [];
  /** The default namespace is looked up so often that its entry is kept out of the map. */
  private readonly unprefixed: PrefixEntry = { prefix: "", uri: null };
  private prefixed: Map<string, PrefixEntry> | null = null;

  /** Starts an element. */
  enter(): void {
    this.depth++;
  }

  /** Ends an element, and undoes its bindings. */
  leave(): void {
    if (this.bindingDepth === this.depth) this.unbind();
    this.depth--;
  }

  private unbind(): void {
    while (this.bindingDepth === this.depth) {
      const { entry, previousUri, previousDepth } = this.stack.pop() as UndoRecord;
      this.setUri(entry, previousUri);
      this.bindingDepth = previousDepth;
    }
  }

  /** Binds a prefix on the current element. */
  bind(prefix: string, uri: string): void {
    let entry = this.entryFor(prefix);
    if (entry === undefined) {
      entry = { prefix, uri: null };
      this.prefixed ??= new Map();
      this.prefixed.set(prefix, entry);
    }
    this.stack.push({ entry, previousUri: entry.uri, previousDepth: this.bindingDepth });
    this.bindingDepth = this.depth;
    this.setUri(entry, uri);
  }

  /** The URI of a prefix; empty if it has none. */
  resolve(prefix: string): string {
    return this.entryFor(prefix)?.uri ?? (prefix === "xml" ? XML_NAMESPACE : "");
  }

  /** Each prefix that an open element declares, with its URI. */
  declared(): Map<string, string> {
    return new Map(this.stack.map(({ entry }) => [entry.prefix, entry.uri ?? ""]));
  }

  /** A prefix other than the empty one that stands for a URI. */
  prefixOf(uri: string): string | undefined {
    return this.stack.find(({ entry }) => entry.prefix !== "" && entry.uri === uri)?.entry.prefix;
  }

  /** Whether an open element declares the prefix, if only to undeclare it. */
  isBound(prefix: string): boolean {
    return (this.entryFor(prefix)?.uri ?? null) !== null;
  }

  private entryFor(prefix: string): PrefixEntry | undefined {
    return prefix === "" ? this.unprefixed : this.prefixed?.get(prefix);
  }

  private setUri(entry: PrefixEntry, uri: string | null): void {
    if (uri !== entry.uri) this.epoch++;
    entry.uri = uri;
  }
}

/** Whether a name as it is written, such as `p:a` or `xmlns:p`, has a prefix or declares it. */
export const usesPrefix = (name: string, prefix: string): boolean =>
  name.startsWith(`${prefix}:`) || name === `xmlns:${prefix}`;

/** Whether the value of an `xsi:nil` attribute is true. */
export const saysNil = (value: string): boolean => /^[ \t\r\n]*(true|1)[ \t\r\n]*$/.test(value);
