import * as x from "xmlpipe";

const DTD = "<!DOCTYPE a [<!ELEMENT a (b|c|d)*><!ELEMENT b (#PCDATA)><!ELEMENT c ANY>]>";
const XML = `${DTD}<a>\n<b> </b><![CDATA[ ]]><c> </c><d> </d>\t</a>`;
const listener = (calls) => ({
  characters: () => calls.push("text"),
  ignorableWhitespace: (text) => calls.push(text),
});

test.each([
  ["a proxy", (handler) => x.parse(XML, new x.ContentHandlerProxy(handler, { ignorableWhitespace: true }))],
  [
    "a SAX1 proxy",
    (handler) => x.parse(XML, new x.DocumentHandlerProxy(handler, { ignorableWhitespace: true })),
  ],
  [
    "a reader",
    (handler) => {
      const reader = new x.XMLReader({
        ignorableWhitespace: true,
        onWarning: (warning) => {
          throw warning;
        },
      });
      reader.setContentHandler(handler);
      reader.parse(XML);
    },
  ],
  [
    "a filter over a reader",
    (handler) => {
      x.transformString(XML, [
        x.saxFilter(
          Object.assign(new x.XMLFilterImpl(new x.XMLReader({ ignorableWhitespace: true })), handler),
        ),
      ]);
    },
  ],
])("%s reports white space as ignorable where the DTD allows only elements", (_, run) => {
  const calls = [];
  run(listener(calls));
  expect(calls).toEqual(["\n", "text", "text", "text", "text", "\t"]);
});

test("a DTD does not count for the next document", () => {
  const calls = [];
  const proxy = new x.ContentHandlerProxy(listener(calls), { ignorableWhitespace: true });
  x.parse(`${DTD}<a> </a><a> </a>`, proxy, { multipleDocuments: true });
  expect(calls).toEqual([" ", "text"]);
});
