import {
  asText,
  BOOLEAN,
  checkOptions,
  checkValue,
  declarationName,
  doctypeText,
  errorAt,
  FUNCTION,
  NamespaceScope,
  OBJECT,
  type OptionKinds,
  STRING,
  warnOfUnknownOptions,
  XMLNS_NAMESPACE,
} from "@xmlpipe/core";
import {
  BaseReceiver,
  type DocumentType,
  type QName,
  ReceiverOptions,
  URI_IN_SCOPE,
} from "@xmlpipe/receiver";
import { checkResult } from "../async-handlers";

const { CDATA_CONTINUES, SELF_CLOSING, USE_CDATA } = ReceiverOptions;

/** The one option of `sax` and `saxes` that changes the objects that handlers get. */
export interface PackageOptions {
  /** Give names their `prefix`, `local` and `uri`, and make each attribute an object. Default: false. */
  readonly xmlns?: boolean;
}

const PACKAGE_OPTIONS: OptionKinds<PackageOptions> = { xmlns: BOOLEAN };

/** An attribute, or a namespace declaration shown as one. */
export interface TagAttribute {
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  readonly uri: string;
  readonly value: string;
}

/** A whole start tag. */
export interface StartTag {
  readonly name: QName;
  isSelfClosing: boolean;
  readonly declarations: [prefix: string, uri: string][];
  readonly attributes: TagAttribute[];
}

/** The tag that handlers get, which gains its fields between `opentagstart` and `opentag`. */
export interface GrowingTag {
  readonly attributes: Record<string, unknown>;
  [field: string]: unknown;
}

const EMPTY = {};

/** An object without a prototype. One from `Object.create(null)` is a hash table, which is slow to fill and to list. */
export const dictionary = (): Record<string, unknown> => ({ ...EMPTY, __proto__: null });

/** What the bridges to `sax` and `saxes` handlers share: both want whole tags, whole text and whole CDATA sections. */
export abstract class PackageProxy extends BaseReceiver {
  /** See the option of this name. */
  protected readonly xmlns: boolean;
  readonly #options: PackageOptions;
  private readonly listeners = dictionary();
  private tag: StartTag | null = null;
  /** A tag that was written `<a/>`. It waits for the next event, since a stage may have given it content. */
  private emptyTag: StartTag | null = null;
  private scope = new NamespaceScope();
  private text = "";
  private inCdata = false;

  /** `handler` has methods such as `onopentag`, `ontext` and `onclosetag`. */
  constructor(
    private readonly handler: object = {},
    options: PackageOptions = {},
  ) {
    super();
    checkValue(handler, OBJECT, "the handler");
    checkOptions(options, PACKAGE_OPTIONS);
    this.#options = options;
    this.xmlns = options.xmlns ?? false;
  }

  /** Sets the listener for an event such as `opentag`, in place of the handler's `onopentag`. */
  on(event: string, listener: (argument: never) => unknown): this {
    checkValue(event, STRING, "the event");
    checkValue(listener, FUNCTION, "the listener");
    this.listeners[event] = listener;
    return this;
  }

  /** Stops an event until the next `on`. As in saxes, that silences the handler's own method too. */
  off(event: string): this {
    return this.on(event, () => undefined);
  }

  /** Reports a start tag. */
  protected abstract openTag(tag: StartTag): void;
  /** Reports the end of the innermost element. */
  protected abstract closeTag(): void;
  /** Reports a CDATA section. */
  protected abstract cdata(text: string): void;
  /** Reports an instruction. */
  protected abstract instruction(target: string, body: string): void;

  /** Calls the listener for an event, if there is one. */
  protected emit(event: string, ...args: unknown[]): void {
    const listener = this.listenerOf(event);
    if (typeof listener !== "function") return;
    const result: unknown = Reflect.apply(listener, this.handler, args);
    if (typeof result === "object") {
      checkResult(this.getPipelineConfiguration(), `listener for ${event}`, result);
    }
  }

