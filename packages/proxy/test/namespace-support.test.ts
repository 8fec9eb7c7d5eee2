import { NamespaceSupport } from "xmlpipe";

test("declarations hold until their context is popped", () => {
  const support = new NamespaceSupport();
  support.pushContext();
  const accepted = ["", "p", "xml", "xmlns"].map((prefix) => support.declarePrefix(prefix, "urn:1"));
  support.pushContext();
  support.declarePrefix("p", "urn:2");
  support.declarePrefix("", "");
  const state = () => [
    support.getURI(""),
    support.getURI("p"),
    support.getPrefix("urn:1"),
    support.getDeclaredPrefixes(),
  ];
  expect([accepted, state()]).toEqual([
    [true, true, false, false],
    [null, "urn:2", null, ["p", ""]],
  ]);
  support.popContext();
  expect([state(), support.getPrefixes()]).toEqual([
    ["urn:1", "urn:1", "p", ["", "p"]],
    ["xml", "p"],
  ]);
  support.popContext();
  expect(() => support.popContext()).toThrow(RangeError);
});

test.each([
  ["a", false, ["urn:1", "a", "a"]],
  ["a", true, ["", "a", "a"]],
  ["xml:lang", true, [NamespaceSupport.XMLNS, "lang", "xml:lang"]],
  ["q:a", false, null],
  ["xmlns", true, [NamespaceSupport.NSDECL, "xmlns", "xmlns"]],
  ["xmlns:p", true, [NamespaceSupport.NSDECL, "p", "xmlns:p"]],
  ["xmlns:p", false, null],
])("processName of %s, as an attribute: %p", (qName, isAttribute, parts) => {
  const support = new NamespaceSupport();
  support.setNamespaceDeclUris(true);
  support.declarePrefix("", "urn:1");
  expect(support.processName(qName, [], isAttribute)).toEqual(parts);
});

test("NSDECL is SAX's own URI, and not that of Namespaces in XML", () => {
  expect(NamespaceSupport.NSDECL).toBe("http://www.w3.org/xmlns/2000/");
});
