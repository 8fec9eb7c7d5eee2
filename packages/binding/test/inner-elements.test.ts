import { parseDocument, records, serialize, xml, XmlDocument } from "xmlpipe";
import { readTyped, typesOf, writeTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { collect, errorOf } from "../../../test/support";
import { typeErrors } from "../../../test/support/binding";
import { derived, XSI, xsd } from "../../validator/test/support";

const URI = "http://example.com/a/b";
const schema = compileSchema({
  content: xsd(
    `<s:element name="row" type="s:string"/>
    <s:element name="file"><s:complexType><s:sequence>
      <s:element name="batch" type="Batch"/><s:element name="rest" minOccurs="0"/>
    </s:sequence></s:complexType></s:element>
    <s:complexType name="Batch"><s:sequence>
      <s:element name="row" maxOccurs="unbounded"><s:complexType>
        <s:sequence><s:element name="amount" type="s:int"/></s:sequence><s:attribute name="to" type="s:IDREF"/>
      </s:complexType></s:element>
    </s:sequence></s:complexType>
    <s:complexType name="Closed"><s:complexContent><s:extension base="Batch">
      <s:sequence><s:element name="total" type="s:int"/></s:sequence>
    </s:extension></s:complexContent></s:complexType>
    ${["int", "date"].map((type) => derived(type, "extension", "Batch", `<s:sequence><s:element name="mark" type="s:${type}"/></s:sequence>`)).join("")}`,
    `targetNamespace="${URI}" xmlns="${URI}" elementFormDefault="qualified"`,
  ),
});
const row = (amount) => `<row><amount>${amount}</amount></row>`;
const file = (content, more = "") => `<file xmlns="${URI}"><batch${more}>${content}</batch></file>`;

describe("an inner element", () => {
  test("is read by its ancestors, and not as the global element of its name", async () => {
    const text = file(row(1));
    const [record] = await collect(records(text, "row"));
    const found = [
      parseDocument(text),
      XmlDocument.parse(text),
      xml`<envelope>${parseDocument(text)}</envelope>`,
    ];
    for (const element of [record, ...found.map((tree) => tree.find(".//row"))]) {
      expect([readTyped(schema, element), faultsOf(schema, element)]).toEqual([{ amount: 1 }, []]);
    }
  });

  test("follows an ancestor's xsi:type", () => {
    const tree = parseDocument(file(`${row(1)}<total>1</total>`, ` ${XSI} i:type="Closed"`));
    expect(readTyped(schema, tree.find("batch/total"))).toBe(1);
  });

  test("that only a wildcard matches is a root, whose references are checked", () => {
    const tree = parseDocument(
      file(row(1)).replace("</file>", `<rest>${file(row(1)).replace("<row", '<row to="x"')}</rest>$&`),
    );
    expect(faultsOf(schema, tree.find("rest/file")).map(({ details }) => details.value)).toEqual(["x"]);
  });

  test("is a root if the schema does not declare its parent", () => {
    expect(readTyped(schema, parseDocument(`<other xmlns="${URI}"><row>x</row></other>`).find("row"))).toBe(
      "x",
    );
  });
});

describe("a path as the root", () => {
  test.each([
    ["file/batch/row", { "@to": "elsewhere", amount: 1 }],
    [`/{${URI}}file/batch/{${URI}}row`, { amount: 1 }],
    ["file/batch/total", 1],
    ["/row", "x"],
    ["file/rest/row", "x"],
  ])("%s is written, read, validated and typed", async (root, value) => {
    const text = writeTyped(schema, root, value).toXml();
    expect([readTyped(schema, text, { root }), faultsOf(schema, text, { root })]).toEqual([value, []]);
    expect(await collect(records(text, "/*", { stages: [validate(schema, { root })] }))).toHaveLength(1);
    const key = root === "/row" ? "row" : root;
    expect(typeErrors(typesOf(schema, { roots: [root] }), [[key, JSON.stringify(value)]])).toEqual([]);
  });

  test("refuses an element of another name", () => {
    const text = `<total xmlns="${URI}"><amount>1</amount></total>`;
    for (const input of [text, parseDocument(text)]) {
      expect(errorOf(() => readTyped(schema, input, { root: "file/batch/row" })).message).toContain(
        "must be <row>",
      );
    }
  });

  test("is refused if derived types disagree about a step", () => {
    expect(errorOf(() => writeTyped(schema, "file/batch/mark", 1)).message).toContain(
      "declare mark in different ways",
    );
  });

  test("streams rows into a document, without declaring their namespace again", async () => {
    const head = writeTyped(schema, "file", { batch: { row: [{ amount: 1 }] } });
    const rows = [2, 3].map((amount) => writeTyped(schema, "file/batch/row", { amount }));
    const chunks = await collect(serialize(head, rows, { into: "batch" }));
    expect(Buffer.concat(chunks).toString()).toBe(file(row(1) + row(2) + row(3)));
  });

  test.each([
    ["amount", "no root amount; name an inner element by its path, such as file/batch/row/amount"],
    ["file/amount", "no amount in file; name an inner element by its path, such as file/batch/row/amount"],
    ["file/bacth", "no bacth in file; the nearest name is batch"],
    ["file/{v}batch", `no {v}batch in file; it has {${URI}}batch`],
    ["file/nothing", "no nothing in file; it has batch or rest"],
  ])("%s is refused with a hint", (root, message) => {
    expect(errorOf(() => writeTyped(schema, root, {}))).toMatchObject({
      code: "bad-option",
      message: `the schema declares ${message}`,
    });
  });
});
