import { BaseReceiver, parse } from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";
import { SimpleType } from "../src/datatypes/simple-type";
import { faultsIn, holding, model, restricted } from "./support";

const MANY = Array.from({ length: 12 }, (_, i) => `o${i}?`).join(" ");

test.each([
  [`seq(${MANY} total end)`, "<end/>", "found <end>, but expected <total>, or before that <o0>, <o1>"],
  ["seq(seq(x y)? or(b seq(c? d)))", "", "ends, but expected <b> or <d>, or before that <x> or <c>"],
  ["all(x? b)", "", "ends, but expected <b>, or before that <x>"],
  ["seq(b{2} c)", "<b/><c/>", "found <c>, but expected <b>"],
  ["seq(b?)", "<c/>", "found <c>, but expected <b>, or the end of the element"],
])("what is required is named first in %s", (content, children, message) => {
  expect(faultsIn(holding(model(content)), `<a>${children}</a>`)[0].message).toContain(message);
});

test("a wrong namespace is named however many names could stand there", () => {
  const attributes = 'targetNamespace="u" elementFormDefault="qualified"';
  const [fault] = faultsIn(holding(model(`seq(${MANY} z)`)), '<p:a xmlns:p="u"><o11/></p:a>', attributes);
  expect(fault.message).toContain("it is in no namespace, which is the wrong one");
  expect(fault.details.expected.slice(0, 2)).toEqual(["z", "o0"]);
});

test("a stray attribute hides no missing one, by a schema or a DTD", () => {
  const faults = faultsIn(holding('<s:attribute name="k" use="required"/>'), '<a j=""/>');
  const stage = validateDtd({ onError: (fault) => faults.push(fault) });
  parse(
    '<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a k CDATA #REQUIRED>]><a j=""/>',
    stage(new BaseReceiver()),
  );
  expect(faults.map(({ details }) => details.expected)).toEqual([undefined, ["@k"], undefined, ["@k"]]);
});

test.each([
  [
    "string",
    '<s:enumeration value="A B"/>',
    "A\u00A0B\u200B\n",
    '"A[U+00A0]B[U+200B]\\n", but expected "A B"',
    "enumeration",
  ],
  ["string", '<s:maxLength value="2"/>', "😀😀😀", "at most 2 characters; it has 3", "maxLength"],
  ["hexBinary", '<s:length value="2"/>', "00", "expected 2 bytes; it has 1", "length"],
  ["NMTOKENS", '<s:minLength value="2"/>', "a", "at least 2 items; it has 1", "minLength"],
  ["decimal", '<s:fractionDigits value="1"/>', "1.25", "1 digit after the point; it has 2", "fractionDigits"],
  ["decimal", '<s:totalDigits value="2"/>', "1.25", "at most 2 digits; it has 3", "totalDigits"],
  ["int", '<s:maxExclusive value="2"/>', "2", "less than 2", "maxExclusive"],
  ["token", '<s:pattern value="a"/>', "b", 'the pattern "a"', "pattern"],
  ["int", "", "x", "a whole number", undefined],
])("a value of %s with %s", (base, facets, value, message, facet) => {
  const [fault] = faultsIn(restricted(base, facets), `<a>${value}</a>`);
  expect(fault.message).toContain(message);
  expect(fault.details).toEqual({ path: "/a", value, facet });
});

test("a path has the position of what may repeat, also for a fault that shows late", () => {
  const line =
    '<s:complexType><s:attribute name="n" type="s:int"/><s:attribute name="r" type="s:IDREF"/></s:complexType>';
  const body = holding(`<s:sequence><s:element name="h" type="s:int"/><s:choice maxOccurs="9">
    <s:element name="line">${line}</s:element><s:element name="x"/></s:choice></s:sequence>`);
  const faults = faultsIn(body, '<a><h/><line n="x"/><x/><line r="none"/><line n="y"/></a>');
  expect(faults.map(({ details }) => details.path)).toEqual([
    "/a/h",
    "/a/line[1]/@n",
    "/a/line[3]/@n",
    "/a/line[2]/@r",
  ]);
  expect(faults[2].message).toContain("in /a/line/@n: ");
});

test("a miss that a later member of a union accepts gets no words", () => {
  const expected = jest.spyOn(SimpleType.prototype, "expected");
  const codes = Array.from({ length: 20 }, (_, i) => `<s:enumeration value="c${i}"/>`).join("");
  const body = `<s:simpleType name="C"><s:restriction base="s:token">${codes}</s:restriction></s:simpleType>
    <s:element name="a"><s:simpleType><s:union memberTypes="C s:int"/></s:simpleType></s:element>`;
  expect(faultsIn(body, "<a>1</a>")).toEqual([]);
  expect(expected).not.toHaveBeenCalled();
  expect(faultsIn(body, "<a>x</a>")[0].message).toContain('"c8" or 11 others; or a whole number');
});

test("an attribute without a type can be a key", () => {
  const body = `<s:element name="a"><s:complexType>${model("seq(k*)")}</s:complexType>
    <s:unique name="K"><s:selector xpath="k"/><s:field xpath="@id"/></s:unique></s:element>`;
  expect(faultsIn(body, '<a><k id="1"/><k id="2"/><k id="1"/></a>').map(({ fault }) => fault)).toEqual([
    expect.stringContaining('"1" is used already'),
  ]);
});
