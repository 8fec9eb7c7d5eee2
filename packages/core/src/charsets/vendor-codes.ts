import { BIG_5, EUC_JP, GB_2312, SHIFT_JIS } from "./standard-tables";

// iconv-lite gives the standard names of these encodings to Windows' larger ones. Here are the codes that only those have,
// and that glibc, and so libxml2, or Java, and so Xerces, refuse under the standard names or read as another character.
const VENDOR_CODES: readonly (readonly [name: RegExp, isEuc: boolean, ranges: string])[] = [
  [SHIFT_JIS, false, "8740-87fc ed40-fcfc"],
  [EUC_JP, true, "ada1-adfe f9a1-fefe"],
  [GB_2312, true, "a2a1-a2aa a6e0-a6f5 a8bb-a8c0"],
  [/^(cs)?euckr$/, true, ""],
  [BIG_5, false, "8140-a0fe a1c3 a1c5 a3c0-a3e1 c6a1-c8fe f9d6-fefe"],
];

/** A test of whether a character's bytes are only a vendor's, or null for an encoding that has none. */
export function vendorTestFor(normalizedLabel: string): ((bytes: Uint8Array) => boolean) | null {
  const entry = VENDOR_CODES.find(([name]) => name.test(normalizedLabel));
  if (entry === undefined) return null;
  const [, isEuc, list] = entry;
  const ranges = list.split(" ").map((range) => range.split("-").map((hex) => parseInt(hex, 16)));
  const isJapanese = normalizedLabel.includes("j");
  return (bytes) => {
    if (bytes.length === 1) return bytes[0] >= 0x80 && (isEuc || bytes[0] < 0xa1);
    // EUC has both bytes from A1 on, but for Japan's two shifts.
    if (isEuc && (bytes[1] < 0xa1 || (bytes[0] < 0xa1 && !isJapanese))) return true;
    const code = (bytes[0] << 8) | bytes[1];
    return ranges.some(([first, last = first]) => code >= first && code <= last);
  };
}