  /** Forgets any earlier document, which may have failed half-way. */
  override open(): void {
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.#options, PACKAGE_OPTIONS, "proxy");
    this.scope = new NamespaceScope();
    this.tag = this.emptyTag = null;
    this.text = "";
    this.inCdata = false;
  }

  override documentType(doctype: DocumentType): void {
    this.flush();
    this.emit("doctype", ` ${doctypeText(doctype)}`);
  }

  override startElement(nameCode: number, _typeCode: number, _locationId: number, properties: number): void {
    this.flush();
    this.scope.enter();
    const isSelfClosing = (properties & SELF_CLOSING) !== 0;
    this.tag = { name: this.names.getName(nameCode), isSelfClosing, declarations: [], attributes: [] };
  }

  override namespace(namespaceCode: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    const value = this.names.getURIFromNamespaceCode(namespaceCode);
    const { declarations, attributes } = this.currentTag("namespace");
    declarations.push([prefix, value]);
    this.scope.bind(prefix, value);
    attributes.push({
      name: declarationName(prefix),
      prefix: prefix && "xmlns",
      local: prefix || "xmlns",
      uri: XMLNS_NAMESPACE,
      value,
    });
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    const { displayName, prefix, localName, uri } = this.names.getName(nameCode);
    this.currentTag("attribute").attributes.push({ name: displayName, prefix, local: localName, uri, value });
  }

  override startContent(): void {
    const tag = this.currentTag("startContent");
    this.tag = null;
    if (tag.isSelfClosing) this.emptyTag = tag;
    else this.openTag(tag);
  }

  override characters(text: string, _locationId: number, properties: number): void {
    const cdata = (properties & USE_CDATA) !== 0;
    if (cdata !== this.inCdata || (this.emptyTag !== null && text !== "")) this.flush();
    this.inCdata = cdata;
    this.text += asText(text, "the text");
    if (cdata && (properties & CDATA_CONTINUES) === 0) this.flush();
  }

  override comment(text: string): void {
    this.flush();
    this.emit("comment", text);
  }

  override processingInstruction(target: string, data: string): void {
    this.flush();
    this.instruction(target, data);
  }

  /** Neither package has an event for it, and `sax` leaves an unknown reference in the text. */
  override skippedEntity(name: string, locationId: number): void {
    this.characters(`&${name};`, locationId, 0);
  }

  override endElement(): void {
    this.flush(true);
    this.closeTag();
    this.scope.leave();
  }

  override close(): void {
    this.flush();
    this.emit("end");
  }

  /** @internal */
  [URI_IN_SCOPE](prefix: string): string {
    return this.scope.resolve(prefix);
  }

  /** The frequent events are spelt out, because V8 finds a property far faster by a name than by a variable. */
  private listenerOf(event: string): unknown {
    const { listeners } = this;
    const handler = this.handler as Record<string, unknown>;
    switch (event) {
      case "text":
        return listeners.text ?? handler.ontext;
      case "opentagstart":
        return listeners.opentagstart ?? handler.onopentagstart;
      case "attribute":
        return listeners.attribute ?? handler.onattribute;
      case "opentag":
        return listeners.opentag ?? handler.onopentag;
      case "closetag":
        return listeners.closetag ?? handler.onclosetag;
      default:
        return listeners[event] ?? handler[`on${event}`];
    }
  }

  private currentTag(event: string): StartTag {
    if (this.tag !== null) return this.tag;
    throw errorAt(this, 0, "event-order", `${event} is out of order: no start tag is in progress`);
  }

  private flush(endsElement = false): void {
    const { emptyTag, text, inCdata } = this;
    if (emptyTag !== null) {
      this.emptyTag = null;
      emptyTag.isSelfClosing = endsElement;
      this.openTag(emptyTag);
    }
    this.text = "";
    this.inCdata = false;
    if (inCdata) this.cdata(text);
    else if (text !== "") this.emit("text", text);
  }
}
