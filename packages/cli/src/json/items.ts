// A JSON parser needs a whole value at once. This finds where each record of a long file ends, and leaves the record's
// syntax to the parser.
import { isWhitespace, XmlError } from "@xmlpipe/core";
import { advance } from "./text";

/** The text of one value, and where it starts. */
export interface Item {
  readonly text: string;
  readonly line: number;
  readonly column: number;
  /**
   * Whether the item is one line of the file. If such a value is incomplete, the user may have continued it on the
   * next line.
   */
  readonly isLine: boolean;
}

/** The layout of the file. With `--record` it is "unknown" until the first character that is not white space. */
type Form = "one value" | "unknown" | "lines" | "array" | "ended array";

const [LINE_FEED, QUOTE, COMMA, BACKSLASH] = [0x0a, 0x22, 0x2c, 0x5c];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * Splits streamed text into JSON values. Without `hasRecords` the whole text is one value; with it, each array item or
 * each line is one.
 */
export class ItemSplitter {
  private form: Form;
  /** The current item so far, and where it starts. */
  private buffer = "";
  private readonly cursor = { line: 1, column: 1 };
  private count = 0;
  /** The state of the scan inside an array item: open brackets and braces, and strings. */
  private depth = 0;
  private isInString = false;
  private isEscaped = false;

  constructor(
    private readonly systemId: string,
    hasRecords: boolean,
    private readonly maxLength: number,
  ) {
    this.form = hasRecords ? "unknown" : "one value";
  }

  /** Whether a file of records has had nothing but white space. */
  get isBlank(): boolean {
    return this.form === "unknown";
  }

  *write(text: string): Iterable<Item> {
    if (this.form === "unknown") text = this.findForm(text);
    if (this.form === "array") text = yield* this.cutArray(text);
    if (this.form === "lines") text = yield* this.cutLines(text);
    if (this.form === "ended array") {
      if (this.skipSpace(text) !== "") this.fail("there is more after the end of the array");
    } else this.append(text);
  }

  *end(): Iterable<Item> {
    const { form } = this;
    if (form === "lines") yield* this.cutLines("\n");
    else if (!isWhitespace(this.buffer)) yield this.take("");
    else if (form === "one value") this.fail("the file is empty");
    if (form === "array") this.fail("the file ends before the array's ]");
  }

  private findForm(text: string): string {
    const rest = this.skipSpace(text);
    if (rest === "") return rest;
    this.form = rest.startsWith("[") ? "array" : "lines";
    if (this.form === "lines") return rest;
    advance(this.cursor, "[");
    return rest.slice(1);
  }

  private *cutLines(text: string): Generator<Item, string> {
    const lines = text.split("\n");
    const rest = lines.pop() ?? "";
    for (const line of lines) {
      const item = this.take(line, "\n");
      // Files that were joined may each have had a byte order mark.
      const own = item.text.replace(/^\uFEFF|\r$/g, "");
      if (!isWhitespace(own)) yield { ...item, text: own };
    }
    return rest;
  }

  private *cutArray(text: string): Generator<Item, string> {
    let start = 0;
    for (let at = this.endOfItem(text, 0); at >= 0; at = this.endOfItem(text, start)) {
      const item = this.take(text.slice(start, at), text[at]);
      const isLast = text[at] === "]";
      const isEmptyArray = this.count === 0 && isLast && isWhitespace(item.text);
      this.count++;
      start = at + 1;
      if (!isEmptyArray) yield item;
      if (!isLast) continue;
      this.form = "ended array";
      break;
    }
    return text.slice(start);
  }

  /**
   * The index of the `,` or `]` that ends an item, or -1. A line feed inside a string also ends the item, since that
   * string is unclosed.
   */
  private endOfItem(text: string, from: number): number {
    for (let i = from; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (this.isInString) {
        if (code === LINE_FEED) return i;
        this.isInString = this.isEscaped || code !== QUOTE;
        this.isEscaped = !this.isEscaped && code === BACKSLASH;
      } else if (code === QUOTE) this.isInString = true;
      else if (code === OPEN_BRACKET || code === OPEN_BRACE) this.depth++;
      else if (this.depth <= 0 && (code === COMMA || code === CLOSE_BRACKET)) return i;
      else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) this.depth--;
    }
    return -1;
  }

  private skipSpace(text: string): string {
    const start = text.search(/[^ \t\r\n]|$/);
    advance(this.cursor, text.slice(0, start));
    return text.slice(start);
  }

  private append(text: string): void {
    if (this.buffer.length + text.length <= this.maxLength) {
      this.buffer += text;
      return;
    }
    const fault = `the value that starts here is too long: the limit is ${this.maxLength.toLocaleString("en-US")}`;
    const lead = this.form === "one value" ? "stream an array with --record, or" : "if the file is sound,";
    const remedies = [{ option: "maxRecordLength", lead }];
    throw new XmlError("limit-exceeded", fault, { systemId: this.systemId, ...this.cursor, remedies });
  }

  private take(last: string, separator = ""): Item {
    this.append(last);
    const item = { text: this.buffer, ...this.cursor, isLine: this.form === "lines" };
    this.buffer = "";
    advance(this.cursor, item.text);
    advance(this.cursor, separator);
    return item;
  }

  private fail(fault: string): never {
    throw new XmlError("bad-json", fault, { systemId: this.systemId, ...this.cursor });
  }
}
