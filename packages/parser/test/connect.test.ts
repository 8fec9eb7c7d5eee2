import fc from "fast-check";
import { EVENTS, SaxesParser } from "saxes";
import { BaseReceiver, checkEvents, connectSaxes } from "xmlpipe";
import { cut, errorOf, Log, logOf, utf8 } from "../../../test/support";
import { anyDocument, documentWithoutDtd, forAll } from "../../../test/support/documents";

function connected(options, positions = false) {
  const [saxes, log] = [new SaxesParser(options), new Log(positions)];
  connectSaxes(saxes, checkEvents()(log));
  return { saxes, log };
}

describe.each([false, true])("with xmlns %p", (xmlns) => {
  test("a user's parser gives the scanner's events, from bytes cut anywhere", () => {
    forAll([anyDocument], (xml) => {
      const { saxes, log } = connected({ xmlns }, true);
      for (const piece of cut(utf8(xml), 3)) saxes.write(piece);
      saxes.close();
      expect(log.events).toEqual(logOf(xml, { positions: true }));
    });
  });

  test("a fault is an XmlError under the parser's file name, and the receiver is not closed", () => {
    const { saxes, log } = connected({ xmlns, fileName: "f.xml" });
    expect(errorOf(() => saxes.write("<a>\n<p:b/></a>").close())).toMatchObject({
      code: "unbound-prefix",
      systemId: "f.xml",
      line: 2,
      column: 1,
    });
    expect(log.events).toEqual(["<a", "text \n"]);
  });

  test("a prefix that the DTD declares is read, though saxes alone would refuse it", () => {
    const { saxes, log } = connected({ xmlns });
    saxes.write('<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA "urn:1">]><p:a/>').close();
    expect(log.events.slice(1)).toEqual(["<{urn:1}p:a", "xmlns p=urn:1", "end", "close"]);
  });
});

test("the parser's own handlers, entities, namespaces and fragment option keep working", () => {
  const { saxes, log } = connected({ xmlns: true, fragment: true, additionalNamespaces: { p: "urn:1" } });
  const seen = [];
  saxes.on("opentag", (tag) => seen.push(tag.attributes.k?.value));
  saxes.on("end", () => seen.push("end"));
  saxes.ENTITIES.e = "E";
  saxes.write('<p:a k="1">&e;</p:a><b/>').close();
  expect(log.events).toEqual(["<{urn:1}p:a", "xmlns p=urn:1", "@k=1", "text E", "end", "<b", "end", "close"]);
  expect(seen).toEqual(["1", undefined, "end"]);
});

test("it is an error if the user's own handlers would miss part of a document", () => {
  const { saxes, log } = connected({ xmlns: true });
  saxes.on("text", () => {});
  saxes.write('<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA "urn:1">]><p:a>x</p:a>');
  expect(errorOf(() => saxes.close())).toMatchObject({ code: "saxes-refused", column: 54 });
  expect(log.events).not.toContain("close");
});

test("a parser that is in use is refused", () => {
  for (const saxes of [connected({}).saxes, new SaxesParser().write("<a>")]) {
    expect(errorOf(() => connectSaxes(saxes, new BaseReceiver())).code).toBe("bad-option");
  }
});

