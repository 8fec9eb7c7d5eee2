import { DOMImplementation } from "@xmldom/xmldom";
import * as x from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";

const read = (xml) => {
  const document = new DOMImplementation().createDocument(null, null);
  x.parse(xml, new x.DomWriter(document));
  return document;
};

test("DomWriter sets the doctype of xmldom's document", () => {
  expect(read('<!DOCTYPE a SYSTEM "s"><a/>').doctype.name).toBe("a");
});

test("validating a DOM by its DTD says once that the declarations are missing", () => {
  const messages = [];
  const validator = validateDtd({ onError: ({ message }) => messages.push(message) });
  x.sendDom(
    read("<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b EMPTY>]><a><b/></a>"),
    validator(new x.BaseReceiver()),
  );
  expect(messages).toEqual([expect.stringContaining("came without declarations")]);
});
