import fc from "fast-check";
import { parseDocument } from "xmlpipe";
import { readTyped, writeTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf } from "xmlpipe/validator";
import { errorOf } from "../../../test/support";
import { forAll } from "../../../test/support/documents";
import { derived, XSI, xsd } from "../../validator/test/support";

const schema = compileSchema({
  content: xsd(`<s:element name="list"><s:complexType><s:sequence>
    <s:element name="row" minOccurs="0" maxOccurs="unbounded"><s:complexType><s:sequence>
      <s:element name="count" type="s:int"/>
      <s:element name="DueDate" type="s:date" minOccurs="0" nillable="true"/>
      <s:element name="note" minOccurs="0"><s:complexType mixed="true">
        <s:sequence><s:element name="b" type="s:string" minOccurs="0"/></s:sequence>
      </s:complexType></s:element>
    </s:sequence><s:attribute name="paid" type="s:boolean"/></s:complexType></s:element>
  </s:sequence></s:complexType></s:element>`),
});

function written(value, options = {}) {
  const faults = [];
  const error = errorOf(() =>
    writeTyped(schema, "list", value, { ...options, onError: (fault) => faults.push(fault) }),
  );
  return { error, faults, messages: faults.map(({ message }) => message) };
}

function read(input) {
  const faults = [];
  return { faults, value: readTyped(schema, input, { onError: (fault) => faults.push(fault.fault) }) };
}

describe("writeTyped with onError", () => {
  test("reports each fault once, in order and with its row, and then throws", () => {
    const row = [{ count: "x" }, { count: [] }, { count: 1 }, 5, { count: 1, "@paid": {}, Duedate: "" }, {}];
    const { error, messages } = written({ row });
    expect(messages).toEqual([
      'in /list/row[1]/count: found "x", but expected a whole number',
      "in /list/row[2]/count: the value is an Array, but must be a string, a number or a boolean",
      "in /list/row[4]: the value is 5, but must be a plain object",
      "in /list/row[5]/@paid: the value is an Object, but must be a string, a number or a boolean",
      "in /list/row[5]/Duedate: the key Duedate is unknown; the nearest key is DueDate",
      "in /list/row[6]: the key count is required, but missing",
    ]);
    expect(error).toMatchObject({
      code: "invalid",
      message: `the value has 6 faults; the first is ${messages[0]}`,
    });
  });

  test("counts the rows of the array, even those that are not written", () => {
    const value = { row: [null, undefined, { count: "x" }] };
    expect(written(value).faults[0].details).toEqual({ path: "/list/row[3]/count", value: "x" });
    expect(errorOf(() => writeTyped(schema, "list", value)).message).toContain("row[3]");
  });

  test("suggests an attribute for a key without its @", () => {
    expect(written({ row: [{ count: 1, paid: true }] }).messages[0]).toContain("the nearest key is @paid");
  });

  test("stops at once if the handler throws", () => {
    const onError = jest.fn(() => {
      throw new Error("enough");
    });
    expect(() => writeTyped(schema, "list", { row: [{}, {}] }, { onError })).toThrow("enough");
    expect(onError).toHaveBeenCalledTimes(1);
  });

  test("returns a valid value's element", () => {
    expect(writeTyped(schema, "list", {}, { onError: jest.fn() }).toXml()).toBe("<list/>");
  });
});

