import { createRequire } from "node:module";
import sax from "sax";
import { chain, insert, parse, SaxesProxy, SaxJsProxy, setValue, xml } from "xmlpipe";
import { feed } from "../../../test/support";

const { SaxesParser } = createRequire(require.resolve("../../parser/package.json"))("saxes");

const XML = `<!DOCTYPE a SYSTEM "a.dtd" [<!ELEMENT a ANY>]><?go now?><a xmlns="urn:1" xmlns:p="urn:2" k="&lt;1" p:j="2">one &amp; two<!--c--><p:b xmlns:p="urn:3" xml:lang="fi"/><c></c><![CDATA[<x>]]><![CDATA[]]>end</a>`;
const SHARED = [
  "doctype",
  "processinginstruction",
  "opentagstart",
  "attribute",
  "opentag",
  "text",
  "comment",
  "cdata",
  "closetag",
  "end",
];

/** One handler for the real package and for the bridge. It notes each argument at once, inherited bindings too. */
function handler(events) {
  const log = [];
  const inherited = (key, value) => (key === "ns" ? { ...value, default: value[""], xml: value.xml } : value);
  const methods = events.map((event) => [
    `on${event}`,
    (argument) => log.push([event, JSON.parse(JSON.stringify(argument ?? null, inherited))]),
  ]);
  return { log, ...Object.fromEntries(methods) };
}

describe.each([false, true])("with xmlns %p", (xmlns) => {
  test("a handler for sax gets what sax gives it", () => {
    const [real, ours] = [0, 1].map(() =>
      handler([...SHARED, "opencdata", "closecdata", "opennamespace", "closenamespace"]),
    );
    Object.assign(sax.parser(true, { xmlns }), real).write(XML).close();
    feed(XML, new SaxJsProxy(ours, { xmlns }), { size: 3 });
    expect(ours.log).toEqual(real.log);
  });

  test("a handler for saxes gets what saxes gives it", () => {
    const [real, ours] = [0, 1].map(() => handler(SHARED));
    const [parser, proxy] = [new SaxesParser({ xmlns }), new SaxesProxy({}, { xmlns })];
    for (const event of SHARED) {
      parser.on(event, real[`on${event}`]);
      proxy.on(event, ours[`on${event}`]);
    }
    parser.write(XML).close();
    feed(XML, proxy, { size: 3 });
    expect(ours.log).toEqual(real.log);
  });
});

test.each([SaxesProxy, SaxJsProxy])("%p takes handlers on and off during a run", (Proxy) => {
  const texts = [];
  const handler = { ontext: (text) => texts.push(text) };
  const proxy = new Proxy(handler).on("opentag", ({ name }) => {
    if (name === "late") handler.ontext = (text) => texts.push(`late ${text}`);
    if (name === "off") proxy.off("text");
    if (name === "on") proxy.on("text", (text) => texts.push(`on ${text}`));
  });
  feed("<a>1<late/>2<off/>3<on/>4</a>", proxy);
  expect(texts).toEqual(["1", "late 2", "on 4"]);
});

test.each([SaxesProxy, SaxJsProxy])(
  "to %p, an element that a stage has given content is not self-closing",
  (Proxy) => {
    const calls = [];
    const handler = {
      onopentag: (tag) => calls.push(tag.name + (tag.isSelfClosing ? "/" : "")),
      ontext: (text) => calls.push(text),
    };
    parse("<r><a/><b/><c/></r>", chain([setValue("a", "v"), insert("b", xml`<n></n>`)], new Proxy(handler)));
    expect(calls).toEqual(["r", "a", "v", "b", "n", "c/"]);
  },
);
