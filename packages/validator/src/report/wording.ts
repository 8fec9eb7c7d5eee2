import { codePointName, shorten } from "@xmlpipe/core";

const MOST_LISTED = 10;

/** `a, b or c`. Of a long list, it looks only at the first items. */
export function listOf<T = string>(
  items: Iterable<T>,
  show: (item: T) => string = String,
  count?: number,
): string {
  const all = count === undefined ? [...items] : items;
  const total = count ?? (all as T[]).length;
  const shown = [];
  for (const item of all) if (shown.push(show(item)) === MOST_LISTED) break;
  if (total > MOST_LISTED) shown[MOST_LISTED - 1] = `${total - MOST_LISTED + 1} others`;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} or ${shown[shown.length - 1]}`;
}

/** Says which unread schema documents may have something that is missing. */
export const mayBeIn = (unread: readonly string[]): string =>
  `it may be in ${listOf(unread)}, which ${unread.length === 1 ? "was" : "were"} not read`;

const ESCAPES: Record<string, string | undefined> = { " ": " ", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** A value as a message shows it, with each character that cannot be seen spelt out. */
export function quoted(value: string): string {
  const spell = (found: string): string => ESCAPES[found] ?? `[${codePointName(found.codePointAt(0) ?? 0)}]`;
  return `"${shorten(value).replace(/[\p{Z}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, spell)}"`;
}
