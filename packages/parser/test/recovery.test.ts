import * as x from "xmlpipe";
import {
  collect,
  cut,
  errorOf,
  feed,
  logOf,
  PARSERS,
  traceOf,
  utf8,
  warningsOf,
} from "../../../test/support";

const latin1 = (text) => Buffer.from(text, "latin1");
const place = ({ code, line, column }) => [code, line, column];

describe.each(PARSERS)("on %s", (_, parser) => {
  const inPieces = (size) => (receiver, options) => {
    const inner = parser(receiver, options);
    return {
      write: (chunk) => cut(chunk, size).forEach((piece) => inner.write(piece)),
      end: () => inner.end(),
    };
  };
  const strictError = (xml, options = {}) =>
    errorOf(() => feed(xml, new x.BaseReceiver(), { parser, ...options }));

  test("a default whose name looks like an address stays an error, and its element is not lost", () => {
    const xml = '<!DOCTYPE a [<!ATTLIST b d: CDATA "v">]><a><b/><c/></a>';
    expect(place(strictError(xml, { recover: true }))).toEqual(["bad-name", 1, 44]);
    expect(strictError(xml).message).not.toContain("recover");
  });

  test.each([
    ["US-ASCII", "caf\xe9 caf\xc3\xa9", "café café", 2],
    ["windows-1252", "\x81\xe9\x81", "\uFFFDé\uFFFD", 2],
    ["Shift_JIS", "\x93\xfa\x93 \xff\x93\xfa", "日\uFFFD \uFFFD日", 2],
    ["EUC-KR", "\xc7\xd1\xc7", "한\uFFFD", 1],
    ["GB18030", "\x84\x31\xa4\x37\xff", "\uFFFD\uFFFD", 1],
  ])("stray bytes in %s are repaired, wherever the chunks are cut", async (encoding, bytes, text, count) => {
    const xml = latin1(`<?xml version="1.0" encoding="${encoding}"?><a>${bytes}</a >`);
    expect(strictError(xml).remedies.map(({ option }) => option)).toContain("recover");
    for (const size of [Infinity, 1, 3]) {
      const warnings = [];
      const options = {
        recover: true,
        parser: inPieces(size),
        onWarning: (warning) => warnings.push(warning),
      };
      const copy = Buffer.concat(
        await collect(x.transform(xml, [], { ...options, output: { preserve: true } })),
      );
      expect([x.parseDocument(copy).text, String(copy.subarray(-5)), warnings.length]).toEqual([
        text,
        "</a >",
        count,
      ]);
      expect(place(warnings[0])).toEqual(place(strictError(xml)));
    }
  });

  test("so is half a character in UTF-16", () => {
    const xml = Buffer.from("\uFEFF<a>\uFFFDx\uD800y</a>", "utf16le");
    const warnings = warningsOf((options) =>
      expect(x.parseDocument(xml, { ...options, parser, recover: true }).text).toBe("\uFFFDx\uFFFDy"),
    );
    expect(warnings.map(place)).toEqual([["bad-encoding", 1, 6]]);
  });

  test.each([
    ["<r><i k='1'>a<b>x<i>b</i ><i/></r>", "<r><i k='1'>a<b>x</b></i><i>b</i ><i/></r>", 1],
    ["<r><i><i k=1></i></i></r>", '<r><i></i><i k="1"></i></r>', 3],
    ["<i><i/></i>", "<i><i/></i>", 0],
    [
      "<r xmlns:p='u'><p:i xmlns:p='v'><p:i p:k='1'/></r>",
      "<r xmlns:p='u'><p:i xmlns:p='v'></p:i><p:i p:k='1'/></r>",
      1,
    ],
    ["<r>a<br >b<br/>c<br></br></r>", "<r>a<br ></br>b<br/>c<br></br></r>", 3],
    ["<!DOCTYPE r [<!ENTITY e '<br>x'>]><r>&e;</r>", "<!DOCTYPE r [<!ENTITY e '<br>x'>]><r><br/>x</r>", 1],
  ])("neverNested and alwaysEmpty mend %s", (xml, mended, count) => {
    const options = { recover: true, neverNested: ["i"], alwaysEmpty: ["br"], onWarning() {} };
    for (const size of [Infinity, 1, 3]) {
      const copy = (more) =>
        x.transformString(xml, [], {
          ...options,
          ...more,
          parser: inPieces(size),
          output: { preserve: true },
        });
      expect([copy({}), warningsOf(copy).length]).toEqual([mended, count]);
      expect(logOf(xml, { ...options, parser, size })).toEqual(logOf(mended));
    }
  });

  test.each([
    ["<r><i/><i>a<i/><g><i/></g></r>", "now contains 2 more", ["neverNested"]],
    ["<r>a<br>b<br>c</r>", "now contains 1 more", ["neverNested", "alwaysEmpty"]],
    ["<r><i/><i>a</r>", "are closed", []],
  ])("without them, the warning for %s says what was taken in", (xml, end, options) => {
    const [{ fault, remedies }] = warningsOf((more) =>
      feed(xml, new x.BaseReceiver(), { ...more, parser, recover: true }),
    );
    expect([fault, remedies.map(({ option }) => option)]).toEqual([expect.stringContaining(end), options]);
  });

  test("they are refused without recover", () => {
    expect(strictError("<r/>", { alwaysEmpty: ["br"] })).toMatchObject({
      code: "bad-option",
      remedies: [{ option: "recover" }],
    });
  });

  // The damaged file, and the same with only its faulty spots changed.
  test.each([
    ["<n >Tea & Co &c</n>", "<n >Tea &amp; Co &amp;c</n>", 2],
    ["<a  u='?x=1&y=2' v='&#49;'/>", "<a  u='?x=1&amp;y=2' v='&#49;'/>", 1],
    ["<p t='&uuml;'>&uuml; &nosuch;</p>", "<p t='&#xFC;'>&#xFC; &amp;nosuch;</p>", 3],
    ["<!DOCTYPE p SYSTEM 'p.dtd'><p>&nbsp;</p>", "<!DOCTYPE p SYSTEM 'p.dtd'><p>&#xA0;</p>", 1],
    ["<a k='<'>1 < 2 <3 x<y, <!x ]]></a>", "<a k='&lt;'>1 &lt; 2 &lt;3 x&lt;y, &lt;!x ]]&gt;</a>", 6],
    ["<m b='&#55357;&#56832;'>&#xD83D;&#xDE00;</m>", "<m b='&#x1F600;'>&#x1F600;</m>", 2],
    ["<m>&#xD83D;&#49;&#xDE00;&#0;&#x110000;</m>", "<m>&#xFFFD;&#49;&#xFFFD;&#xFFFD;&#xFFFD;</m>", 4],
    [
      "<a k='\x01'>\x1b<!--\0--><?p \x02?><![CDATA[\uFFFF]]></a>",
      "<a k='�'>�<!--�--><?p �?><![CDATA[�]]></a>",
      5,
    ],
    ["<a>\uD800</a>", "<a>�</a>", 1],
    ["<?xml version='1.1'?><a>\x85\x80</a>", "<?xml version='1.1'?><a>\x85�</a>", 1],
    [latin1("<a k='\xe9'>\xc3\xa9 \x80\x81</a>"), "<a k='é'>é €\x81</a>", 3],
    [
      utf8("<?xml version='1.0' encoding='UTF-16'?><a>é</a>"),
      "<?xml version='1.0' encoding='UTF-8'?><a>é</a>",
      1,
    ],
    [
      utf8("\uFEFF<?xml version='1.0' encoding='latin1'?><a>é</a>"),
      "\uFEFF<?xml version='1.0' encoding='UTF-8'?><a>é</a>",
      1,
    ],
    ["\r\n <?xml version='1.0'?>\n<a />", "<?xml version='1.0'?>\n<a />", 1],
    [
      latin1("Notice\n<?xml version='1.0' encoding='latin1'?><a>\xc3\xa9</a>"),
      "<?xml version='1.0' encoding='latin1'?><a>Ã©</a>",
      1,
    ],
    ["<!--c--><?xml version='1.0'?><a />", "<!--c--><a />", 1],
    ["x y<a />z <![CDATA[<b/>]]><!--c-->\n", "<a /><!--c-->\n", 3],
    ['<a b=1 c d="2"e=\'3\' b="4" f=/x"/>', '<a b="1" c="" d="2" e=\'3\' f="/x&#x22;"/>', 5],
    ["<a xmlns:p='u' xmlns:q='u' p:k='1' q:k='2' />", "<a xmlns:p='u' xmlns:q='u' p:k='1' />", 1],
    ["<t><p >a<br>b<i>c</p ></t>", "<t><p >a<br>b<i>c</i></br></p ></t>", 1],
    ["<t>a</b>]]</b>></t></t>", "<t>a]]&gt;</t>", 3],
    [
      "<i><dc:by e:k='1' /></i>",
      "<i><dc:by e:k='1' xmlns:e='urn:unbound:e' xmlns:dc='urn:unbound:dc' /></i>",
      2,
    ],
    ["<r><t>1</T ><Ab><c>5</aB></r>", "<r><t>1</t ><Ab><c>5</c></Ab></r>", 2],
    ["<r><c: k='1'><urn:x:1></r>", "<r>&lt;c: k='1'>&lt;urn:x:1></r>", 2],
    ["<T><t>1</T>", "<T><t>1</t></T>", 1],
    ['<r><i id="1><t>a</t></i><i id="2"/></r>', '<r><i id="1"><t>a</t></i><i id="2"/></r>', 1],
    ['<r><i id="1/><i id=""/></r>', '<r><i id="1"/><i id=""/></r>', 1],
    ["<r><i id='1>it's</i></r>", "<r><i id='1'>it's</i></r>", 1],
    ['<r><i id="1 k="x y">a</i></r>', '<r><i id="1" k="x y">a</i></r>', 1],
    ['<r><i id="1>a</i></r>', '<r><i id="1">a</i></r>', 1],
    ['<r t="<b>x</b>"k="2>1"j="3"/>', '<r t="&lt;b>x&lt;/b>" k="2>1" j="3"/>', 4],
    [
      "<r><https://e.org/a> <a@e.org> <urn:x:1></r>",
      "<r>&lt;https://e.org/a> &lt;a@e.org> &lt;urn:x:1></r>",
      3,
    ],
    ["<d><?xml version='1.0'?><!DOCTYPE html [<!-- > -->]><p /><!doctype html></d>", "<d><p /></d>", 3],
    ['<!DOCTYPE\r\na\r\nPUBLIC "-//X//EN"><a/>', "<!DOCTYPE\r\na><a/>", 1],
    [
      "<!DOCTYPE a PUBLIC '-//X//EN' [<!ENTITY e 'E'>]><a>&e;</a>",
      "<!DOCTYPE a [<!ENTITY e 'E'>]><a>&e;</a>",
      1,
    ],
    ["<a><!-- a -- b ---></a>", "<a><!-- a - - b - --></a>", 1],
    [
      "<!DOCTYPE h [\r\n<!ATTLIST h k CDATA 'x'\r\n<!ENTITY e 'E'>\r\n>\r\n]><h>&e;</h>",
      "<!DOCTYPE h [\r\n\r\n<!ENTITY e 'E'>\r\n\r\n]><h>&e;</h>",
      2,
    ],
    ["<!DOCTYPE h [<!ENTITY % p '<!ELEMENT'>%p;]><h />", "<!DOCTYPE h [<!ENTITY % p '<!ELEMENT'>]><h />", 1],
    [
      "<!DOCTYPE h [<!ENTITY e 'a&no;'>]><h>&#49;&e;</h>",
      "<!DOCTYPE h [<!ENTITY e 'a&no;'>]><h>&#49;a&amp;no;</h>",
      1,
    ],
  ])("%j", (xml, mended, count) => {
    const options = { recover: true, onWarning() {} };
    const error = strictError(xml);
    expect(error.remedies.map(({ option }) => option)).toContain("recover");
    for (const size of [Infinity, 1, 3]) {
      const warnings = warningsOf(({ onWarning }) => {
        const output = { preserve: true };
        expect(x.transformString(xml, [], { ...options, parser: inPieces(size), onWarning, output })).toBe(
          mended,
        );
      });
      expect(warnings).toHaveLength(count);
      expect(warnings.map(place)).toContainEqual(place(error));
      expect(logOf(xml, { ...options, parser, size })).toEqual(logOf(mended));
    }
  });

  test("positions after a repair are those of the file", () => {
    const options = { parser, recover: true, positions: true, onWarning() {} };
    expect(logOf("\n<?xml version='1.0'?><a b=é c='&'\nd='1'>&<b/></a>", options)).toEqual([
      "<a @2:22",
      "@b=é @2:25",
      "@c=& @2:29",
      "@d=1 @3:1",
      "text & @3:7",
      "<b @3:8",
      "end",
      "end",
      "close",
    ]);
  });

  test.each([
    ["<r><v>1</v><v>2", "unexpected-end"],
    ["<r k='&>", "unexpected-end"],
    ["<r>a<?xml version='1.0'?><r/>", "bad-declaration"],
    ["plain & text", "no-root"],
    ['{"a": "<?xml version=\'1.0\'?><a/>"}', "not-xml"],
    ["<a><b><c>&</c></b></a>", "limit-exceeded"],
    ["<a/><a/>", "multiple-roots"],
  ])("%j stays an error", (xml, code) => {
    const error = strictError(xml, { recover: true, onWarning() {}, limits: { maxDepth: 2 } });
    expect([error.code, error.message.includes("recover")]).toEqual([code, false]);
  });

  test("a repair goes to ErrorHandler.error", () => {
    const reader = new x.XMLReader({ parser, recover: true });
    const calls = [];
    reader.setErrorHandler({ error: (e) => calls.push(e.cause.code), warning: () => calls.push("warning") });
    reader.parse("<a>&</a>");
    expect(calls).toEqual(["bad-reference"]);
  });

  test("htmlEntities knows HTML's names without a warning, and the error names it", () => {
    expect(x.parseDocument("<p t='&uuml;'>&nbsp;</p>", { parser, htmlEntities: true }).toObject()).toEqual({
      "@t": "ü",
      "#text": "\xa0",
    });
    expect(strictError("<p>&uuml;</p>").message).toContain("htmlEntities");
    expect(strictError("<p>&nosuch;</p>").message).not.toContain("htmlEntities");
  });

  describe("multipleDocuments", () => {
    const options = { parser, multipleDocuments: true };
    const documents = [
      "<?xml version='1.0'?>\n<!DOCTYPE a [<!ENTITY e '1'><!ATTLIST a k CDATA 'd'>]>\n<a>&e;</a><!--c-->\n",
      "<!DOCTYPE a [<!ENTITY e '2'>]><a>&e;</a>",
      "<?xml version='1.1'?><a>&#1;</a>\r\n",
      "\uFEFF<?xml version='1.0' standalone='yes'?><a>\x85</a>",
      "<a >5</a>\n",
    ];
    const all = documents.join("");

    test.each([Infinity, 1, 4])("reads each as it would alone, in chunks of %d", (size) => {
      expect(traceOf(utf8(all), { ...options, size })).toEqual(documents.flatMap((xml) => traceOf(xml)));
      expect(
        x.transformString(utf8(all), [], { ...options, parser: inPieces(size), output: { preserve: true } }),
      ).toBe(all);
    });

    test("a copy has the same documents", () => {
      expect(traceOf(x.transformString(all, [], options), options)).toEqual(traceOf(all, options));
    });

    test("each has its own encoding and its own first element", async () => {
      const bytes = latin1(
        "<?xml version='1.0' encoding='latin1'?><a>\xe9</a><?xml version='1.0'?><a>\xc3\xa9</a>",
      );
      for (const size of [Infinity, 1]) {
        expect(
          (await collect(x.records(cut(bytes, size), "/a[1]", options))).map(({ text }) => text),
        ).toEqual(["é", "é"]);
      }
      const copy = Buffer.concat(
        await collect(x.transform(bytes, [], { ...options, output: { preserve: true } })),
      );
      expect(traceOf(copy, options)).toEqual(traceOf(bytes, options));
    });

    test("a later one does not know an earlier one's entities", () => {
      expect(strictError(`${documents[1]}<a>&e;</a>`, options).code).toBe("undeclared-entity");
    });

    test.each(documents)("without it, a second document is called that: %j", (xml) => {
      expect(strictError(`<a/>${xml}`).message).toMatch(/second document.*multipleDocuments/);
    });
  });
});

test("a second root is not pointed to the option fragment after a DOCTYPE, which that refuses", () => {
  const optionsFor = (xml) => errorOf(() => x.parseDocument(xml)).remedies.map(({ option }) => option);
  expect(optionsFor("<a/><b/>")).toEqual(["multipleDocuments", "fragment"]);
  expect(optionsFor("<!DOCTYPE a><a/><b/>")).toEqual(["multipleDocuments"]);
});