describe("a connected parser is like a plain one:", () => {
  const event = fc.constantFrom(...EVENTS);
  /** What the handler of one event does each time that it is called, in turn. */
  const actions = fc.array(fc.tuple(fc.constantFrom("on", "on", "off", "fail", "nothing"), event), {
    minLength: 1,
    maxLength: 4,
  });
  const options = fc.record(
    { xmlns: fc.boolean(), defaultXMLVersion: fc.constantFrom("1.0", "1.1"), forceXMLVersion: fc.boolean() },
    { requiredKeys: ["defaultXMLVersion"] },
  );

  function hear(saxes, pieces, first, script) {
    const heard = [];
    const calls = {};
    const handlerFor = (name) => (argument) => {
      const said = argument instanceof Error ? argument.message : JSON.stringify(argument);
      heard.push([name, said, saxes.line, saxes.column, saxes.position]);
      const list = script[EVENTS.indexOf(name)];
      const [action, other] = list[(calls[name] = (calls[name] ?? 0) + 1) % list.length];
      if (action === "on") saxes.on(other, handlerFor(other));
      if (action === "off") saxes.off(other);
      if (action === "fail" && name !== "error") saxes.fail(`from ${name}`);
    };
    for (const name of first) saxes.on(name, handlerFor(name));
    try {
      for (const piece of pieces) saxes.write(piece);
      saxes.close();
    } catch (error) {
      heard.push(["thrown", error.message]);
    }
    return heard;
  }

  test("random handlers hear the same, and the receiver gets the whole document", () => {
    const script = fc.array(actions, { minLength: EVENTS.length, maxLength: EVENTS.length });
    const start = fc.constantFrom("", "", "\uFEFF");
    forAll(
      [start, documentWithoutDtd, options, fc.subarray([...EVENTS]), script, fc.constantFrom(1, 7, Infinity)],
      (start, xml, options, first, script, size) => {
        const pieces = cut(start + xml, size);
        const [{ saxes, log }, quiet] = [connected(options), connected(options)];
        const heard = hear(saxes, pieces, first, script);
        expect(heard).toEqual(hear(new SaxesParser(options), pieces, first, script));
        quiet.saxes.write(xml).close();
        const [last, message] = heard.at(-1) ?? [];
        if (last !== "thrown" || /from (end|ready)$/.test(message))
          expect(log.events).toEqual(quiet.log.events);
        else expect(log.events).not.toContain("close");
      },
      600,
    );
  });

  test("a handler that is set late does not displace the receiver", () => {
    const { saxes, log } = connected({});
    const texts = [];
    saxes.on("opentag", () => saxes.on("text", (text) => texts.push(text)));
    saxes.write("<a>1<b>2</b>3</a>").close();
    expect([texts, log.events]).toEqual([["1", "2", "3"], logOf("<a>1<b>2</b>3</a>")]);
  });

  test("a late error handler does not let bad XML through", () => {
    const { saxes } = connected({});
    saxes.write("<a>").on("error", () => {});
    expect(errorOf(() => saxes.write("& </a>").close()).code).toBe("bad-reference");
  });

  test("fail keeps its message", () => {
    const { saxes } = connected({});
    saxes.on("opentag", () => saxes.fail("mine"));
    expect(errorOf(() => saxes.write("<a></a>")).message).toBe("1:3: mine");
  });

  test.each(["<a><b>", '<?xml version="1.0"?><a>x', " \n<a>"])("its position after %p is the same", (xml) => {
    const place = ({ line, column, position }) => [line, column, position];
    expect(place(connected({}).saxes.write(xml))).toEqual(place(new SaxesParser().write(xml)));
  });

  test.each([
    ["after a long token", `<a><!--${"x".repeat(600_000)}-->&e;</a>`, "text E"],
    ["after the scanner has taken over", `<a><!--${"x".repeat(9_000_000)}-->&e;</a>`, "text E"],
    ["beside an entity of the DTD", '<!DOCTYPE a [<!ENTITY d "D">]><a k="&d;&e;"/>', "@k=DE"],
    ["inside an entity of the DTD", '<!DOCTYPE a [<!ENTITY d "D&e;">]><a>&d;</a>', "text DE"],
  ])("ENTITIES is known %s", (_, xml, event) => {
    const { saxes, log } = connected({});
    saxes.ENTITIES = { e: "E" };
    saxes.write(xml).close();
    expect(log.events.at(-3)).toBe(event);
  });

  test("a handler that is set after a long token hears the rest, or the run fails", () => {
    const run = (length) => {
      const [{ saxes }, names] = [connected({}), []];
      saxes.write(`<a>${"x".repeat(length)}`).on("opentag", ({ name }) => names.push(name));
      saxes.write("<b/></a>").close();
      return names;
    };
    expect(run(600_000)).toEqual(["b"]);
    expect(errorOf(() => run(9_000_000)).code).toBe("saxes-refused");
  });

  test.each([
    [{ defaultXMLVersion: "1.1" }, "", "text \n\x01"],
    [{ defaultXMLVersion: "1.1", forceXMLVersion: true }, '<?xml version="1.0"?>', "text \n\x01"],
    [{ defaultXMLVersion: "1.1" }, '<?xml version="1.0"?>', "forbidden-character"],
    [{ defaultXMLVersion: "1.0", forceXMLVersion: true }, '<?xml version="1.1"?>', "forbidden-character"],
  ])("%p applies to %p and to its entities", (options, declaration, expected) => {
    const { saxes, log } = connected(options);
    const read = () => saxes.write(`${declaration}<!DOCTYPE a [<!ENTITY e "&#1;">]><a>\x85&e;</a>`).close();
    expect(expected.startsWith("text") ? (read(), log.events[2]) : errorOf(read).code).toBe(expected);
  });
});

test.each([
  ["<a>x</a>", {}],
  ["<a>x & y</a>", { recover: true, onWarning() {} }],
])("the end handler finds the receiver closed after %s", (xml, options) => {
  const [saxes, log, seen] = [new SaxesParser(), new Log(), []];
  connectSaxes(saxes, log, options);
  saxes.on("end", () => seen.push(log.events.at(-1), saxes.closed));
  saxes.on("ready", () => seen.push("ready"));
  saxes.write(xml).close();
  expect(seen).toEqual(["close", true, "ready"]);
});

