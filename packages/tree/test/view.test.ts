import { parseDocument, records, XmlElement } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";

const XML =
  '<s:shop xmlns:s="urn:s" at="Oulu"><order id="3"><buyer>Oy</buyer><line n="1"/><line n="2"><part/></line></order></s:shop>';

test("a record has its ancestors' names and attributes", async () => {
  const [line] = await collect(records(XML, "line"));
  expect(line.ancestors).toEqual([
    { name: "s:shop", localName: "shop", uri: "urn:s", attributes: { at: "Oulu" } },
    { name: "order", localName: "order", uri: "", attributes: { id: "3" } },
  ]);
  expect(
    line.pick({ id: "../@id", at: "../../@at", by: "ancestor::s:shop/@at", none: "../../../@x" }),
  ).toEqual({ id: "3", at: "Oulu", by: "Oulu", none: null });
  expect(new XmlElement("a").ancestors).toEqual([]);
});

test("records get the ancestors of their own place, nested ones too", async () => {
  const found = await collect(records('<r><g n="1"><i n="2"><i/></i></g><g n="3"><i/></g></r>', "i"));
  expect(found.map((record) => record.findAll("ancestor::*/@n").join())).toEqual(["1", "1,2", "3"]);
});

test.each(["../buyer", "..", "ancestor::order//part", "../text()"])(
  "%s from a record says what to select instead",
  async (path) => {
    const [line] = await collect(records(XML, "line"));
    expect(errorOf(() => line.pick({ field: path }))).toMatchObject({
      code: "bad-path",
      reason: expect.stringContaining("select order as the record instead"),
    });
  },
);

test("within a record, a path goes up to anything and knows the last", async () => {
  const [order] = await collect(records(XML, "order"));
  expect(
    order.pick({ buyer: "line/part/../../buyer", last: "line[last()]/@n", of: "line[../buyer='Oy'][1]/@n" }),
  ).toEqual({ buyer: "Oy", last: "2", of: "1" });
  expect(order.find("line").find("../@id")).toBe("3");
});

test("within a record, each element can see its real parent and siblings", async () => {
  const [order] = await collect(records(XML, "order"));
  const part = order.find(".//part");
  expect(part.find("../..")).toBe(order);
  expect(part.pick({ buyer: "../../buyer", before: "../preceding-sibling::*[1]/@n" })).toEqual({
    buyer: "Oy",
    before: "1",
  });
});

test("an element that was moved by hand has no parent until a path passes, and then the new one", () => {
  const root = parseDocument('<r><a k="a"><x/></a><b k="b"/></r>');
  const [a, x, b] = root.findAll(".//*");
  b.children.push(a.children.pop());
  expect(x.find("../@k")).toBeUndefined();
  expect(root.find("b/x")).toBe(x);
  expect(x.find("../@k")).toBe("b");
});

test("a clone keeps its ancestors' tags, and not their content", () => {
  const copy = parseDocument(XML).find(".//part").clone();
  expect(copy.findAll("ancestor::*/@*")).toEqual(["Oulu", "3", "2"]);
  expect(errorOf(() => copy.find("../../buyer")).code).toBe("bad-path");
});
