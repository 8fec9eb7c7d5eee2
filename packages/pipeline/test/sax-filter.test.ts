import * as x from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";
import { collect } from "../../../test/support";

const { XMLFilterImpl } = x;
const filterOf = (methods, parent = null) => Object.assign(new XMLFilterImpl(parent), methods);
const { prototype: base } = XMLFilterImpl;
const shout = (parent = null) =>
  filterOf(
    {
      characters(text) {
        base.characters.call(this, text.toUpperCase());
      },
    },
    parent,
  );
const strict = {
  onWarning: (warning) => {
    throw warning;
  },
};
const run = (xml, filter, output = {}) =>
  x.transformString(xml, [x.saxFilter(filter), x.checkEvents()], { output, ...strict });
const preserving = (xml, filter) => run(xml, filter, { preserve: true });

/** Drops the elements with a name, and all that is in them. */
class Dropper extends XMLFilterImpl {
  depth = 0;
  constructor(readonly name) {
    super();
  }
  startElement(uri, local, qName, attributes) {
    if (this.depth > 0 || local === this.name) this.depth++;
    else super.startElement(uri, local, qName, attributes);
  }
  endElement(uri, local, qName) {
    if (this.depth > 0) this.depth--;
    else super.endElement(uri, local, qName);
  }
  characters(text) {
    if (this.depth === 0) super.characters(text);
  }
}

/** Holds each `i` until its end, and drops it if its text has an x. */
class RecordHolder extends XMLFilterImpl {
  calls = null;
  text = "";
  hold(call) {
    if (this.calls === null) call();
    else this.calls.push(call);
  }
  startElement(uri, local, qName, attributes) {
    const copy = new x.AttributesImpl(attributes);
    if (local === "i") [this.calls, this.text] = [[], ""];
    this.hold(() => super.startElement(uri, local, qName, copy));
  }
  characters(text) {
    this.text += text;
    this.hold(() => super.characters(text));
  }
  endElement(uri, local, qName) {
    this.hold(() => super.endElement(uri, local, qName));
    if (local !== "i") return;
    if (!this.text.includes("x")) for (const call of this.calls) call();
    this.calls = null;
  }
}

describe("under preserve, a SAX filter keeps the bytes of what it passes on", () => {
  test("when it changes text", () => {
    expect(preserving("<r  k='&#49;'>\r\n <a >x</a><!--c--><b />\r\n</r>", shout())).toBe(
      "<r  k='&#49;'>\r\n <a >X</a><!--c--><b />\r\n</r>",
    );
  });

  test("when it changes one attribute in a copy of the list", () => {
    const filter = filterOf({
      startElement(uri, local, qName, attributes) {
        const copy = new x.AttributesImpl(attributes);
        copy.setValue(copy.getIndex("k"), "new");
        base.startElement.call(this, uri, local, qName, copy);
      },
    });
    const dtd = "<!DOCTYPE a [<!ATTLIST a d CDATA '0' k CDATA '1'>]>";
    expect(preserving(`${dtd}<a j = '&#49;'\n k='2' ><a /></a>`, filter)).toBe(
      `${dtd}<a j = '&#49;'\n k='new' ><a k = 'new' /></a>`,
    );
  });

  test("when it renames an element", () => {
    const rename = (name) => (name === "b" ? "c" : name);
    const filter = filterOf({
      startElement(uri, local, qName, attributes) {
        base.startElement.call(this, uri, rename(local), rename(qName), attributes);
      },
    });
    expect(preserving("<r>\n  <b  k='1'>&#49;</b>\n  <b>2</b>\n</r>", filter)).toBe(
      "<r>\n  <c  k='1'>&#49;</c>\n  <c>2</c>\n</r>",
    );
  });

  test("when it adds a wrapper", () => {
    const filter = filterOf({
      startElement(uri, local, qName, attributes) {
        if (local === "b") base.startElement.call(this, "", "w", "w", new x.AttributesImpl());
        base.startElement.call(this, uri, local, qName, attributes);
      },
      endElement(uri, local, qName) {
        base.endElement.call(this, uri, local, qName);
        if (local === "b") base.endElement.call(this, "", "w", "w");
      },
    });
    expect(preserving("<r><b  k='1' /></r>", filter)).toBe("<r><w><b  k='1' /></w></r>");
  });

  test("when it holds whole records, and drops some", () => {
    const [dropped, kept] = ["<i><n>x</n><n k='1'/></i>", "<i ><n >&#49;</n ><n  k='1' /><n k=\"1\"/></i>"];
    expect(preserving(`<r>${dropped}${kept}${dropped}${kept}</r>`, new RecordHolder())).toBe(
      `<r>${kept}${kept}</r>`,
    );
  });

  test("after it has dropped more tags than are remembered", () => {
    expect(preserving(`<r>${"<i>x</i>".repeat(20_000)}<i  k='1'/></r>`, new RecordHolder())).toBe(
      "<r><i  k='1'/></r>",
    );
  });
});

