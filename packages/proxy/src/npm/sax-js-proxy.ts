import { checkValue, FUNCTION, setOwn, XML_NAMESPACE, XMLNS_NAMESPACE } from "@xmlpipe/core";
import type { SaxJsEvents } from "./events";
import { type GrowingTag, type PackageOptions, PackageProxy, type StartTag } from "./package-proxy";

type Bindings = Record<string, string>;
type Listener = (argument: never) => unknown;

/** Drives handlers that were written for the `sax` package in strict mode, with the objects that it gives them. */
export class SaxJsProxy<const Options extends PackageOptions = object> extends PackageProxy {
  private readonly rootBindings = Object.create({ xml: XML_NAMESPACE, xmlns: XMLNS_NAMESPACE }) as Bindings;
  readonly #listeners = new Map<string, readonly Listener[]>();
  private readonly tags: { start: StartTag; ns: Bindings }[] = [];

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it infers `Options`
  constructor(handler?: object, options?: Options) {
    super(handler, options);
  }

  /** Adds a listener for an event such as `opentag`, as sax's stream does. Listeners take the place of the handler's `onopentag`. */
  override on<Event extends keyof SaxJsEvents<Options>>(
    event: Event,
    listener: (argument: SaxJsEvents<Options>[Event]) => unknown,
  ): this;
  override on(event: string, listener: (argument: never) => unknown): this;
  override on(event: string, listener: (argument: never) => unknown): this {
    checkValue(listener, FUNCTION, "the listener");
    return this.#listen(event, [...(this.#listeners.get(event) ?? []), listener]);
  }

  /** Removes one listener of an event, or all. If none is left, the handler's own method is not called either. */
  override off(event: string, listener?: (argument: never) => unknown): this {
    const others = listener && this.#listeners.get(event)?.filter((each) => each !== listener);
    return this.#listen(event, others ?? []);
  }

  #listen(event: string, listeners: readonly Listener[]): this {
    this.#listeners.set(event, listeners);
    if (listeners.length === 1) return super.on(event, listeners[0]);
    return super.on(event, function (this: unknown, ...args: [never]) {
      // Only an object can be the promise that gets a warning.
      return listeners
        .map((listener) => listener.apply(this, args))
        .find((result) => typeof result === "object");
    });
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
