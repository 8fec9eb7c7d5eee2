import { setOwn, XML_NAMESPACE, XMLNS_NAMESPACE } from "@xmlpipe/core";
import type { SaxJsEvents } from "./events";
import { type GrowingTag, type PackageOptions, PackageProxy, type StartTag } from "./package-proxy";

type Bindings = Record<string, string>;

/**
 * Drives handlers that were written for the `sax` package in strict mode, with the objects that it gives them.
 *
 * Each text comes whole. The text of `doctype` is rewritten, so its quotes and spaces outside the brackets may
 * differ. `off` removes a listener, and a second `on` replaces the first listener, where sax's stream would call
 * both.
 */
export class SaxJsProxy<const Options extends PackageOptions = object> extends PackageProxy {
  private readonly rootBindings = Object.create({ xml: XML_NAMESPACE, xmlns: XMLNS_NAMESPACE }) as Bindings;
  private readonly tags: { start: StartTag; ns: Bindings }[] = [];

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it infers `Options`
  constructor(handler?: object, options?: Options) {
    super(handler, options);
  }

  override on<Event extends keyof SaxJsEvents<Options>>(
    event: Event,
    listener: (argument: SaxJsEvents<Options>[Event]) => unknown,
  ): this;
  override on(event: string, listener: (argument: never) => unknown): this;
  override on(event: string, listener: (argument: never) => unknown): this {
    return super.on(event, listener);
  }

  override open(): void {
    super.open();
    this.tags.length = 0;
  }

  protected openTag(start: StartTag): void {
    const { name, isSelfClosing, declarations, attributes } = start;
    let ns = this.tags.at(-1)?.ns ?? this.rootBindings;
    const tag: GrowingTag = { name: name.displayName, attributes: {} };
    if (this.xmlns) tag.ns = ns;
    this.emit("opentagstart", tag);
    if (this.xmlns) {
      // In sax, an element's bindings inherit from its parent's.
      if (declarations.length > 0) ns = Object.create(ns) as Bindings;
      for (const [prefix, uri] of declarations) setOwn(ns, prefix, uri);
      tag.ns = ns;
      tag.prefix = name.prefix;
      tag.local = name.localName;
      tag.uri = name.uri;
      for (const [prefix, uri] of declarations) this.emit("opennamespace", { prefix, uri });
    }
    for (const attribute of attributes) {
      const { name, value } = attribute;
      const full = name === "xmlns" ? { ...attribute, prefix: "xmlns", local: "" } : attribute;
      setOwn<unknown>(tag.attributes, name, this.xmlns ? full : value);
      this.emit("attribute", this.xmlns ? full : { name, value });
    }
    this.tags.push({ start, ns });
    tag.isSelfClosing = isSelfClosing;
    this.emit("opentag", tag);
  }

  protected closeTag(): void {
    const start = this.tags.pop()?.start;
    if (start === undefined) return;
    this.emit("closetag", start.name.displayName);
    if (this.xmlns) {
      for (const [prefix, uri] of start.declarations) this.emit("closenamespace", { prefix, uri });
    }
  }

  protected cdata(text: string): void {
    this.emit("opencdata");
    if (text !== "") this.emit("cdata", text);
    this.emit("closecdata");
  }

  protected instruction(name: string, body: string): void {
    this.emit("processinginstruction", { name, body });
  }
}
