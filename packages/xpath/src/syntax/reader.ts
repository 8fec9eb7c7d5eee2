import { checkValue, isSpace, nameEnd, printable, shorten, STRING, XmlError } from "@xmlpipe/core";
import type { NameTest } from "../model";

const NUMBER = /(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;
const MAX_LENGTH = 1_000_000;

/** The tokenizer for paths. White space may stand between any two tokens. */
export class PathReader {
  pos = 0;
  /** The local names that have been read, with `@` before an attribute's. */
  readonly names: string[] = [];
  /** The prefixes that have been read, but for those that need no binding. */
  readonly prefixes = new Set<string>();

  constructor(readonly text: string) {
    checkValue(text, STRING, "the path");
    if (text.length > MAX_LENGTH) this.fail("the path is too long", MAX_LENGTH);
  }

  /** Skips white space, and returns the offset of the next token. */
  get next(): number {
    this.skipSpace();
    return this.pos;
  }

  /** What has been read since a position. */
  since(start: number): string {
    return this.text.slice(start, this.pos).trimEnd();
  }

  sees(word: string): boolean {
    this.skipSpace();
    return this.text.startsWith(word, this.pos);
  }

  eat(word: string): boolean {
    const found = this.sees(word);
    if (found) this.pos += word.length;
    return found;
  }

  expect(word: string): void {
    if (!this.eat(word)) this.fail(`expected ${word}`);
  }

  /**
   * Consumes a whole name, such as `and`, and then `after` if given. Returns false, consuming neither, on a mismatch.
   */
  eatKeyword(keyword: string, after = ""): boolean {
    this.skipSpace();
    const start = this.pos;
    if (this.ncName() === keyword && this.eat(after)) return true;
    this.pos = start;
    return false;
  }

  /** Reads a number, or returns null. */
  number(): number | null {
    this.skipSpace();
    NUMBER.lastIndex = this.pos;
    const text = NUMBER.exec(this.text)?.[0];
    if (text === undefined) return null;
    this.pos += text.length;
    return Number(text);
  }

  /** Returns the next name if `mark` follows it, else null. The name is not consumed. */
  nameBefore(mark: string): string | null {
    this.skipSpace();
    const start = this.pos;
    const name = this.ncName();
    const found = name !== "" && this.sees(mark);
    this.pos = start;
    return found ? name : null;
  }

  /** Reads a string in quotes, or returns null. */
  string(): string | null {
    return this.sees("'") || this.sees('"') ? this.enclosed(this.text[this.pos]) : null;
  }

  /** Whether a step can start here. */
  seesStep(): boolean {
    return [".", "@", "*"].some((sign) => this.sees(sign)) || nameEnd(this.text, this.pos) > this.pos;
  }

  /** `*`, `name`, `p:name`, `p:*`, `*:name`, `Q{uri}name` or `Q{uri}*`. `plainUri` is the URI of a plain name. */
  nameTest(plainUri: string | null): NameTest {
    const test = this.readNameTest(plainUri);
    if (test.localName !== null) this.names.push((plainUri === null ? "" : "@") + test.localName);
    return test;
  }

  /** The same, but the name is not added to `names`. */
  readNameTest(plainUri: string | null): NameTest {
    if (this.eat("*:")) return { uri: null, prefix: null, localName: this.requireName() };
    if (this.eat("*")) return { uri: null, prefix: null, localName: null };
    if (this.sees("Q{")) {
      this.pos++;
      return { uri: this.enclosed("}"), prefix: null, localName: this.localPart() };
    }
    const name = this.requireName();
    if (this.text[this.pos] !== ":") {
      return { uri: plainUri, prefix: null, localName: name, plain: plainUri === null };
    }
    this.pos++;
    if (name !== "xml" && name !== "xmlns") this.prefixes.add(name);
    return { uri: null, prefix: name, localName: this.localPart() };
  }

  fail(reason: string, pos = this.pos): never {
    const { text } = this;
    const from = Math.max(0, pos - 60);
    const excerpt = `${printable(text.slice(from, pos + 60))}\n${" ".repeat(pos - from)}^`;
    throw new XmlError("bad-path", `at position ${pos + 1} of the path ${shorten(text)}: ${reason}`, {
      column: pos + 1,
      excerpt,
    });
  }

  private localPart(): string | null {
    if (this.text[this.pos] !== "*") return this.requireName();
    this.pos++;
    return null;
  }

  requireName(): string {
    return this.ncName() || this.fail("expected a name");
  }

  private ncName(): string {
    const [name] = this.text.slice(this.pos, nameEnd(this.text, this.pos)).split(":", 1);
    this.pos += name.length;
    return name;
  }

  private enclosed(close: string): string {
    const start = this.pos + 1;
    const end = this.text.indexOf(close, start);
    if (end < 0) this.fail(`this is never closed by ${close}`);
    this.pos = end + 1;
    return this.text.slice(start, end);
  }

  private skipSpace(): void {
    while (isSpace(this.text.charCodeAt(this.pos))) this.pos++;
  }
}
