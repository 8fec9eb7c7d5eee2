import * as x from "xmlpipe";

test("each part of a split is a SAX document", () => {
  const calls = [];
  const handler = {
    startDocument: () => calls.push("("),
    startElement: (_, name) => calls.push(name),
    endDocument: () => calls.push(")"),
  };
  const proxy = new x.ContentHandlerProxy(handler, { requireWellFormed: true });
  x.parse('<!DOCTYPE r SYSTEM "r"><r><i/><i/></r>', x.chain([x.split("i", 1)], proxy));
  expect(calls.join("")).toBe("(ri)(ri)");
});

test.each(["startContent", "endElement"])(
  "a DOCTYPE after the root's %s fails when a well-formed document is required",
  (event) => {
    const doctype = { name: "a", publicId: null, systemId: null, internalSubset: null, declarations: [] };
    const late = (next) =>
      Object.assign(new x.ProxyReceiver(next), {
        [event]() {
          next[event]();
          next.documentType(doctype, 0);
        },
      });
    const proxy = new x.ContentHandlerProxy({}, { requireWellFormed: true });
    expect(() => x.parse("<a/>", x.chain([late], proxy))).toThrow("a DOCTYPE after the start of the root");
  },
);