test("a dropped element leaves neither its declarations nor an empty CDATA section", () => {
  expect(run('<r><d xmlns:p="u"><![CDATA[x]]></d><e><![CDATA[]]></e></r>', new Dropper("d"))).toBe(
    "<r><e><![CDATA[]]></e></r>",
  );
});

test("a filter's parents that are filters run first", () => {
  const second = filterOf(
    {
      characters(text) {
        base.characters.call(this, `${text}b`);
      },
    },
    shout(new x.XMLReader()),
  );
  expect(run("<r>a</r>", second)).toBe("<r>Ab</r>");
});

test("the reader's feature namespace-prefixes counts", () => {
  const names = [];
  const filter = filterOf(
    {
      startElement(uri, local, qName, attributes) {
        names.push(attributes.getQName(0));
        base.startElement.call(this, uri, local, qName, attributes);
      },
    },
    new x.XMLReader(),
  );
  filter.setFeature("namespace-prefixes", true);
  expect([run('<r xmlns:p="u" p:k="1"/>', filter), names]).toEqual(['<r xmlns:p="u" p:k="1"/>', ["xmlns:p"]]);
});

test("a filter gets comments if it has the method, or registers for them as in Java", () => {
  const own = filterOf({
    comment(text) {
      this.getContentHandler().comment(`${text}!`);
    },
  });
  class Registering extends XMLFilterImpl {
    setProperty(name, next) {
      super.setProperty(
        name,
        name.endsWith("lexical-handler") ? { comment: (text) => next.comment(`${text}?`) } : next,
      );
    }
  }
  expect([own, new Registering()].map((filter) => run("<r><!--c--></r>", filter))).toEqual([
    "<r><!--c!--></r>",
    "<r><!--c?--></r>",
  ]);
});

test("a filter may write from startDocument and endDocument, and need not pass them on", () => {
  const filter = filterOf({
    setDocumentLocator() {},
    startDocument() {
      this.processingInstruction("first", "1");
    },
    endDocument() {
      this.processingInstruction("last", "2");
    },
  });
  const output = x.transformString(
    '<?xml version="1.1"?><a>&#1;</a><b/>',
    [x.saxFilter(filter), x.checkEvents()],
    { multipleDocuments: true },
  );
  expect(output.replace(/\n|<\?xml version="1.1".*?>/g, "")).toBe(
    "<?first 1?><a>&#1;</a><?last 2?><?first 1?><b/><?last 2?>",
  );
});

test("a DOCTYPE goes with its comments if the filter drops it, and is written anew if the filter changes it", () => {
  const xml = '<!DOCTYPE a [<!--c--><!ENTITY e "1"><?p d?>]><a>&e;</a>';
  expect(run(xml, filterOf({ startDTD() {} }))).toBe("<a>1</a>");
  expect(run(xml, filterOf({ processingInstruction() {} }))).toBe(
    '<!DOCTYPE a [\n<!--c-->\n<!ENTITY e "1">\n]>\n<a>1</a>',
  );
});

