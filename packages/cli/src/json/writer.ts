import { encodeMarkup, ESCAPED, type Markup, Outlet, Output } from "@xmlpipe/pipeline/internal";

const enum Byte {
  Quote = 0x22,
  Comma = 0x2c,
  OpenBracket = 0x5b,
  CloseBracket = 0x5d,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

const [CACHED_KEYS, LONGEST_CACHED] = [1024, 64];

const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON on one line, with the control characters that JSON leaves raw escaped too. */
export const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[\x7F-\x9F\u2028\u2029]/g, escapeOf);

const inQuotes = (text: string): string => toJson(text).slice(1, -1);

/** Gives what `toJson` does as UTF-8, in half the time of making that string and encoding it. */
export class JsonWriter {
  private readonly keys = new Map<string, Markup>();
  private chunks: Uint8Array[] = [];
  private readonly output = new Output(new Outlet({ bytes: (chunk) => this.chunks.push(chunk) }));
  private readonly escapes = ESCAPED.map((character) => {
    const escape = inQuotes(character);
    return escape === character ? null : escape;
  });

  /** The value must be plain data, without `undefined`. */
  write(value: unknown): Uint8Array[] {
    this.chunks = [];
    this.output.discard();
    this.value(value);
    this.output.flush();
    return this.chunks;
  }

  private value(value: unknown): void {
    if (typeof value === "string") this.string(value);
    else if (Array.isArray(value)) this.array(value);
    else if (typeof value === "object" && value !== null) this.object(value as Record<string, unknown>);
    else this.output.ascii(JSON.stringify(value));
  }

  private array(items: readonly unknown[]): void {
    const { output } = this;
    output.byte(Byte.OpenBracket);
    for (let i = 0; i < items.length; i++) {
      if (i > 0) output.byte(Byte.Comma);
      this.value(items[i]);
    }
    output.byte(Byte.CloseBracket);
  }

  private object(fields: Record<string, unknown>): void {
    const { output } = this;
    let isFirst = true;
    output.byte(Byte.OpenBrace);
    for (const key in fields) {
      if (!isFirst) output.byte(Byte.Comma);
      isFirst = false;
      output.markup(this.keys.get(key) ?? this.learn(key));
      this.value(fields[key]);
    }
    output.byte(Byte.CloseBrace);
  }

  private learn(key: string): Markup {
    const markup = encodeMarkup(`${toJson(key)}:`);
    if (this.keys.size >= CACHED_KEYS) this.keys.clear();
    if (key.length <= LONGEST_CACHED) this.keys.set(key, markup);
    return markup;
  }

  private string(text: string): void {
    const { escapes, output } = this;
    output.byte(Byte.Quote);
    for (let at = output.text(text, 0, escapes); at >= 0; at = output.text(text, at + 1, escapes)) {
      output.raw(inQuotes(text[at]));
    }
    output.byte(Byte.Quote);
  }
}
