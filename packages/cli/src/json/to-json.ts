const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON on one line, with the control characters that JSON leaves raw escaped too. */
export const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[\x7F-\x9F\u2028\u2029]/g, escapeOf);

/** Whether `toJson` may write a character of this text as an escape. */
export const needsJsonEscape = (text: string): boolean =>
  /[^ !#-[\]-~\xA0-\u2027\u202A-\uD7FF\uE000-\uFFFF]/.test(text);
