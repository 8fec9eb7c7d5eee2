import { ContentHandlerProxy, LocatorImpl, parse } from "xmlpipe";

test("a LocatorImpl keeps the place of an event, and can be set", () => {
  let live;
  const kept = [];
  const handler = {
    setDocumentLocator: (locator) => (live = locator),
    startElement: () => kept.push(new LocatorImpl(live)),
  };
  parse("<a>\n <b/></a>", new ContentHandlerProxy(handler), { systemId: "f.xml" });
  kept[0].setPublicId("p");
  expect(
    kept.map((at) => [at.getPublicId(), at.getSystemId(), at.getLineNumber(), at.getColumnNumber()]),
  ).toEqual([
    ["p", "f.xml", 1, 1],
    [null, "f.xml", 2, 2],
  ]);
});
