import { BaseReceiver, Configuration, parse, parseStream } from "xmlpipe";
import documents from "../../../test/fixtures/documents.json";
import { cut, errorOf, feed, Log, logOf, PARSERS, textOf, traceOf, utf8 } from "../../../test/support";

describe.each(PARSERS)("%s", (_, parser) => {
  describe.each([1, 2, 3, 7, Infinity])("in chunks of %d", (size) => {
    test.each(documents)("$name", ({ text, hex, trace }) => {
      const run = () => traceOf(hex ? Buffer.from(hex, "hex") : utf8(text), { parser, size });
      if (trace) expect(run()).toEqual(trace);
      else expect(errorOf(run)).toMatchObject({ name: "XmlError", line: expect.any(Number) });
    });

    test("each construct has the position of its start, in UTF-16 units", () => {
      const xml =
        '<?xml version="1.0"?> <!DOCTYPE a [\r\n<!ENTITY e "<i/>">]>\n<a é="🌲" k="1\r\n2"\n\tj=\'\'>名\n <!--c--><?p d?><![CDATA[x]]>&e;t<b/></a>';
      const positions = (input) =>
        logOf(input, { parser, size, positions: true }).flatMap(
          (event) => /@(\d+:\d+)$/.exec(event)?.[1] ?? [],
        );
      const expected = [
        "1:23",
        "3:1",
        "3:4",
        "3:11",
        "5:2",
        "5:7",
        "6:2",
        "6:10",
        "6:17",
        "6:30",
        "6:33",
        "6:34",
      ];
      expect([positions(xml), positions(utf8(xml))]).toEqual([expected, expected]);
    });

    test.each(["\n", "\r\n", "\r"])("the line end %j is a line feed everywhere", (end) => {
      const xml =
        '<!DOCTYPE a [<!ENTITY e "1\n2"><!ATTLIST a d CDATA "1\n2">]>\n<a k="1\n2">\n\n&e;<!--\n--><?p 1\n?><![CDATA[\n\n]]></a>\n';
      expect(logOf(utf8(xml.replaceAll("\n", end)), { parser, size, positions: true })).toEqual(
        logOf(xml, { positions: true }),
      );
    });
  });

  test("without namespaces a name is one local name", () => {
    expect(logOf('<p:a xmlns="urn:1" a:b:c="1"/>', { parser, namespaces: false })).toEqual([
      "<p:a",
      "@xmlns=urn:1",
      "@a:b:c=1",
      "end",
      "close",
    ]);
  });

  test("a fragment may have text and several elements, or nothing", () => {
    expect(logOf('<?xml version="1.0"?> x<a/><b/><![CDATA[y]]>z', { parser, fragment: true })).toEqual([
      "text  x",
      "<a",
      "end",
      "<b",
      "end",
      "cdata y",
      "text z",
      "close",
    ]);
    expect(logOf("", { parser, fragment: true })).toEqual(["close"]);
    expect(errorOf(() => logOf("]]>", { parser, fragment: true })).code).toBe("bad-markup");
  });

  test("each form of reference gives its character, in text and in values", () => {
    const references = "&lt;&gt;&amp;&quot;&apos;&#9;&#xA;&#233;&#xfFfD;&#x1F332;&#0000065;";
    for (const times of [1, 2000]) {
      const [text, characters] = [references, "<>&\"'\t\né\uFFFD🌲A"].map((part) => part.repeat(times));
      expect(
        logOf(`<a k="${text}" j="${"&lt;é".repeat(10 * times)}">${text}</a>`, { parser }).slice(1, 4),
      ).toEqual([`@k=${characters}`, `@j=${"<é".repeat(10 * times)}`, `text ${characters}`]);
    }
  });

  test.each(["&#;", "&#x;", "&#X41;", "&#4a;", "&#xg1;", "&#x@1;", "&#xD800;", "&#xFFFE;", "&quot", "&Lt;"])(
    "%s is no reference",
    (bad) => {
      for (const xml of [`<a>${bad}</a>`, `<a k="${bad}"/>`])
        expect(errorOf(() => logOf(xml, { parser })).name).toBe("XmlError");
    },
  );

  test("a namespace name keeps its spaces", () => {
    expect(logOf('<a xmlns=" u "/>', { parser })[0]).toBe("<{ u }a");
  });

  test("an element whose end tag is wrong is not ended, and the receiver is not closed", () => {
    const log = new Log();
    errorOf(() => feed("<a><b>x</bb></a>", log, { parser }));
    expect(log.events).toEqual(["<a", "<b", "text x"]);
  });

  test("after a failure or the end, it refuses input", () => {
    const [failed, ended] = [parser(new BaseReceiver()), parser(new BaseReceiver())];
    errorOf(() => failed.write("<a></b>"));
    ended.write("<a/>");
    ended.end();
    expect(
      [() => failed.write("</a>"), () => failed.end(), () => ended.write(" ")].map(
        (step) => errorOf(step).code,
      ),
    ).toEqual(Array(3).fill("parser-closed"));
  });

  test("a tag is reported as soon as it is whole, however long", () => {
    const log = new Log();
    const instance = parser(log);
    for (const piece of cut(utf8(`<a><b k="${"x>".repeat(500)}"/>`), 3)) instance.write(piece);
    expect(log.events.at(-1)).toBe("end");
  });

  test("the caller may reuse its buffer, and mix strings with bytes", () => {
    const log = new Log();
    const instance = parser(log);
    const buffer = Buffer.alloc(1);
    for (const byte of utf8("<a>é🌲")) instance.write(buffer.fill(byte));
    instance.write("\uFEFF</a>");
    expect(log.events).toEqual(["<a", "text é🌲\uFEFF", "end"]);
  });

  test("runs that share a configuration share codes", () => {
    const configuration = new Configuration();
    const receiver = new BaseReceiver();
    receiver.startElement = jest.fn();
    for (const xml of ["<a/>", "<b><a/></b>"]) parse(xml, receiver, { parser, configuration });
    const [first, other, second] = receiver.startElement.mock.calls.map(([code]) => code);
    expect([second, other]).toEqual([first, first + 1]);
  });

  test("duplicates are still found after more names than the name cache holds", () => {
    const many = Array.from({ length: 45_000 }, (_, i) => `<n${i} k="1" j="2"/>`).join("");
    expect(
      errorOf(() => parse(`<a>${many}<n1 k="1" j="2" k="3"/></a>`, new BaseReceiver(), { parser })).code,
    ).toBe("duplicate-attribute");
  });

  test.each([
    ["a string", () => "<a>é</a>"],
    ["an array", () => cut(utf8("<a>é</a>"), 1)],
    [
      "an async generator",
      async function* () {
        yield* ["<a>", "", utf8("é</a>")];
      },
    ],
    ["a web stream", () => new Blob(["<a>é</a>"]).stream()],
  ])("parseStream reads %s", async (_, source) => {
    const log = new Log();
    await parseStream(source(), log, { parser });
    expect(log.events).toEqual(["<a", "text é", "end", "close"]);
  });
});

test("the scanner passes long text and CDATA on in pieces", () => {
  const long = "x🌲".repeat(50_000);
  expect(textOf(`<a>${long}<![CDATA[${long}]]></a>`, { limits: { maxTokenLength: 10 } })).toBe(long + long);
});

test.each([[null], [42], [[{}]], [Promise.resolve("<a/>")]])("the source %p is refused", async (source) => {
  await expect(parseStream(source, new BaseReceiver())).rejects.toMatchObject({ code: "bad-input" });
});
