import { asText } from "@xmlpipe/errors";
import { type Event, EventQueue, ForwardingRelay } from "@xmlpipe/gathering";
import { isWhitespace } from "@xmlpipe/lexical";
import { type DocumentType, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { Role, TextElements } from "./text-elements";

const { DISABLE_ESCAPING, FRAGMENT, REFERENCED_SPACE, USE_CDATA, WHITESPACE } = ReceiverOptions;

/** A private property bit of `startElement`: the element's content is running text. */
export const HAS_TEXT = 1 << 28;

// How far ahead it looks, at least.
const EVENTS = 8192;
const CHARACTERS = 2 ** 20;

/** Whether text could be mere layout. */
export function isLayout(text: string, properties: number): boolean {
  return isPlain(properties) && ((properties & WHITESPACE) !== 0 || isWhitespace(text));
}

/** Whether text was written so that its white space can be layout. */
const isPlain = (properties: number): boolean =>
  (properties & (USE_CDATA | DISABLE_ESCAPING | REFERENCED_SPACE)) === 0;

/**
 * In `<p><b>x</b> y</p>`, nothing shows that `p` is mixed until after `b`. So this holds events back for a while, and
 * marks each start tag whose element turns out to have text.
 */
export class MixedContentMarker extends ForwardingRelay {
  private queue = new EventQueue();
  /** The events before this number are sent once enough have come after it. */
  private due = 0;
  private characterCount = 0;
  /** The number of the start event of each open element. */
  private readonly elements: number[] = [];

  private textElements!: TextElements;
  private inFragment = false;
  /** At a fragment's top level: whether the current line has anything on it, and the start event of its last element. */
  private line: { used: boolean; element: number } = { used: false, element: -1 };

  constructor(
    private readonly next: Receiver,
    private readonly named: readonly string[],
  ) {
    super([next]);
  }

  override open(): void {
    this.queue = new EventQueue();
    this.due = this.characterCount = this.elements.length = 0;
    this.textElements = new TextElements(this.names, this.named);
    this.inFragment = false;
    this.getPipelineConfiguration().declareHeld(() => this.queue.range);
    this.next.open();
  }

  override startDocument(properties: number): void {
    this.inFragment = (properties & FRAGMENT) !== 0;
    this.line = { used: false, element: -1 };
    this.textElements.restart();
    super.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.textElements.declare(doctype);
    super.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { elements } = this;
    const role = this.textElements.roleOf(nameCode);
    const number = this.queue.end;
    this.queue.startElement(nameCode, typeCode, locationId, properties);
    if (role === Role.Inline) this.markCurrent();
    if (role !== Role.None) this.queue.mark(number, HAS_TEXT);
    if (this.inFragment && elements.length === 0) this.putOnLine(number);
    elements.push(number);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.characterCount += asText(value, "an attribute's value").length;
    this.queue.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.queue.startContent();
    this.advanceIfFull();
  }

  override characters(text: string, locationId: number, properties: number): void {
    text = asText(text, "the text");
    const isAtTop = this.inFragment && this.elements.length === 0;
    if (isAtTop && text.includes("\n") && isPlain(properties)) this.breakLine(text);
    else if (!isLayout(text, properties)) this.markCurrent();
    this.characterCount += text.length;
    this.queue.characters(text, locationId, properties);
    this.advanceIfFull();
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.characterCount += asText(text, "the comment").length;
    super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.characterCount += asText(data, "the instruction's data").length;
    super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.markCurrent();
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.elements.pop();
    this.queue.endElement();
    if (this.elements.length === 0 && !this.inFragment) this.flush();
    else this.advanceIfFull();
  }

  override close(): void {
    this.flush();
    this.next.close();
  }

  protected relay(event: Event): void {
    this.queue.relay(event);
    this.advanceIfFull();
  }

  /** In a fragment, what shares a line at the top level is running text. Records that have a line each are not. */
  private putOnLine(element: number): void {
    const { line } = this;
    if (line.used) for (const number of [line.element, element]) this.queue.mark(number, HAS_TEXT);
    this.line = { used: true, element };
  }

  /** Text over several lines counts only for its first and its last, however it is cut into pieces. */
  private breakLine(text: string): void {
    if (!isWhitespace(text.slice(0, text.indexOf("\n")))) this.putOnLine(-1);
    this.line = { used: !isWhitespace(text.slice(text.lastIndexOf("\n"))), element: -1 };
  }

  private markCurrent(): void {
    const { elements } = this;
    if (elements.length > 0) this.queue.mark(elements[elements.length - 1], HAS_TEXT);
    else if (this.inFragment) this.putOnLine(-1);
  }

  private advanceIfFull(): void {
    if (this.queue.end - this.due >= EVENTS || this.characterCount >= CHARACTERS) this.advance();
  }

  private advance(): void {
    this.queue.drain(this.next, this.due);
    this.due = this.queue.end;
    this.characterCount = 0;
  }

  private flush(): void {
    this.advance();
    this.advance();
  }
}
