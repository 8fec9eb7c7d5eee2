import { BIG_5, EUC_JP, GB_2312, SHIFT_JIS } from "./standard-tables";

// Under the standard names of these encodings, iconv-lite implements Windows' supersets. The ranges are the codes
// that only a superset has, and that glibc (used by libxml2) or Java (used by Xerces) rejects or decodes differently.
const VENDOR_CODES: readonly (readonly [name: RegExp, isEuc: boolean, ranges: string])[] = [
  [SHIFT_JIS, false, "8740-87fc ed40-fcfc"],
  [EUC_JP, true, "ada1-adfe f9a1-fefe"],
  [GB_2312, true, "a2a1-a2aa a6e0-a6f5 a8bb-a8c0"],
  [/^(cs)?euckr$/, true, ""],
  [BIG_5, false, "8140-a0fe a1c3 a1c5 a3c0-a3e1 c6a1-c8fe f9d6-fefe"],
];

/** Returns a test of whether a character's bytes are a vendor extension, or null if the encoding has none. */
export function vendorTestFor(normalizedLabel: string): ((bytes: Uint8Array) => boolean) | null {
  const entry = VENDOR_CODES.find(([name]) => name.test(normalizedLabel));
  if (entry === undefined) return null;
  const [, isEuc, list] = entry;
  const ranges = list.split(" ").map((range) => range.split("-").map((hex) => parseInt(hex, 16)));
  const isJapanese = normalizedLabel.includes("j");
  return (bytes) => {
    if (bytes.length === 1) return bytes[0] >= 0x80 && (isEuc || bytes[0] < 0xa1);
    // In standard EUC both bytes are A1 or more, except that EUC-JP also has the lead bytes 8E and 8F.
    if (isEuc && (bytes[1] < 0xa1 || (bytes[0] < 0xa1 && !isJapanese))) return true;
    const code = (bytes[0] << 8) | bytes[1];
    return ranges.some(([first, last = first]) => code >= first && code <= last);
  };
}