test("names that were read without namespaces stay as they are", () => {
  const xml = '<p:a xmlns="u" q:k="1"><b/></p:a>';
  const root = x.parseDocument(xml, { namespaces: false, stages: [x.saxFilter(new XMLFilterImpl())] });
  expect([root.attributes, root.uri]).toEqual([{ xmlns: "u", "q:k": "1" }, ""]);
});

test("an entity ends in the element that it started in, even if the filter holds tags", () => {
  const xml = '<!DOCTYPE r [<!ENTITY e "1"><!ENTITY i "<i>2</i>">]><r><i>&e;</i>&i;</r>';
  expect(x.parseDocument(xml, { stages: [x.saxFilter(new RecordHolder()), x.checkEvents()] }).toXml()).toBe(
    "<r><i>1</i><i>2</i></r>",
  );
});

test("one filter serves one run after another, also after a failure", () => {
  const stage = x.saxFilter(shout());
  expect(() => x.transformString("<a><b>", [stage])).toThrow("b");
  expect(x.transformString("<a>x</a>", [stage])).toBe("<a>X</a>");
});

test("what is no filter is refused", () => {
  expect(() => x.saxFilter({})).toThrow("XMLFilterImpl");
});

describe.each([
  ["saxFilter", () => x.saxFilter(new XMLFilterImpl())],
  ["a proxy and a handler", () => (next) => new x.ContentHandlerProxy(new x.ReceivingContentHandler(next))],
  [
    "the same with a filter that keeps the locator to itself",
    () => (next) => {
      const filter = filterOf({ setDocumentLocator() {} });
      filter.setContentHandler(new x.ReceivingContentHandler(next));
      return new x.ContentHandlerProxy(filter);
    },
  ],
])("behind %s, the run is the same:", (_, trip) => {
  test("its limits", async () => {
    const options = { stages: [trip()], limits: { maxRecordLength: 100 } };
    await expect(collect(x.records(`<a><b>${"x".repeat(500)}</b></a>`, "b", options))).rejects.toMatchObject({
      code: "limit-exceeded",
    });
  });

  test("its warnings, with their places", () => {
    const options = { systemId: "in.xml", ...strict };
    expect(() => x.transformString("<a>\n <b><c/></b></a>", [trip(), x.setValue("b", "x")], options)).toThrow(
      /^in.xml:2:/,
    );
  });

  test("its waiting", async () => {
    const chunks = await collect(
      x.transform("<a><b/></a>", [trip(), x.update("b", async (b) => void (b.text = "1"))]),
    );
    expect(Buffer.concat(chunks).toString()).toBe("<a><b>1</b></a>");
  });

  test("its bytes, in several documents", () => {
    const xml = "<?xml version='1.0'?>\n<a  k='1'>&#49;<b /></a>\n<?xml version='1.0'?>\n<c ></c>";
    expect(x.transformString(xml, [trip()], { multipleDocuments: true, output: { preserve: true } })).toBe(
      xml,
    );
  });
});

test("a validator behind a round trip gives the verdict that it gives alone", () => {
  const faultsBehind = (...stages) => {
    const faults = [];
    const validator = validateDtd({ onError: ({ message }) => faults.push(message) });
    const options = { resolveEntity: () => "<!ELEMENT a ANY><!ELEMENT a EMPTY>" };
    x.parse(
      '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>',
      x.chain([...stages, validator], new x.BaseReceiver()),
      options,
    );
    return faults;
  };
  const byHand = (next) => new x.ContentHandlerProxy(new x.ReceivingContentHandler(next));
  expect(faultsBehind()).toHaveLength(2);
  for (const trip of [byHand, x.saxFilter(new XMLFilterImpl())])
    expect(faultsBehind(trip)).toEqual(faultsBehind());
});

