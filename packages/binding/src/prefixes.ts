import { isNCName, splitName, XML_NAMESPACE } from "@xmlpipe/core";
import { ORIGIN, runOf, XmlElement } from "@xmlpipe/tree";
import { type Name, XSD, XSI } from "@xmlpipe/validator";
import type { Spelling } from "./values";

/** Names the elements of one new document. All namespaces are declared on its root, with the schema's prefixes. */
export class Prefixes implements Spelling {
  private readonly byUri = new Map([[XML_NAMESPACE, "xml"]]);
  private readonly uris = new Map([["xml", XML_NAMESPACE]]);
  private readonly elements: XmlElement[] = [];
  /** The root's namespace becomes the default namespace, unless this is true. */
  private hasNamesWithoutNamespace = false;

  constructor(
    private readonly rootUri: string,
    private readonly schemaPrefixes: ReadonlyMap<string, string>,
  ) {}

  resolve(prefix: string): string {
    return this.uris.get(prefix) ?? "";
  }

  spell(uri: string, localName: string): string {
    this.hasNamesWithoutNamespace ||= uri === "";
    return uri === "" ? localName : `${this.prefixOf(uri)}:${localName}`;
  }

  attribute({ uri, localName }: Name): string {
    return uri === "" ? localName : this.spell(uri, localName);
  }

  element({ uri, localName }: Name): XmlElement {
    const element = new XmlElement(uri === this.rootUri ? localName : this.spell(uri, localName));
    element.uri = uri;
    this.elements.push(element);
    return element;
  }

  /** Declares on the root all the namespaces that have been used. */
  finish(root: XmlElement): void {
    const { rootUri } = this;
    const declarations: Record<string, string> = {};
    if (this.hasNamesWithoutNamespace) {
      for (const element of this.elements) {
        if (element.uri === rootUri) element.name = this.spell(rootUri, element.name);
      }
    } else if (rootUri !== "") declarations.xmlns = rootUri;
    for (const [prefix, uri] of this.uris) if (prefix !== "xml") declarations[`xmlns:${prefix}`] = uri;
    root.attributes = { ...declarations, ...root.attributes };
    if (!("xmlns" in declarations)) this.keepOutOfDefaultNamespace();
  }

  /**
   * An element that a user makes takes the default namespace of the place where it is put. The written elements must
   * keep their namespaces, so they get an Origin, as parsed elements have.
   */
  private keepOutOfDefaultNamespace(): void {
    const declarations = new Map([...this.uris, ["", ""]]);
    declarations.delete("xml");
    const context = { declarations, outer: null, run: runOf(null) };
    for (const element of this.elements) {
      element[ORIGIN] = { context, prefix: splitName(element.name)[0], plain: false, details: null };
    }
  }

  private prefixOf(uri: string): string {
    let prefix = this.byUri.get(uri);
    if (prefix !== undefined) return prefix;
    prefix = uri === XSI ? "xsi" : uri === XSD ? "xs" : (this.schemaPrefixes.get(uri) ?? "");
    for (let n = 1; !isNCName(prefix) || /^xml/i.test(prefix) || this.uris.has(prefix); n++) {
      prefix = `ns${n}`;
    }
    this.byUri.set(uri, prefix);
    this.uris.set(prefix, uri);
    return prefix;
  }
}