test.each(["before", "after"])("a fail that is overridden %s connecting hears only its own calls", (when) => {
  const [saxes, fail] = [new SaxesParser(), jest.fn()];
  if (when === "before") saxes.fail = fail;
  connectSaxes(saxes, new BaseReceiver());
  if (when === "after") saxes.fail = fail;
  saxes.on("opentag", () => saxes.fail("mine"));
  expect(errorOf(() => saxes.write('<r><a x="1<2"/></r>').close()).code).toBe("bad-markup");
  expect(fail.mock.calls).toEqual([["mine"]]);
});

test("a parser of an older saxes is told which is needed", () => {
  const old = { write() {}, close() {}, fail() {}, position: 0 };
  expect(errorOf(() => connectSaxes(old, new BaseReceiver())).message).toContain("saxes 5 or later");
});

function heard(xml, event, options = {}, saxesOptions = {}) {
  const [saxes, all] = [new SaxesParser(saxesOptions), []];
  connectSaxes(saxes, checkEvents()(new BaseReceiver()), options);
  saxes.on(event, (argument) => all.push(argument));
  for (const piece of cut(xml, 7)) saxes.write(piece);
  saxes.close();
  return all;
}

describe("a handler hears", () => {
  const DTD = `<!DOCTYPE a [<!ENTITY no ""><!ENTITY n "urn:&#38;#x6e;&no;"><!ENTITY t "1&#9;&lt;&n;">
    <!ENTITY x SYSTEM "x"><!ENTITY m "&t;<b/>">]>`;
  const options = { htmlEntities: true, entities: { s: "<&t;" }, resolveEntity: () => "X&n;" };

  test.each([
    ["caf&eacute;&s;", ["café<&t;"]],
    ["(&t;|&x;)", ["(1\t<urn:n|Xurn:n)"]],
    ["&no;", []],
  ])("the text %s", (text, expected) => {
    expect(heard(`${DTD}<a>${text}</a>`, "text", options)).toEqual(expected);
  });

  test("values and namespaces", () => {
    const [tag] = heard(`${DTD}<a xmlns="&n;" k="&t;&eacute;&no;"/>`, "opentag", options, { xmlns: true });
    expect([tag.uri, tag.attributes.k.value]).toEqual(["urn:n", "1 <urn:né"]);
  });

  test("a marker for markup, with one warning", () => {
    const onWarning = jest.fn();
    expect(heard(`${DTD}<a>&m;.&m;</a>`, "text", { onWarning })).toEqual(["\uFFFF.\uFFFF"]);
    expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: "saxes-refused", line: 2 })]]);
  });

  test.each(['<a k="&e9;"/>', "<a>&e9;</a>"])("nothing of an entity bomb in %s", (root) => {
    const laughs = Array.from({ length: 9 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`);
    const xml = `<!DOCTYPE a [<!ENTITY e0 "${"ha".repeat(500)}">${laughs.join("")}]>${root}`;
    expect(errorOf(() => heard(xml, "text")).code).toBe("limit-exceeded");
  });

  test("nothing of an entity that refers to itself", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "&e;&e;">]><a k="&e;"/>';
    expect(errorOf(() => heard(xml, "attribute")).code).toBe("recursive-entity");
  });
});

describe("beside a handler,", () => {
  test.each(["", "\uFEFF", '<?xml version="1.0"\n?>'])("the option fragment works after %p", (start) => {
    const [saxes, log, texts] = [new SaxesParser(), new Log(true), []];
    saxes.ENTITIES.e = "E";
    connectSaxes(saxes, log, { fragment: true });
    saxes.on("text", (text) => texts.push(text));
    const xml = `${start} x<a k="1"/>\n<b>y</b>&e;`;
    saxes.write(xml).close();
    expect(texts).toEqual([" x", "\n", "y", "E"]);
    expect(log.events).toEqual(logOf(xml, { fragment: true, positions: true, entities: { e: "E" } }));
  });

  test.each([
    ["recover", "<a>x & y"],
    ["recover", "<a><b></a>"],
    ["multipleDocuments", "<a/><b>"],
    ["multipleDocuments", '<a/><?xml version="1.0"?>'],
  ])("%s is refused by name as soon as %s needs it", (option, xml) => {
    const options = { [option]: true, onWarning() {} };
    const saxes = new SaxesParser();
    connectSaxes(saxes, new BaseReceiver(), options);
    saxes.on("text", () => {});
    expect(errorOf(() => saxes.write(xml))).toMatchObject({
      code: "saxes-refused",
      message: expect.stringContaining(`the option ${option}`),
    });
    expect(heard("<a>sound</a>", "text", options)).toEqual(["sound"]);
  });
});

test("a SaxesParser can still be connected after its options were refused", () => {
  const [saxes, log] = [new SaxesParser(), new Log()];
  expect(() => connectSaxes(saxes, log, { neverNested: ["a"] })).toThrow("recover");
  expect(() => connectSaxes(saxes, log)).not.toThrow();
});
