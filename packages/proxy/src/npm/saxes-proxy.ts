import type { SaxesEvents } from "./events";
import { type PackageOptions, PackageProxy, type StartTag } from "./package-proxy";

const dictionary = (): Record<string, unknown> => Object.create(null) as Record<string, unknown>;

/** Drives handlers that were written for the `saxes` package, with the objects that it gives them. */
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

  protected openTag({ name, isSelfClosing, declarations, attributes }: StartTag): void {
    const ns = dictionary();
    const tag = { name: name.displayName, attributes: dictionary(), ...(this.xmlns && { ns }) };
    this.emit("opentagstart", tag);
    for (const [prefix, uri] of declarations) ns[prefix] = uri;
    for (const { name, prefix, local, uri, value } of attributes) {
      const attribute = this.xmlns ? { name, prefix, local, value } : { name, value };
      this.emit("attribute", attribute);
      // saxes fills in the URI only after the attribute event.
      tag.attributes[name] = this.xmlns ? Object.assign(attribute, { uri }) : value;
    }
    Object.assign(tag, this.xmlns && { prefix: name.prefix, local: name.localName, uri: name.uri }, {
      isSelfClosing,
    });
    this.tags.push(tag);
    this.emit("opentag", tag);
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
