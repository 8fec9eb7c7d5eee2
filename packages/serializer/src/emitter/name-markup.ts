import { encodeMarkup, type Markup } from "./output";

/** A name, ready to be written in each of its places. */
export interface NameMarkup {
  readonly text: string;
  /** `<name` */
  readonly startTag: Markup;
  /** `</name>` */
  readonly endTag: Markup;
  /** ` name="` */
  readonly attribute: Markup;
}

// How many names a cache holds, and how long they may be, so that a flood of them cannot fill the memory.
export const LONGEST_CACHED = 64;
export const CACHED_NAMES = 16_384;

/** Shared by all serializers, because `toXml` makes one for each record. */
const cache = new Map<string, NameMarkup>();

/** The markup for a name that is known to be one. */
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
