import { parseDocument, XmlElement } from "xmlpipe";

const xmlOf = (value) => XmlElement.fromObject("r", value).toXml();

class Money {
  #cents = 1200;
  toJSON() {
    return (this.#cents / 100).toFixed(2);
  }
}

test("an element is copied in, with its namespace", () => {
  const bold = parseDocument('<p xmlns="urn:h"><b>1</b></p>').find("b");
  expect(xmlOf({ p: [bold, bold] })).toBe(`<r>${'<p><b xmlns="urn:h">1</b></p>'.repeat(2)}</r>`);
  expect(XmlElement.fromObject("r", bold).children[0]).not.toBe(bold);
});

test("toJSON counts for a child, an attribute, text, an item and the root", () => {
  const day = new Date(0);
  expect(
    xmlOf({
      "@at": day,
      "#text": new Money(),
      p: [new Money()],
      q: { toJSON: () => [1, 2] },
      s: { toJSON: () => null },
    }),
  ).toBe('<r at="1970-01-01T00:00:00.000Z">12.00<p>12.00</p><q>1</q><q>2</q></r>');
  expect(xmlOf(new Money())).toBe("<r>12.00</r>");
});

test("an instance stands for its fields, even if none is set", () => {
  class Point {
    x = 1;
    get y() {
      return 2;
    }
  }
  expect(xmlOf({ p: new Point(), q: new (class {})() })).toBe("<r><p><x>1</x></p><q/></r>");
});

test.each([
  [
    new (class {
      get n() {
        return 1;
      }
    })(),
    "<p> has no fields",
  ],
  [new Date(NaN), "invalid Date"],
  [Buffer.from("x"), "Uint8Array"],
  [new Map([[1, 2]]), "a Map"],
])("a value that would be lost is refused: %#", (value, message) => {
  expect(() => xmlOf({ p: value })).toThrow(message);
});
