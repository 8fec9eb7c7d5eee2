import { Attributes2Impl, AttributesImpl } from "xmlpipe";

function sample(List = Attributes2Impl) {
  const list = new List();
  list.addAttribute("", "a", "a", "CDATA", "1");
  list.addAttribute("urn:1", "b", "p:b", "ID", "2");
  return list;
}
const rows = (list) =>
  [...list].map(({ uri, localName, qName, type, value }) => [uri, localName, qName, type, value].join());
const flags = (list) => [...list].map((_, i) => [list.isSpecified(i), list.isDeclared(i)].join());

test("each setter changes its own part", () => {
  const list = sample(AttributesImpl);
  list.setURI(0, "urn:2");
  list.setLocalName(0, "x");
  list.setQName(0, "q:y");
  list.setType(0, "NMTOKEN");
  list.setValue(0, "9");
  list.setAttribute(1, "", "c", "c", "CDATA", "3");
  expect(rows(list)).toEqual(["urn:2,x,q:y,NMTOKEN,9", ",c,c,CDATA,3"]);
});

test.each([
  "setAttribute",
  "removeAttribute",
  "setURI",
  "setLocalName",
  "setQName",
  "setType",
  "setValue",
  "setDeclared",
  "setSpecified",
])("%s throws for an index out of range", (method) => {
  for (const index of [-1, 2]) expect(() => sample()[method](index, "x")).toThrow(RangeError);
});

test("adding does not look for duplicates, and a look-up finds the first", () => {
  const list = sample();
  list.addAttribute("", "a", "a", "CDATA", "again");
  expect([list.length, list.getValue("a")]).toEqual([3, "1"]);
});

test("a snapshot is independent, and a list can be set from itself", () => {
  const list = sample();
  const snapshot = new AttributesImpl(list);
  list.setAttributes(list);
  expect(rows(list)).toEqual(rows(snapshot));
  list.clear();
  expect([list.length, snapshot.length]).toEqual([0, 2]);
});

test("an added attribute is specified, and declared unless it is CDATA; a new type leaves that", () => {
  const list = sample();
  list.setType(0, "ID");
  expect(flags(list)).toEqual(["true,false", "true,true"]);
});

test("flags move down with their attributes, are copied, and do not survive in a reused slot", () => {
  const list = sample();
  list.setSpecified(1, false);
  list.setDeclared(1, false);
  list.removeAttribute(0);
  expect(flags(new Attributes2Impl(list))).toEqual(["false,false"]);
  list.clear();
  list.addAttribute("", "a", "a", "CDATA", "1");
  expect(flags(list)).toEqual(["true,false"]);
});

test("a copy through the plain list has no flags", () => {
  const list = new Attributes2Impl();
  list.addAttribute("", "a", "a", "CDATA", "1");
  list.setSpecified(0, false);
  list.setDeclared(0, true);
  expect(flags(new Attributes2Impl(new AttributesImpl(list)))).toEqual(["true,false"]);
});