describe("readTyped with onError", () => {
  test.each([
    ["<row><new><count>2</count></new><newer/><count>1</count><newest/></row>", { count: 1 }, 3],
    ['<row new="1" paid="maybe"><count> x </count></row>', { "@paid": "maybe", count: " x " }, 3],
    ["<row><count>1</count><count>2</count></row>", { count: 1 }, 1],
    ["<row><new/></row>", {}, 2],
    ["<row>x<count>1</count>y</row>", { count: 1 }, 2],
    ["<row>text<count>1<a/><b/></count></row>", { count: 1 }, 3],
    ["<row><count>x<a/></count></row>", { count: "x" }, 2],
    ['<row><count i:type="New">1</count></row>', {}, 1],
    ['<row><count>1</count><DueDate i:nil="true"><a/></DueDate></row>', { count: 1, DueDate: null }, 1],
    ["<row><count>1</count><note>a<i>b</i>c</note></row>", { count: 1, note: { "#children": ["ac"] } }, 1],
  ])("reads %s, and the row after it", (row, value, faults) => {
    const text = `<list ${XSI}>${row}<row><count>9</count></row></list>`;
    for (const result of [read(text), read(parseDocument(text))]) {
      expect(result.value).toEqual({ row: [value, { count: 9 }] });
      expect(result.faults).toEqual(Array(faults).fill(expect.stringContaining("in /list/row[1]")));
    }
  });

  test("still throws for an unknown root, and for XML that is not well-formed", () => {
    expect(errorOf(() => read("<other><row/></other>")).message).toContain("does not declare <other>");
    expect(errorOf(() => read("<list><row>")).code).not.toBe("invalid");
  });

  test("reports every unknown element and attribute that it leaves out, and keeps the rest", () => {
    const clean =
      '<list><row paid="1"><count>1</count><note>a<b>b</b></note></row><row><count>2</count></row></list>';
    const change = fc.tuple(fc.nat(), fc.nat(), fc.boolean());
    forAll(
      [fc.array(change, { minLength: 1, maxLength: 5 })],
      (changes) => {
        const tree = parseDocument(clean);
        const elements = tree.findAll("descendant-or-self::*");
        changes.forEach(([which, where, isAttribute], i) => {
          const { attributes, children } = elements[which % elements.length];
          if (isAttribute) attributes[`new${i}`] = "";
          else
            children.splice(where % (children.length + 1), 0, parseDocument(`<new${i}><count/></new${i}>`));
        });
        const { faults, value } = read(tree.toXml());
        expect(value).toEqual(readTyped(schema, clean));
        expect(faults.map((fault) => /new(\d)/.exec(fault)[1]).sort()).toEqual(
          changes.map((_, i) => String(i)),
        );
        expect(faultsOf(schema, writeTyped(schema, "list", value))).toEqual([]);
      },
      300,
    );
  });
});

describe("with children out of place", () => {
  const own = compileSchema({
    content: xsd(`<s:element name="r" type="Base"/>
      <s:complexType name="Base"><s:sequence>
        ${[..."abc"].map((name) => `<s:element name="${name}" type="s:string"/>`).join("")}<s:element ref="r" minOccurs="0"/>
      </s:sequence></s:complexType>
      ${derived("More", "extension", "Base", '<s:attribute name="k"/>')}`),
  });
  const reported = (run) => {
    const messages = [];
    try {
      return [run({ onError: ({ fault }) => messages.push(fault) }), messages];
    } catch {
      return [null, messages];
    }
  };
  const readOwn = (content) => reported((options) => readTyped(own, `<r>${content}</r>`, options));
  const writeOwn = (value) => reported((options) => writeTyped(own, "r", value, options))[1];
  const good = { a: "", b: "", c: "" };

  test("the one in its right place is kept", () => {
    expect(readOwn("<a/><c>stray</c><b/><c/>")).toEqual([good, [expect.stringContaining("found <c>")]]);
  });

  test("each repeat that is left out is reported", () => {
    expect(readOwn("<a/><b/><a>2</a><b>2</b><c/>")).toEqual([
      good,
      [expect.stringContaining("found <a>"), "in /r/b[2]: the element occurs again, but may occur only once"],
    ]);
  });

  test("writeTyped reports each missing key once", () => {
    expect(writeOwn({ c: "" })).toEqual(
      [..."ab"].map((key) => `in /r: the key ${key} is required, but missing`),
    );
  });

  test.each([
    [{ "@k": "" }, "to use it, set @xsi:type to More"],
    [{ a: NaN }, "the value is NaN, but must be a string"],
    [{ a: 2 ** 60 }, "may not be the text that you mean"],
  ])("writeTyped explains %j", (change, words) => {
    expect(writeOwn({ ...good, ...change })).toEqual([expect.stringContaining(words)]);
  });

  test("a value among its own parts is reported too", () => {
    const circle = { ...good, r: {} };
    circle.r = circle;
    expect(writeOwn(circle)).toEqual([expect.stringContaining("nests too deeply")]);
  });
});
