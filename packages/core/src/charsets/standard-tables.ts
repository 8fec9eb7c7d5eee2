// iconv-lite and browsers read Shift_JIS, EUC-JP and GB2312 by Windows' tables. For a few codes, those have another
// character than the standards, which libxml2 and Xerces follow. This file corrects both directions.
import { type Bytes, joinBytes } from "./bytes";

/** A character's bytes, and what they decode to in Windows' table and in the standard. */
type Difference = readonly [bytes: readonly number[], windows: string, standard: string];

const JAPANESE = [
  ["\uFF5E", "\u301C"],
  ["\u2225", "\u2016"],
  ["\uFF0D", "\u2212"],
  ["\uFFE0", "\u00A2"],
  ["\uFFE1", "\u00A3"],
  ["\uFFE2", "\u00AC"],
];
const CHINESE = [
  ["\u00B7", "\u30FB"],
  ["\u2014", "\u2015"],
];
/** Windows and standard Big5 both have these box-drawing characters, but iconv-lite writes vendor codes for them. */
const BOX_LINES = /* @__PURE__ */ ["\u2550", "\u255E", "\u256A", "\u2561"].map((character) => [
  character,
  character,
]);

/** Codes that GB18030 reassigned in 2022. The decoder follows that, but iconv-lite still writes the older codes. */
const GB18030_2022_CODES = [
  0xa6d9, 0xa6db, 0xa6da, 0xa6dc, 0xa6dd, 0xa6de, 0xa6df, 0xa6ec, 0xa6ed, 0xa6f3, 0xfe59, 0xfe61, 0xfe66,
  0xfe67, 0xfe6d, 0xfe7e, 0xfe90, 0xfea0,
];
const GB18030_2022_CHARACTERS = /* @__PURE__ */ GB18030_2022_CODES.map((_, i) => {
  const character = String.fromCharCode(i < 10 ? 0xfe10 + i : 0x9fb4 + i - 10);
  return [character, character];
});

export const SHIFT_JIS = /^(shiftjis|x?sjis|csshiftjis|mskanji)$/;
export const EUC_JP = /^(x?eucjp|cseucpkdfmtjapanese)$/;
export const GB_2312 = /^((cs)?gb2312(80|1980)?|euccn)$/;
export const BIG_5 = /^(cs|cn)?big5$/;

const TABLES: readonly (readonly [name: RegExp, codes: readonly number[], characters: string[][]])[] = [
  [SHIFT_JIS, [0x8160, 0x8161, 0x817c, 0x8191, 0x8192, 0x81ca], JAPANESE],
  [EUC_JP, [0xa1c1, 0xa1c2, 0xa1dd, 0xa1f1, 0xa1f2, 0xa2cc], JAPANESE],
  [GB_2312, [0xa1a4, 0xa1aa], CHINESE],
  [/^gb18030/, GB18030_2022_CODES, GB18030_2022_CHARACTERS],
  [BIG_5, [0xa2a4, 0xa2a5, 0xa2a6, 0xa2a7], BOX_LINES],
];

function differencesIn(normalizedLabel: string): Difference[] {
  const [, codes = [], characters = []] = TABLES.find(([name]) => name.test(normalizedLabel)) ?? [];
  return codes.map((code, i) => [[code >> 8, code & 0xff], characters[i][0], characters[i][1]]);
}

/** Returns a function that corrects text decoded by Windows' table, or null if the encoding needs no correction. */
export function decodingCorrection(normalizedLabel: string): ((text: string) => string) | null {
  const standards = new Map(
    differencesIn(normalizedLabel).flatMap(([, windows, standard]) =>
      windows === standard ? [] : [[windows, standard]],
    ),
  );
  if (standards.size === 0) return null;
  const pattern = new RegExp(`[${[...standards.keys()].join("")}]`, "g");
  return (text) => text.replace(pattern, (windows) => standards.get(windows) ?? windows);
}

type Encode = (text: string) => Bytes;

/** Wraps an `encode` that uses Windows' table, so that it writes the standard codes. */
export function withStandardCodes(normalizedLabel: string, encode: Encode): Encode {
  const codes = new Map(differencesIn(normalizedLabel).map(([bytes, , standard]) => [standard, bytes]));
  if (codes.size === 0) return encode;
  const pattern = new RegExp(`([${[...codes.keys()].join("")}])`);
  return (text) => joinBytes(text.split(pattern).map((part) => codes.get(part) ?? encode(part)));
}
