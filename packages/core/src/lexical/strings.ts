// V8 has a dozen internal string types, and text from a document comes in most of them. Code that has seen more than
// four becomes megamorphic: it looks up `length` and `charCodeAt` at each use. `codeAt` and `sizeOf` avoid that
// look-up.

// eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with a string as `this`
const { charCodeAt } = String.prototype;

/** `text.charCodeAt(index)`, for a hot loop. */
export const codeAt = (text: string, index: number): number => charCodeAt.call(text, index);

/** `text.length`, for hot code. The concatenation tells V8 that this is a string, and costs nothing. */
export function sizeOf(text: string): number {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion -- V8 does not know the type
  return ("" + text).length;
}

/** An equal string that keeps no larger one alive. In V8 a slice of 13 or more characters holds its whole parent. */
export function detach(text: string): string {
  return sizeOf(text) < 13 ? text : (" " + text).slice(1);
}

/** `U+0041` for 0x41. */
export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Makes text safe to print on a terminal: each control character becomes one harmless character. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => {
    const code = character.charCodeAt(0);
    if (code === 0x09) return " ";
    // Unicode has a picture for each C0 control.
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\uFFFD";
  });
}

/** Truncates a name or value to 80 characters, for a message. */
export function shorten(text: string): string {
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** Sets a property of a plain object, even one named `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Compares in the order of code points, which differs from JavaScript's for characters beyond U+FFFF. */
export function byCodePoints(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
