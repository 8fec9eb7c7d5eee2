import fc from "fast-check";
import {
  drop,
  edit,
  joinText,
  keep,
  moveNamespace,
  ProxyReceiver,
  ReceiverOptions,
  reduceNamespaces,
  removeNamespaces,
  renameAttributes,
  renameElements,
  stripComments,
  stripInstructions,
  stripWhitespace,
  tee,
  transformString,
  unwrap,
  XmlSerializer,
  XmlWriter,
} from "xmlpipe";
import { checked, errorOf, logOf, textOf, through, traceOf } from "../../../test/support";
import { anyDocument, documentWithoutDtd, forAll } from "../../../test/support/documents";

function written(write, options = {}) {
  const chunks = [];
  const out = new XmlWriter(new XmlSerializer((chunk) => chunks.push(chunk), options));
  write(out.startElement("a")).endElement().close();
  return String(Buffer.concat(chunks));
}

const overriding = (method, body) => (next) =>
  Object.assign(new ProxyReceiver(next), { [method]: (...args) => body(next, ...args) });

test("a copy keeps the DOCTYPE, markup, prefixes and attribute order, and leaves defaults to the DTD", () => {
  const xml = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<!DOCTYPE p:a SYSTEM 'a".dtd' [<!ATTLIST p:a d CDATA "1" xmlns:p CDATA "u">]>\n<!--c--><p:a z="1" b="2"><?p d?><![CDATA[<]]><![CDATA[]]><b xmlns:p="u"/></p:a>`;
  expect(through(xml)).toBe(xml);
});

test("defaults are written out where the DTD will not supply them", () => {
  const xml = '<!DOCTYPE a [<!ATTLIST a d CDATA "1" xmlns CDATA "u">]><a/>';
  expect(
    through(
      xml,
      overriding("documentType", () => {}),
    ),
  ).toBe('<a xmlns="u" d="1"/>');
  expect(through(xml, renameElements({ a: "b" }))).toMatch(/<b xmlns="u" d="1"\/>$/);
  expect(through(xml, removeNamespaces())).toMatch(/<a xmlns=""\/>$/);
});

test("the declaration says UTF-8, and can be added or left out", () => {
  const latin1 = Buffer.from('<?xml version="1.0" encoding="latin1"?><a>\xe9</a>', "latin1");
  expect(transformString(latin1, [])).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<a>é</a>');
  expect(transformString(latin1, [], { output: { declaration: false } })).toBe("<a>é</a>");
  expect(transformString("<a/>", [], { output: { declaration: true } })).toMatch(/^<\?xml/);
});

test("XML 1.1 stays 1.1, with its control characters as references", () => {
  const xml =
    '<?xml version="1.1" encoding="UTF-8"?>\n<a xmlns:p="u" k="&#1;"><b xmlns:p="">&#133;&#8232;</b></a>';
  expect(through(xml)).toBe(xml);
});

test("the text method writes only text", () => {
  expect(transformString('<a k="1">x&lt;<!--c--><b>é</b></a>', [], { output: { method: "text" } })).toBe(
    "x<é",
  );
});

test("any text stays that text, in a value, in content and in CDATA", () => {
  forAll([fc.string({ unit: fc.constantFrom(..."<>&\"'\t\n\r ]x🌲", "]]>") })], (text) => {
    const [, [, , , , [attribute]]] = traceOf(written((out) => out.attribute("k", text)));
    expect([attribute[4], textOf(written((out) => out.text(text).cdata(text)))]).toEqual([text, text + text]);
  });
});

test("]]> is split even when it comes in pieces", () => {
  const { USE_CDATA, CDATA_CONTINUES } = ReceiverOptions;
  const pieces = overriding("characters", (next, text) =>
    [...text].forEach((piece) => next.characters(piece, 0, USE_CDATA | CDATA_CONTINUES)),
  );
  expect(through("<a>]]]&gt;</a>", pieces)).toBe("<a><![CDATA[]]]]]><![CDATA[>]]></a>");
});

test.each([
  ["bad-comment", (next) => next.comment("--><b/><!--", 0, ReceiverOptions.CHECKED)],
  ["bad-comment", (next) => next.comment("x-", 0, 0)],
  ["bad-comment", (next) => next.comment("-\0->", 0, 0)],
  ["bad-instruction", (next) => next.processingInstruction("p", "?\0>", 0, 0)],
  ["bad-name", (next) => next.processingInstruction("XML", "", 0, 0)],
  ["bad-name", (next) => next.skippedEntity("e;<b/>", 0)],
  [
    "bad-name",
    (next) => [next.startElement(next.names.allocate("", "", "b k='1'"), -1, 0, 0), next.startContent()],
  ],
  [
    "bad-namespace",
    (next) => [next.startElement(next.names.allocate("p>", "u", "b"), -1, 0, 0), next.startContent()],
  ],
  [
    "bad-dtd",
    (next) =>
      next.documentType(
        { name: "a", publicId: null, systemId: null, internalSubset: "]><b/>", declarations: [] },
        0,
      ),
  ],
])("what would break out of its markup is the error %s", (code, send) => {
  expect(
    errorOf(() =>
      transformString("<a>x</a>", [overriding("characters", send)], {
        output: { invalidCharacters: "drop" },
      }),
    ).code,
  ).toBe(code);
});

test.each(["\0", "\x1b", "\ud800", "\udc00", "\uffff"])(
  "the character %j is an error, or is dropped or replaced",
  (bad) => {
    const writes = [
      (out) => out.attribute("k", `x${bad}`),
      (out) => out.text(`x${bad}`),
      (out) => out.cdata(`x${bad}`),
      (out) => out.comment(`x${bad}`),
    ];
    for (const write of writes) {
      expect(errorOf(() => written(write)).code).toBe("forbidden-character");
      expect(written(write, { invalidCharacters: "replace" })).toContain("x\uFFFD");
      expect(written(write, { invalidCharacters: "drop" })).toBe(
        written(write, { invalidCharacters: "replace" }).replace("\uFFFD", ""),
      );
    }
  },
);

test("long text is written whole, across runs and chunks", () => {
  const text = "x🌲&".repeat(50_000);
  expect(textOf(written((out) => out.text(text)))).toBe(text);
});

test.each([{ method: "html" }, { indent: "<" }, { indent: -1 }, { invalidCharacters: "keep" }])(
  "the options %p are refused",
  (options) => {
    expect(errorOf(() => new XmlSerializer(() => {}, options)).code).toBe("bad-option");
  },
);

test("parsing what was serialized gives the same events", () => {
  forAll([anyDocument], (xml) => {
    // The serializer leaves out a defaulted attribute only if the parser will supply it again.
    expect(logOf(through(xml))).toEqual(logOf(xml));
  });
});

test("so it does after any chain of filters", () => {
  const stage = fc.constantFrom(
    ...[
      stripComments(),
      stripInstructions(),
      stripWhitespace(),
      joinText(),
      reduceNamespaces(),
      removeNamespaces("urn:3"),
      moveNamespace("urn:1", "urn:9"),
      moveNamespace("", "urn:8"),
    ],
    ...[
      renameElements({ b: "{urn:7}p:x", c: "{}y" }),
      renameAttributes({ t: "{urn:6}q:t" }),
      drop("b[2]"),
      drop("@k | c/text()"),
      keep("b"),
      unwrap("/*//*[@*]"),
      unwrap("/*//p:*"),
    ],
    edit("c", (element) => void (element.attributes.seen = "<&>")),
  );
  forAll(
    [documentWithoutDtd, fc.array(stage, { maxLength: 5 })],
    (xml, stages) => {
      expect(logOf(transformString(xml, checked(stages)))).toEqual(logOf(xml, { stages }));
    },
    600,
  );
});

test("a declaration that is repeated is written alike each time, with its escapes", () => {
  const xml = `<r>${'<a xmlns="urn:x" xmlns:p="u?a&amp;b"/>'.repeat(3)}</r>`;
  expect(transformString(xml, [])).toBe(xml);
});

test("a flush stays in its own branch, and a writer's reaches both", () => {
  const texts = ["", ""];
  const [side, main] = texts.map((_, i) => new XmlSerializer((chunk) => (texts[i] += Buffer.from(chunk))));
  const writer = new XmlWriter(tee(side)(main)).startElement("r").startElement("a");
  side.flush();
  expect(texts).toEqual(["<r><a>", ""]);
  writer.endElement().startElement("b").flush();
  expect(texts).toEqual(["<r><a></a><b>", "<r><a/><b>"]);
});
