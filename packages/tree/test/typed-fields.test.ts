import { asBoolean, asNumber, each, records, XmlElement, parseDocument } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";

const valueOf = (field, text) => new XmlElement("a", {}, [text]).pick({ value: field(".") }).value;

test("a shape has numbers, booleans, lists, functions and nested objects", async () => {
  const xml =
    '<r at="x"><order id="7"><paid>true</paid><line sku="a"><n>2</n></line><line sku="b"/></order></r>';
  const [order] = await collect(records(xml, "order"));
  const shape = {
    id: asNumber("@id"),
    paid: asBoolean("paid"),
    lines: each("line", { sku: "@sku", n: asNumber("n"), paid: asBoolean("../paid"), at: "../../@at" }),
    counts: each("line/n", asNumber(".")),
    size: (element) => element.children.length,
    more: { none: asNumber("none") },
  };
  expect(order.pick(shape)).toEqual({
    id: 7,
    paid: true,
    lines: [
      { sku: "a", n: 2, paid: true, at: "x" },
      { sku: "b", n: null, paid: true, at: "x" },
    ],
    counts: [2],
    size: 3,
    more: { none: null },
  });
  expect(asNumber("@id")(order)).toBe(7);
});

test.each([
  [
    asNumber,
    [" 007\n", "-.5", "+1.", "4.2E-05", "9007199254740992", " "],
    [7, -0.5, 1, 4.2e-5, 2 ** 53, null],
  ],
  [asBoolean, ["true", "False", " 1 ", "0", ""], [true, false, true, false, null]],
])("%p reads the usual spellings", (field, texts, values) => {
  expect(texts.map((text) => valueOf(field, text))).toEqual(values);
});

test.each(["n/a", "1,5", "0x10", "Infinity", "1e999", "9007199254740993", "-9007199254740993.0"])(
  "%s is refused as a number",
  (text) => {
    expect(errorOf(() => valueOf(asNumber, text)).code).toBe("bad-value");
  },
);

test("a refusal names the file, the line and the text", async () => {
  const [record] = await collect(records("<a>\n<paid>yes</paid></a>", "a", { systemId: "a.xml" }));
  expect(errorOf(() => record.pick({ paid: asBoolean("paid") })).message).toMatch(
    /^a.xml:2:1: paid is "yes"/,
  );
});

test("a shape that is among its own fields is refused", () => {
  const shape = {};
  shape.a = shape;
  expect(errorOf(() => parseDocument("<a/>").pick(shape)).message).toContain("contains itself");
});