test("a handler with onWarning has a run of its own, and a round trip by hand adds no XML declaration", () => {
  const codes = [];
  const own = (next) =>
    new x.ContentHandlerProxy(
      new x.ReceivingContentHandler(next, { onWarning: ({ code }) => codes.push(code) }),
    );
  const joined = (next) => new x.ContentHandlerProxy(new x.ReceivingContentHandler(next));
  x.transformString("<b><c/></b>", [own, x.setValue("b", "x")], strict);
  expect([codes, x.transformString('<?xml version="1.0"?><a/>', [joined])]).toEqual([
    ["replaced-by-text"],
    "<a/>",
  ]);
});

test("a filter that two runs or two stages use at a time is an error, and no data changes hands", async () => {
  const stages = [x.saxFilter(new XMLFilterImpl())];
  const first = x.records(["<r><i>a1</i>", "<i>a2</i></r>"], "i", { stages })[Symbol.asyncIterator]();
  const second = x.records(["<r><i>b1</i>", "<i>b2</i></r>"], "i", { stages })[Symbol.asyncIterator]();
  const texts = [(await first.next()).value.text, (await second.next()).value.text];
  await expect(first.next()).rejects.toThrow("used by two stages or runs");
  expect([...texts, (await second.next()).value.text]).toEqual(["a1", "b1", "b2"]);
  expect(() => x.transformString("<a/>", [...stages, ...stages])).toThrow("used by two stages or runs");
});

test("comments go through each filter in turn, and the reader keeps its own lexical handler", () => {
  const [reader, heard] = [new x.XMLReader(), []];
  reader.setProperty("lexical-handler", { comment: (text) => heard.push(text) });
  const adding = (mark, parent) =>
    filterOf(
      {
        comment(text) {
          this.getProperty("lexical-handler").comment(text + mark);
        },
      },
      parent,
    );
  const stages = [x.saxFilter(adding("2", adding("1", reader))), x.saxFilter(adding("3", reader))];
  expect(x.transformString("<a><!--c--></a>", stages)).toBe("<a><!--c123--></a>");
  reader.parse("<a><!--own--></a>");
  expect(heard).toEqual(["own"]);
});

test("a filter can make the run wait, in a chain or over a reader", async () => {
  const waiting = (parent) =>
    filterOf(
      {
        endDocument() {
          this.waitFor(Promise.reject(new Error("late")));
        },
      },
      parent,
    );
  await expect(collect(x.transform("<a/>", [x.saxFilter(waiting(null))]))).rejects.toThrow("late");
  await expect(waiting(new x.XMLReader()).parseStream("<a/>")).rejects.toThrow("late");
});

test("text that a filter has held keeps its references and its CDATA", () => {
  const kept = "<i><a  k='1'>&#65;</a>&#66;<b><![CDATA[<]]></b>&#66;</i>";
  expect(preserving(`<r><i>x</i>${kept}</r>`, new RecordHolder())).toBe(`<r>${kept}</r>`);
  expect(run("<i><![CDATA[<]]><b/></i>", new RecordHolder())).toBe("<i><![CDATA[<]]><b/></i>");
});

test("a name that a filter gives no URI loses its prefix", () => {
  const filter = filterOf({
    startPrefixMapping() {},
    startElement(_uri, local, qName, attributes) {
      base.startElement.call(this, "", local, qName, attributes);
    },
  });
  expect(run("<p:c xmlns:p='u'><p:d/></p:c>", filter)).toBe("<c><d/></c>");
});

test("an xmlns attribute that contradicts the name's URI gets a warning", () => {
  const filter = filterOf({
    startElement(uri, local, qName) {
      const attributes = new x.AttributesImpl();
      attributes.addAttribute("", "xmlns", "xmlns", "CDATA", "urn:n");
      base.startElement.call(this, uri, local, qName, attributes);
    },
  });
  expect(() => run("<r/>", filter)).toThrow('xmlns="urn:n" is left out');
});
