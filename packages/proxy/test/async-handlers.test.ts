import * as x from "xmlpipe";

const warningsOf = (receiver, stages = []) => {
  const warnings = [];
  x.parse("<a>1<b/>2<!--c--></a>", x.chain(stages, receiver), {
    onWarning: (warning) => warnings.push(warning),
  });
  return warnings.map(({ code, message }) => `${code} ${message.includes("waitFor")}`);
};
const behindFilter = (handler) => {
  const filter = new x.XMLFilterImpl();
  filter.setContentHandler(handler);
  return filter;
};

test.each([
  ["an async method", () => new x.ContentHandlerProxy({ async startElement() {} })],
  [
    "a method that returns a promise",
    () => new x.ContentHandlerProxy({ characters: () => Promise.resolve() }),
  ],
  ["a lexical method", () => new x.ContentHandlerProxy({ comment: () => Promise.resolve() })],
  ["a method behind a filter", () => new x.ContentHandlerProxy(behindFilter({ async endElement() {} }))],
  ["a SAX1 method", () => new x.DocumentHandlerProxy({ async startElement() {} })],
  ["a listener for saxes", () => new x.SaxesProxy({ async ontext() {} })],
])("%s gets one warning, which names waitFor", (_, make) => {
  expect(warningsOf(make())).toEqual(["not-awaited true"]);
});

test("a handler that returns another value gets none", () => {
  expect(warningsOf(new x.ContentHandlerProxy({ startElement: () => ({}), characters: () => null }))).toEqual(
    [],
  );
});
