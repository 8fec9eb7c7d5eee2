/**
 * The handler behind every parser. While timed, it touches each name, value and text, so that a lazy string has to be
 * made. In a last, untimed pass it hashes them, to show that all parsers saw the same.
 */
export class Tally {
  sum = 0;
  private depth = 0;

  constructor(readonly exact: boolean) {}

  start(name: string): void {
    this.depth++;
    this.read(name);
  }

  end(): void {
    this.depth--;
  }

  attribute(name: string, value: string): void {
    // Only some parsers list declarations.
    if (!this.exact || !name.startsWith("xmlns")) this.read(value);
  }

  text(text: string): void {
    if (this.depth > 0) this.read(text);
  }

  private read(text: string): void {
    if (this.exact) this.hash(text);
    else if (text.length > 0) this.sum = (this.sum + text.length + text.charCodeAt(0)) | 0;
  }

  /** White space is left out, as some peers do not normalise it. */
  private hash(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x20) this.sum = (Math.imul(this.sum, 31) + code) | 0;
    }
  }
}

/** One document, in chunks. */
export type Chunks = readonly (Buffer | string)[];

/** Parses one document with a new parser. */
export type Job = (chunks: Chunks, tally: Tally) => void | Promise<void>;

/** The options under which any document has a compact form. */
export const LOSSY = { mixed: "parts", ordered: false } as const;
