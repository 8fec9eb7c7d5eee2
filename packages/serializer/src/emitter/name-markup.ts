import { encodeMarkup, type Markup } from "./output";

/** A name, already encoded for a start tag, an end tag and an attribute. */
export interface NameMarkup {
  readonly text: string;
  /** `<name` */
  readonly startTag: Markup;
  /** `</name>` */
  readonly endTag: Markup;
  /** ` name="` */
  readonly attribute: Markup;
}

// Limits on the length and number of cached names, so that a document with many names cannot fill the memory.
export const LONGEST_CACHED = 64;
export const CACHED_NAMES = 16_384;

/** Shared by all serializers, because `toXml` makes one for each record. */
const cache = new Map<string, NameMarkup>();

/** The encoded markup for a name, which the caller must have validated. */
export function markupFor(text: string): NameMarkup {
  let markup = cache.get(text);
  if (markup === undefined) {
    if (cache.size >= CACHED_NAMES) cache.clear();
    markup = {
      text,
      startTag: encodeMarkup(`<${text}`),
      endTag: encodeMarkup(`</${text}>`),
      attribute: encodeMarkup(` ${text}="`),
    };
    if (text.length <= LONGEST_CACHED) cache.set(text, markup);
  }
  return markup;
}
