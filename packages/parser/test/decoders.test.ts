import { parseDocument } from "xmlpipe";
import { errorOf, PARSERS, textOf, utf8 } from "../../../test/support";

const declared = (encoding, hex) =>
  Buffer.concat([
    utf8(`<?xml version="1.0" encoding="${encoding}"?><a>`),
    Buffer.from(hex, "hex"),
    utf8("</a>"),
  ]);
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

describe.each(PARSERS)("on %s", (_, parser) => {
  describe.each([1, 5, Infinity])("in chunks of %d", (size) => {
    const read = (input, options = {}) => textOf(input, { parser, size, ...options });

    test.each([
      ["latin1", "e980", "é\x80"],
      ["ISO_8859-2", "b1", "ą"],
      ["iso-8859-9", "fd80", "ı\x80"],
      ["ISO-8859-11", "a1", "ก"],
      ["ISO-8859-15", "a4", "€"],
      ["ISO-8859-16", "aa", "Ș"],
      ["Cp1252", "8093", "€“"],
      ["x-cp1250", "9a", "š"],
      ["KOI8-R", "c4c1", "да"],
      ["koi8-u", "a4", "є"],
      ["sjis", "955c8740", "表①"],
      ["Windows-31J", "955c", "表"],
      ["EUC-JP", "c9bd8fb0a1", "表丂"],
      ["ISO-2022-JP", "1b2442493d1b2842", "表"],
      ["EUC-KR", "b0a18c63", "가똠"],
      ["ks_c_5601-1987", "8c63", "똠"],
      ["gb2312", "b1ed", "表"],
      ["GBK", "8140", "丂"],
      ["GB18030", "9439fc368431a437", "😀\uFFFD"],
      ["Big5", "aaed", "表"],
      ["utf8", "efbfbd", "\uFFFD"],
    ])("%s is decoded", (encoding, hex, text) => {
      expect(read(declared(encoding, hex))).toBe(text);
    });

    test.each([
      ["US-ASCII", "e9"],
      ["windows-1252", "81"],
      ["Shift_JIS", "8520"],
      ["EUC-KR", "b020"],
      ["GB18030", "8120"],
      ["UTF-8", "c080"],
      ["UTF-8", "eda080"],
      ["UTF-8", "f4908080"],
      ["UTF-8", "e282"],
    ])("in %s, the bytes %s are an error at their place", (encoding, hex) => {
      expect(errorOf(() => read(declared(encoding, `0a78${hex}`)))).toMatchObject({
        code: "bad-encoding",
        line: 2,
        column: 2,
      });
    });

    test.each([
      ["UTF-16", utf16],
      ["UTF-16", (text) => utf16(text).swap16()],
      ["UTF-32", utf32],
      ["UTF-32", (text) => utf32(text).swap32()],
    ])("%s is found with or without a mark", (name, encode) => {
      const xml = `<?xml version="1.0" encoding="${name}"?><a>é🌲\uFFFD</a>`;
      expect([read(encode(`\uFEFF${xml}`)), read(encode(xml))]).toEqual(["é🌲\uFFFD", "é🌲\uFFFD"]);
      expect(errorOf(() => read(encode(`\uFEFF${xml} `).subarray(0, -1))).code).toBe("bad-encoding");
      expect(errorOf(() => read(encode("\uFEFF<a>\ud800x</a>"))).code).toBe("bad-encoding");
    });

    test("the option overrides the declaration, and a mark overrides the option", () => {
      expect(read(declared("UTF-8", "80"), { encoding: "windows-1252" })).toBe("€");
      expect(
        read(utf16('\uFEFF<?xml version="1.0" encoding="UTF-8"?><a>é</a>'), { encoding: "utf-16" }),
      ).toBe("é");
      expect(read(utf8("\uFEFF<a>é</a>"), { encoding: "latin1" })).toBe("é");
      expect(errorOf(() => read("<a/>", { encoding: "klingon" })).code).toBe("bad-option");
    });

    test("a string's mark and declared encoding are ignored", () => {
      expect(read('\uFEFF<?xml version="1.0" encoding="klingon"?><a>é🌲</a>')).toBe("é🌲");
    });
  });
});

test.each([false, true])("EUC-JP's full-width tilde is read as itself, with recover %s", (recover) => {
  expect(parseDocument(declared("EUC-JP", "8fa2b7a1c1"), { recover }).text).toBe("\uFF5E\u301C");
});
