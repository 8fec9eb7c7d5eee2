import { checkOptions, STRINGS } from "@xmlpipe/core";
import {
  ProxyReceiver,
  type Receiver,
  ReceiverOptions,
  type Stage,
  warningOfUnknownOptions,
} from "@xmlpipe/receiver";
import { KEEP_BITS, KEEP_SHIFT, MixedContentMarker } from "./mixed-content";
import { isPlainSpace, Keep } from "./policy";
import { warnOfLateText } from "./warnings";

const { FRAGMENT, WHITESPACE } = ReceiverOptions;

/** More white space than this in one place is no layout, and is not held in memory. */
const LONGEST_LAYOUT = 2 ** 20;

/** Replaces the white space between the children of elements that have no text. A MixedContentMarker must stand in front. */
export class Layout extends ProxyReceiver {
  protected keep = 0;
  protected readonly outerKeep: number[] = [];
  private hasChildren = false;
  /** The names of the open elements, for warnings. */
  private readonly nameCodes: number[] = [];
  private inFragment = false;
  /** White space that is held until the next event shows whether to keep it. */
  protected space = "";
  private spaceAt = 0;
  private readonly lineStarts: string[] = [];

  constructor(
    next: Receiver,
    private readonly indent: string | null,
  ) {
    super(next);
  }

  override open(): void {
    this.keep = this.outerKeep.length = 0;
    this.space = "";
    this.inFragment = this.hasChildren = false;
    super.open();
  }

  override startDocument(properties: number): void {
    this.inFragment = (properties & FRAGMENT) !== 0;
    super.startDocument(properties);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.beforeChild();
    this.nameCodes[this.outerKeep.length] = nameCode;
    this.outerKeep.push(this.keep);
    // The parent may have turned out to be mixed after this element was marked.
    this.keep = (this.keep & Keep.Mixed) | ((properties & KEEP_BITS) >> KEEP_SHIFT);
    this.hasChildren = false;
    this.next.startElement(nameCode, typeCode, locationId, properties & ~KEEP_BITS);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.inFragment && this.outerKeep.length === 0) {
      return this.next.characters(text, locationId, properties);
    }
    if (this.keep === 0 && isPlainSpace(text, properties) && this.space.length < LONGEST_LAYOUT) {
      if (this.space === "") this.spaceAt = locationId;
      this.space += text;
      return;
    }
    if (this.keep === 0 || (this.keep === Keep.Including && !isPlainSpace(text, properties))) {
      this.foundText(locationId);
    }
    this.next.characters(text, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.keep === 0 && !(this.inFragment && this.outerKeep.length === 0)) this.foundText(locationId);
    this.next.skippedEntity(name, locationId);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.beforeChild();
    this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.beforeChild();
    this.next.processingInstruction(target, data, locationId, properties);
  }

  override endElement(): void {
    // In an element without children, white space is the value.
    if (this.hasChildren) this.breakLine(this.outerKeep.length - 1);
    else this.sendSpace();
    this.keep = this.outerKeep.pop() ?? 0;
    this.hasChildren = true;
    this.next.endElement();
  }

  private beforeChild(): void {
    this.hasChildren = true;
    if (this.outerKeep.length > 0) this.breakLine(this.outerKeep.length);
    else this.space = "";
  }

  protected breakLine(depth: number): void {
    this.space = "";
    if (this.keep !== 0 || this.indent === null) return;
    this.next.characters((this.lineStarts[depth] ??= `\n${this.indent.repeat(depth)}`), 0, WHITESPACE);
  }

  private foundText(locationId: number): void {
    const depth = this.outerKeep.length;
    if (this.hasChildren && depth > 0) warnOfLateText(this, this.nameCodes[depth - 1], locationId);
    this.keep |= Keep.Mixed;
    this.sendSpace();
  }

  protected sendSpace(): void {
    if (this.space !== "") this.next.characters(this.space, this.spaceAt, WHITESPACE);
    this.space = "";
  }
}

/** Indents elements that have no text of their own, or with null removes the white space in them. */
export function layOut(indent: string | null, mixedContent: readonly string[] | undefined): Stage {
  return (next) => new MixedContentMarker(new Layout(next, indent), mixedContent ?? []);
}

const OPTIONS = { mixedContent: STRINGS };

/**
 * Removes the white space between elements, but not under `xml:space="preserve"`, in mixed content, or where it is
 * all that an element holds. To recognise mixed content it holds back a few thousand events. `mixedContent` names more
 * elements to leave alone, as `name`, `p:name` or `{uri}name`.
 */
export function stripWhitespace(options: { readonly mixedContent?: readonly string[] } = {}): Stage {
  checkOptions(options, OPTIONS);
  return warningOfUnknownOptions(layOut(null, options.mixedContent), options, OPTIONS, "stripWhitespace");
}
