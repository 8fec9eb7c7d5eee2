import type { SaxesEvents } from "./events";
import {
  dictionary,
  type GrowingTag,
  type PackageOptions,
  PackageProxy,
  type StartTag,
} from "./package-proxy";

/**
 * Drives handlers that were written for the `saxes` package, with the objects that it gives them.
 *
 * Each text comes whole. The text of `doctype` is rewritten, so its quotes and spaces outside the brackets may
 * differ.
 */
export class SaxesProxy<const Options extends PackageOptions = object> extends PackageProxy {
  private readonly tags: object[] = [];

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it infers `Options`
  constructor(handler?: object, options?: Options) {
    super(handler, options);
  }

  override on<Event extends keyof SaxesEvents<Options>>(
    event: Event,
    listener: (argument: SaxesEvents<Options>[Event]) => unknown,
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
    const tag = this.xmlns ? this.resolvedTag(start) : this.plainTag(start);
    tag.isSelfClosing = start.isSelfClosing;
    this.tags.push(tag);
    this.emit("opentag", tag);
  }

  private plainTag({ name, attributes }: StartTag): GrowingTag {
    const tag = { name: name.displayName, attributes: dictionary() };
    this.emit("opentagstart", tag);
    for (const { name, value } of attributes) {
      this.emit("attribute", { name, value });
      tag.attributes[name] = value;
    }
    return tag;
  }

  private resolvedTag({ name, declarations, attributes }: StartTag): GrowingTag {
    const ns = dictionary();
    const tag: GrowingTag = { name: name.displayName, attributes: dictionary(), ns };
    this.emit("opentagstart", tag);
    for (const [prefix, uri] of declarations) ns[prefix] = uri;
    for (const { name, prefix, local, uri, value } of attributes) {
      const attribute: Record<string, string> = { name, prefix, local, value };
      this.emit("attribute", attribute);
      // saxes fills in the URI only after the attribute event.
      attribute.uri = uri;
      tag.attributes[name] = attribute;
    }
    tag.prefix = name.prefix;
    tag.local = name.localName;
    tag.uri = name.uri;
    return tag;
  }

  protected closeTag(): void {
    this.emit("closetag", this.tags.pop());
  }

  protected cdata(text: string): void {
    this.emit("cdata", text);
  }

  protected instruction(target: string, body: string): void {
    this.emit("processinginstruction", { target, body });
  }
}
