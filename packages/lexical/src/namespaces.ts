import { isNCName } from "./characters";
import { shorten } from "./strings";

/** The URI that the prefix `xml` always has. */
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
/** The URI of namespace declarations, where they are shown as attributes. */
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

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

/** Why Namespaces in XML forbids a binding, or null if it allows it. */
export function bindingFault(prefix: string, uri: string): string | null {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) {
    return `the prefix xmlns and ${XMLNS_NAMESPACE} may not be declared`;
  }
  if ((prefix === "xml") === (uri === XML_NAMESPACE)) return null;
  return `the prefix xml and ${XML_NAMESPACE} may only be bound to each other`;
}

/** As `bindingFault`, for a prefix that no parser has checked. */
export function declarationFault(prefix: string, uri: string): string | null {
  return prefix === "" || isNCName(prefix)
    ? bindingFault(prefix, uri)
    : `"${shorten(prefix)}" cannot be a prefix`;
}

interface Binding {
  readonly prefix: string;
  readonly uri: string;
  readonly depth: number;
  readonly hides: Binding | undefined;
}

/** The bindings in force as elements open and close. Each step takes constant time, whatever the depth. */
export class NamespaceScope {
  /** Changes whenever a prefix gets another meaning, so that callers can cache what they resolved. */
  epoch = 0;
  /** Asked for so often that it is kept apart. */
  private defaultUri = "";
  private depth = 0;
  /** The depth of the innermost element that binds anything. */
  private boundAt = -1;
  private readonly stack: Binding[] = [];
  private current: Map<string, Binding | undefined> | null = null;

  /** Starts an element. */
  enter(): void {
    this.depth++;
  }

  /** Ends an element, and undoes its bindings. */
  leave(): void {
    if (this.boundAt === this.depth) this.unbind();
    this.depth--;
  }

  private unbind(): void {
    const { stack } = this;
    while (this.boundAt === this.depth) {
      const { prefix, uri, hides } = stack[stack.length - 1];
      stack.pop();
      if (uri !== hides?.uri) this.epoch++;
      this.current?.set(prefix, hides);
      if (prefix === "") this.defaultUri = hides?.uri ?? "";
      this.boundAt = stack.length > 0 ? stack[stack.length - 1].depth : -1;
    }
  }

  /** Binds a prefix on the current element. */
  bind(prefix: string, uri: string): void {
    const current = (this.current ??= new Map<string, Binding | undefined>());
    const binding = { prefix, uri, depth: this.depth, hides: current.get(prefix) };
    this.stack.push(binding);
    current.set(prefix, binding);
    if (prefix === "") this.defaultUri = uri;
    this.boundAt = this.depth;
    if (uri !== binding.hides?.uri) this.epoch++;
  }

  /** The URI of a prefix; empty if it has none. */
  resolve(prefix: string): string {
    if (prefix === "") return this.defaultUri;
    return this.current?.get(prefix)?.uri ?? (prefix === "xml" ? XML_NAMESPACE : "");
  }

  /** A prefix other than the empty one that stands for a URI. */
  prefixOf(uri: string): string | undefined {
    return this.stack.find(({ prefix }) => prefix !== "" && this.resolve(prefix) === uri)?.prefix;
  }

  /** Whether an open element declares the prefix, if only to undeclare it. */
  isBound(prefix: string): boolean {
    return this.current?.get(prefix) !== undefined;
  }
}
