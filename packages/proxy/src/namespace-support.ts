import { checkValue, splitName, STRING, XML_NAMESPACE } from "@xmlpipe/core";

/** SAX2's helper for handlers that follow prefixes themselves. Where Java gives an Enumeration, it gives an array. */
export class NamespaceSupport {
  /** The URI of the prefix `xml`. */
  static get XMLNS(): string {
    return XML_NAMESPACE;
  }

  /** The URI that SAX gives the prefix `xmlns`, after `setNamespaceDeclUris(true)`. */
  static get NSDECL(): string {
    return "http://www.w3.org/xmlns/2000/";
  }

  private readonly uris = new Map<string, string>();
  /** For each context, the prefixes that it declares, with the URI that each had before. */
  private contexts: Map<string, string | undefined>[] = [];
  private declUris = false;

  constructor() {
    this.reset();
  }

  /** Forgets all contexts and declarations, and turns `setNamespaceDeclUris` off. */
  reset(): void {
    this.uris.clear();
    this.contexts = [new Map<string, string | undefined>()];
    this.declUris = false;
    this.bind("xml", XML_NAMESPACE);
  }

  /** Starts the context of an element. Call it before that element's `declarePrefix`. */
  pushContext(): void {
    this.contexts.push(new Map());
  }

  /** Ends the current context, and undoes its declarations. It is a RangeError if none was pushed. */
  popContext(): void {
    if (this.contexts.length === 1) throw new RangeError("there is no context to pop");
    for (const [prefix, before] of this.contexts.pop() ?? []) {
      if (before === undefined) this.uris.delete(prefix);
      else this.uris.set(prefix, before);
    }
  }

  /** Binds a prefix in the current context; the empty one is the default. Returns false for `xml` and `xmlns`. */
  declarePrefix(prefix: string, uri: string): boolean {
    checkValue(prefix, STRING, "the prefix");
    checkValue(uri, STRING, "the URI");
    if (prefix === "xml" || prefix === "xmlns") return false;
    this.bind(prefix, uri);
    return true;
  }

  /** Fills `parts` with the URI, the local name and the qualified name, and returns it; null if the prefix is unbound. */
  processName(qName: string, parts: string[] = [], isAttribute = false): string[] | null {
    checkValue(qName, STRING, "the name");
    const [prefix, localName] = splitName(qName);
    let uri = this.getURI(prefix);
    if (prefix === "") uri = (isAttribute ? (qName === "xmlns" ? this.getURI(qName) : "") : uri) ?? "";
    if (uri === null || (prefix === "xmlns" && !isAttribute)) return null;
    return Object.assign(parts, [uri, localName, qName]);
  }

  /** The URI of a prefix, or null if it has none. */
  getURI(prefix: string): string | null {
    return this.uris.get(prefix) || null;
  }

  /** One of the prefixes of a URI, or null. The empty prefix does not count. */
  getPrefix(uri: string): string | null {
    return this.getPrefixes(uri).at(0) ?? null;
  }

  /** The prefixes in force, or those of one URI. The empty prefix does not count. */
  getPrefixes(uri?: string): string[] {
    return [...this.uris].flatMap(([prefix, bound]) =>
      prefix && bound && (uri ?? bound) === bound ? [prefix] : [],
    );
  }

  /** The prefixes that the current context declares, the empty one too. */
  getDeclaredPrefixes(): string[] {
    return [...this.current.keys()];
  }

  /** Says whether declarations are in the namespace `NSDECL`. It is a RangeError once a context has been pushed. */
  setNamespaceDeclUris(value: boolean): void {
    if (this.contexts.length > 1) {
      throw new RangeError("this cannot be changed once a context has been pushed");
    }
    if (value === this.declUris) return;
    if (value) this.bind("xmlns", NamespaceSupport.NSDECL);
    else this.reset();
    this.declUris = value;
  }

  /** Whether declarations are in the namespace `NSDECL`. */
  isNamespaceDeclUris(): boolean {
    return this.declUris;
  }

  private get current(): Map<string, string | undefined> {
    return this.contexts[this.contexts.length - 1];
  }

  private bind(prefix: string, uri: string): void {
    if (!this.current.has(prefix)) this.current.set(prefix, this.uris.get(prefix));
    this.uris.set(prefix, uri);
  }
}
