import { encode } from "iconv-lite";
import { setValue, transform, transformString, XmlSerializer } from "xmlpipe";
import { collect, cut, errorOf, logOf, traceOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const bytesOf = async (xml, output) => Buffer.concat(await collect(transform(xml, [], { output })));
const ascii = (xml, output = {}) =>
  transformString(xml, [], { output: { encoding: "US-ASCII", ...output } }).replace(/^.*\n/, "");

test.each([
  "ISO-8859-1",
  "windows-1252",
  "KOI8-R",
  "Shift_JIS",
  "EUC-KR",
  "GB18030",
  "Big5",
  "UTF-16",
  "UTF-16BE",
  "UTF-32",
  "ascii",
])("%s reads back as the same document", async (encoding) => {
  const xml = '<a k="é€">я名¥🌲\u0085<![CDATA[<名]🌲]]></a>';
  const bytes = await bytesOf(xml, { encoding });
  expect(traceOf(bytes)).toEqual(traceOf(xml));
  expect(bytes.toString("latin1").replaceAll("\0", "")).toContain(`encoding="${encoding}"`);
});

test("a character that the encoding lacks becomes a reference, also in the DTD's values", () => {
  const xml = `<!DOCTYPE a [<!--'--><!ENTITY e "é"><!ATTLIST a j CDATA 'é'>]><a k="é&amp;é">é<![CDATA[é]]></a>`;
  expect(ascii(xml)).toBe(
    `<!DOCTYPE a [<!--'--><!ENTITY e "&#233;"><!ATTLIST a j CDATA '&#233;'>]>\n<a k="&#233;&amp;&#233;">&#233;<![CDATA[]]>&#233;<![CDATA[]]></a>`,
  );
});

test.each([
  "<é/>",
  '<a é=""/>',
  "<a><!--é--></a>",
  "<a><?p é?></a>",
  '<!DOCTYPE a SYSTEM "é"><a/>',
  '<!DOCTYPE a [<!ENTITY e SYSTEM "é">]><a/>',
  '<!DOCTYPE a [<!ENTITY e "&é;">]><a/>',
])("in %s no reference can stand for it", (xml) =>
  expect(errorOf(() => ascii(xml))).toMatchObject({
    code: "unwritable-character",
    reason: expect.stringMatching(/U\+00E9.*line 2/),
  }),
);

test("any document is the same in ASCII, or is refused", () => {
  forAll([anyDocument], (xml) => {
    const needsLetters = logOf(xml).some((event) => /^(comment|pi|<)[^]*\P{ASCII}|^@名/u.test(event));
    const copy = () => transformString(xml, [], { output: { encoding: "ascii" } });
    if (needsLetters) expect(errorOf(copy).code).toBe("unwritable-character");
    else expect([traceOf(copy()), /\P{ASCII}/u.test(copy())]).toEqual([traceOf(xml), false]);
  });
});

test.each([
  { encoding: "klingon" },
  { encoding: "ISO-2022-JP" },
  { encoding: 'utf-16"?>' },
  { encoding: "UTF-16", method: "c14n" },
])("%p is refused before any output", (options) =>
  expect(errorOf(() => new XmlSerializer(() => {}, options)).code).toBe("bad-option"),
);

test("the text method has no references", () => {
  expect(errorOf(() => ascii("<a>é</a>", { method: "text" })).code).toBe("unwritable-character");
});

describe.each([
  ["Shift_JIS", "日ｱ", "①髙～"],
  ["EUC-JP", "日ｱ丂", "①髙∥"],
  ["GB2312", "中", "镕€ⅰ"],
  ["EUC-KR", "한", "똠"],
  ["Big5", "中", "碁€"],
])("in %s", (encoding, standard, vendors) => {
  const write = async (input, stages, output) =>
    Buffer.concat(await collect(transform(input, stages, { output })));
  const declared = (body) => encode(`<?xml version="1.0" encoding="${encoding}"?>\n${body}`, encoding);
  const references = [...vendors].map((character) => `&#${character.codePointAt(0)};`).join("");

  test("a vendor's characters become references, and are an error where none can stand", async () => {
    expect(await write(`<a>${standard}${vendors}</a>`, [], { encoding })).toEqual(
      declared(`<a>${standard}${references}</a>`),
    );
    await expect(write(`<a><!--${vendors}--></a>`, [], { encoding })).rejects.toMatchObject({
      code: "unwritable-character",
    });
  });

  test("preserve keeps those that the input has, and adds none", async () => {
    const name = encoding === "Shift_JIS" ? "髙" : "b";
    const file = (value) =>
      declared(`<a>${vendors}<!--${vendors}--><${name} j="${vendors}" k="${value}"/></a>`);
    expect(await write(file(""), [setValue("@k", vendors)], { preserve: true })).toEqual(file(references));
  });
});

test("Windows' own names for its encodings have the vendor's characters", () => {
  expect(transformString("<a>①</a>", [], { output: { encoding: "windows-31j" } })).toContain("<a>①</a>");
});

test.each([
  ["Shift_JIS", "815c 8160 8161 817c 8191 8192 81ca", "―〜‖−¢£¬"],
  ["EUC-JP", "a1bd a1c1 a1c2 a1dd a1f1 a1f2 a2cc 8fa2b7 a1c1", "―〜‖−¢£¬～〜"],
  ["GB2312", "a1a4 a1aa", "・―"],
  ["Big5", "a145 a14e a244 a2a4 a2a7", "‧﹑￥═╡"],
  ["GB18030", "a6d9 a6da a6f3 fe59 fea0", "\uFE10\uFE12\uFE19\u9FB4\u9FBB"],
  ["windows-31j", "8160 817c 8192", "～－￡"],
  ["GBK", "a1a4 a1aa", "·—"],
])("%s is read and written by one table, so a copy keeps its bytes", async (encoding, codes, text) => {
  const start = Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\n<a>`);
  const input = Buffer.concat([start, Buffer.from(codes.replaceAll(" ", ""), "hex"), Buffer.from("</a>")]);
  const copy = async (output) => Buffer.concat(await collect(transform(cut(input, 1), [], { output })));
  expect(String(await copy({ method: "text" }))).toBe(text);
  expect([await copy({ encoding }), await copy({ preserve: true })]).toEqual([input, input]);
});
