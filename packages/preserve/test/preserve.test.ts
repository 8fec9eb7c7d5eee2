import * as x from "xmlpipe";
import { checked, collect, cut, errorOf, PARSERS, utf8, warningsOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const {
  drop,
  edit,
  editStartTags,
  keep,
  renameAttributes,
  renameElements,
  stripComments,
  unwrap,
  update,
  XmlElement,
} = x;
const set = (path, text) => update(path, (element) => (element.text = text));
const setting = (name, value) => editStartTags((tag) => tag.setAttribute(name, value));

/** A short account of how two long texts differ. */
function firstDifference(a, b) {
  if (a === b) return null;
  let at = 0;
  while (a[at] === b[at]) at++;
  return [at, a.slice(at, at + 40), b.slice(at, at + 40)];
}

describe.each(PARSERS)("on %s", (_, parser) => {
  /** Parses in pieces, within one synchronous call. */
  const inPieces = (size) => (receiver, options) => {
    const inner = parser(receiver, options);
    return {
      write: (chunk) => cut(chunk, size).forEach((piece) => inner.write(piece)),
      end: () => inner.end(),
    };
  };
  const preserved = (xml, stages, size = Infinity, { output = {}, ...options } = {}) =>
    x.transformString(xml, checked(stages), {
      ...options,
      parser: inPieces(size),
      output: { preserve: true, ...output },
    });
  const bytesOf = async (input, stages = [], output = {}) =>
    Buffer.concat(
      await collect(x.transform(cut(input, 3), stages, { parser, output: { preserve: true, ...output } })),
    );

  test.each([
    ["no stage", []],
    ["an update that changes nothing", [update("*", () => {})]],
    ["an edit of the root that changes nothing", [edit("/*", () => {})]],
    ["stages that hold events", [drop("*[none]"), x.repairNamespaces()]],
  ])("with %s, the output is the input", (_, stages) => {
    forAll(
      [anyDocument],
      (xml) => {
        for (const size of [Infinity, 1, 5]) expect(preserved(utf8(xml), stages, size)).toBe(xml);
      },
      150,
    );
  });

  const DTD =
    '<!DOCTYPE a [<!ENTITY e "E"><!ENTITY none ""><!ENTITY m "<b k=\'1\'>&e;</b><c/>"><!ATTLIST t n NMTOKENS #IMPLIED d CDATA "1">]>';
  test.each([
    [
      "a value, within its quotes",
      `<a  j="&#49;"\n k = 'x' />`,
      setting("k", `'"<`),
      `<a  j="&#49;"\n k = '&apos;"&lt;' />`,
    ],
    ["an added attribute", "<a j='1'\n/>", setting("k", "2"), "<a j='1' k='2'\n/>"],
    ["a removed attribute", '<a i="1"\n   j="2"  k="3" >x</a >', drop("@j"), '<a i="1"  k="3" >x</a >'],
    ["an element's name", "<a k='&#49;' >x</a\n>", renameElements({ a: "b" }), "<b k='&#49;' >x</b\n>"],
    [
      "an attribute's name",
      "<a j = '&#49;' k='2'/>",
      renameAttributes({ j: "k", k: "j" }),
      "<a k = '&#49;' j='2'/>",
    ],
    [
      "the order of attributes",
      `<a j='1'\n k="2"/>`,
      update("a", (a) => (a.attributes = { k: "2", j: "1" })),
      `<a k="2"\n j='1'/>`,
    ],
    [
      "text, with the file's line ends",
      "<r>\r\n<a>1</a>&#50;</r>",
      set("a", "x\ny&"),
      "<r>\r\n<a>x\r\ny&amp;</a>&#50;</r>",
    ],
    ["text for an empty tag", "<r><a k='1' /><a></a></r>", set("a", "x"), "<r><a k='1'>x</a><a>x</a></r>"],
    ["text for an empty root", "<a />\n", set("a", "x"), "<a>x</a>\n"],
    ["no text", "<a>x</a>", set("a", ""), "<a></a>"],
    [
      "a removed element and its line",
      "<r>\n\n  <a/> \n  <a>\n</a>\n  <b/>\n  <a/>\n</r>",
      drop("a"),
      "<r>\n\n  <b/>\n</r>",
    ],
    [
      "a removed element that shares its line",
      "<r>\n  <a/> <b/>\n  x\n<a/>\n</r>",
      drop("a"),
      "<r>\n   <b/>\n  x\n\n</r>",
    ],
    [
      "a line within a record",
      "<r>\n <a/>\n <!--c-->\n <b/>\n</r>",
      update("r", (r) => r.children.splice(1, 1)),
      "<r>\n <!--c-->\n <b/>\n</r>",
    ],
    [
      "comments and their lines",
      "<!--1-->\n<?p?>\r\n <!--2-->\r\n<a>\n <!--3-->\n</a>\n<!--4-->\n",
      stripComments(),
      "<?p?>\r\n<a>\n</a>\n",
    ],
    ["tags alone", "<r>\n <a>\n  <b />\n </a>\n</r>", unwrap("a"), "<r>\n \n  <b />\n \n</r>"],
    [
      "what is kept",
      "<?xml version='1.0'?>\n<r  k='1'>\n<g >x<a />\n</g>\n</r>\n",
      keep("a"),
      "<?xml version='1.0'?>\n<r  k='1'><g ><a /></g></r>\n",
    ],
    ["a replaced element", "<r>\n <a />\n</r>", edit("a", () => new XmlElement("b")), "<r>\n <b />\n</r>"],
    ["a replaced root", "<!--c-->\n<a />\n\n", edit("a", () => new XmlElement("b")), "<!--c-->\n<b />\n\n"],
    [
      "moved children",
      "<r><a k='1' />&#49;<!--\r--><b></b></r>",
      update("r", (r) => r.children.reverse()),
      "<r><b></b><!--\r-->&#49;<a k='1' /></r>",
    ],
    ["texts that would make ]]>", "<r>]]<a/>></r>", drop("a"), "<r>]]&gt;</r>"],
    ["line ends that would make one", "<r>x\r<a/>\ny</r>", drop("a"), "<r>x\r\n\ny</r>"],
    [
      "a declaration that a child takes over",
      "<r><a xmlns:p='u'><p:b k='1'/></a></r>",
      unwrap("a"),
      "<r><p:b k='1' xmlns:p='u'/></r>",
    ],
    [
      "a namespace",
      "<a xmlns='u' k='&#49;'><b /></a>",
      x.moveNamespace("u", "v"),
      "<a xmlns='v' k='&#49;'><b /></a>",
    ],
    [
      "nothing beside references",
      `${DTD}<a>&e;&none;&#49;&m;&none;<z/></a>`,
      drop("z"),
      `${DTD}<a>&e;&none;&#49;&m;&none;</a>`,
    ],
    [
      "the inside of an entity",
      `${DTD}<a>&e;&#49;&m;&#50;&e;</a>`,
      drop("c"),
      `${DTD}<a>&e;&#49;<b k="1">E</b>&#50;&e;</a>`,
    ],
    [
      "a name that the DTD gives types and defaults",
      `${DTD}<a><t n=' x  y '/></a>`,
      renameElements({ t: "u" }),
      `${DTD}<a><u n='x y' d='1'/></a>`,
    ],
    [
      "the DOCTYPE",
      `${DTD}\n<a k='&e;' j='1'>&e;<t /></a>`,
      (next) =>
        new (class extends x.ProxyReceiver {
          documentType() {}
        })(next),
      "<a k='E' j='1'>E<t d='1' /></a>",
    ],
  ])("only this changes: %s", (_, xml, stage, expected) => {
    for (const size of [Infinity, 1]) expect(preserved(xml, [stage], size)).toBe(expected);
  });

  test("a fragment, skipped entities and external ones stay as they are", () => {
    const fragment = " x\r\n<a /> <![CDATA[y]]>";
    const xml = '<!DOCTYPE a SYSTEM "d" [<!ENTITY e SYSTEM "e">]><a k="&u;">&u;&e;<b/>&e;</a>';
    const options = {
      skipEntities: true,
      onWarning() {},
      resolveEntity: ({ systemId }) => (systemId === "e" ? "<c>\n</c>t" : null),
    };
    expect([preserved(fragment, [], 1, { fragment: true }), preserved(xml, [], 1, options)]).toEqual([
      fragment,
      xml,
    ]);
  });

  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF<a>é${text}</a>`), "名"],
    ["UTF-16BE", (text) => Buffer.from(`\uFEFF<a>🌲${text}</a>`, "utf16le").swap16(), "名"],
    [
      "ISO-8859-1",
      (text) => Buffer.from(`<?xml version="1.0" encoding="latin1"?><a>é${text}</a>`, "latin1"),
      "&#21517;",
    ],
    [
      "Shift_JIS with two spellings of one character",
      (text) =>
        Buffer.from(`<?xml version="1.0" encoding="Shift_JIS"?><a>\x81\xe6\x87\x9a${text}</a>`, "latin1"),
      "\x96\xbc",
    ],
  ])("%s keeps its bytes, and takes new text", async (_, make, name) => {
    expect(await bytesOf(make("<b>x</b>"), [set("b", "名")])).toEqual(make(`<b>${name}</b>`));
  });

  test.each([
    ["<a >€</a>", '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a >&#8364;</a>'],
    [
      "\uFEFF<?xml version='1.0' standalone='no' ?><a>é</a>",
      "<?xml version='1.0' encoding='ISO-8859-1' standalone='no' ?><a>é</a>",
    ],
    ["<?xml version='1.0' encoding='utf-8'?><a />", "<?xml version='1.0' encoding='ISO-8859-1'?><a />"],
  ])("another encoding changes %p no more than it must", async (xml, expected) => {
    expect((await bytesOf(utf8(xml), [], { encoding: "ISO-8859-1" })).toString("latin1")).toBe(expected);
  });

  test.each(["<a><b/></a>x", "<a />x", "<a><b/></a><!--c--><"])(
    "the output for %s is no whole document",
    async (xml) => {
      let output = "";
      const reading = async () => {
        for await (const chunk of x.transform(cut(xml, 1), [], { parser, output: { preserve: true } }))
          output += Buffer.from(chunk);
      };
      await expect(reading()).rejects.toThrow();
      expect(output).toMatch(/^<a(><b\/>)?$/);
    },
  );

  describe("in a document that is longer than the tape,", () => {
    const filler = `<i k='1' >${"x&#49;".repeat(100)}</i>\n`.repeat(3000);
    const xml = `<r  k='1'>\n<g\n>&#49;<big>${filler}</big><z /></g\n>\n<![CDATA[${"]\r\n".repeat(400_000)}]]></r >`;

    test.each([
      ["no stage", [], xml],
      ["a record", [update("g", () => {})], xml],
      ["a predicate", [drop("g[none]")], xml],
      ["a dropped subtree", [drop("big")], xml.replace(`<big>${filler}</big>`, "")],
      [
        "a dropped subtree in a record",
        [drop("big"), update("g", () => {})],
        xml.replace(`<big>${filler}</big>`, ""),
      ],
      ["late ancestors", [keep("z")], "<r  k='1'><g\n><z /></g\n></r >"],
    ])("%s loses no byte", (_, stages, expected) => {
      const warnings = warningsOf((options) =>
        expect(firstDifference(preserved(xml, stages, Infinity, options), expected)).toBeNull(),
      );
      expect(warnings).toEqual([]);
    });

    test("a stage that holds events without saying so gets the same meaning, and a warning", () => {
      const recorder = new x.Recorder();
      const holding = (next) =>
        Object.assign(recorder, {
          close: () => (x.Recorder.prototype.close.call(recorder), recorder.replay(next)),
        });
      const warnings = warningsOf((options) => {
        const output = x.transformString(xml, [holding], { ...options, parser, output: { preserve: true } });
        expect(
          x.transformString(output, [], { output: { method: "c14n" } }) ===
            x.transformString(xml, [], { output: { method: "c14n" } }),
        ).toBe(true);
      });
      expect(warnings).toMatchObject([{ code: "not-preserved" }]);
    });
  });
});

test("an async update keeps the bytes of all that waits behind it", async () => {
  const xml = `<r>${"\r\n <i n='0' >&#49;</i>".repeat(50)}</r>`;
  const stage = update("i", async (i) => (i.attributes.n = await Promise.resolve("1")), { concurrency: 4 });
  expect(
    String(Buffer.concat(await collect(x.transform(cut(xml, 7), [stage], { output: { preserve: true } })))),
  ).toBe(xml.replaceAll("'0'", "'1'"));
});

test.each([{ indent: true }, { method: "c14n" }])("preserve does not combine with %p", (options) => {
  expect(errorOf(() => x.transformString("<a/>", [], { output: { preserve: true, ...options } })).code).toBe(
    "bad-option",
  );
});

test("a serializer alone has no input to preserve", () => {
  expect(errorOf(() => new x.XmlSerializer(() => {}, { preserve: true })).reason).toMatch(
    /only in transform/,
  );
});

test.each([
  ["UTF-8", (xml) => Buffer.from(xml), "UTF-16"],
  ["UTF-16", (xml) => Buffer.from(`\uFEFF${xml}`, "utf16le"), undefined],
])("the parts that split makes of %s have one byte order mark, in front", async (_, bytesOf, encoding) => {
  const chunks = cut(bytesOf("<r><a/><a/><a/></r>"), 8);
  const output = { preserve: true, encoding };
  const text = Buffer.concat(await collect(x.transform(chunks, [x.split("a", 1)], { output }))).toString(
    "utf16le",
  );
  expect(text.replace(/<\?.*?\?>\n/g, "")).toBe(`\uFEFF${"<r><a/></r>".repeat(3)}`);
});

test("a declaration that is added ends with the file's own line end", () => {
  const output = { preserve: true, declaration: true };
  expect(x.transformString(Buffer.from("<r>\r\n<a/></r>"), [], { output })).toMatch(/^<\?xml .*\?>\r\n<r>/);
});
