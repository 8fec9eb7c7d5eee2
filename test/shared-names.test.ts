import fc from "fast-check";
import * as x from "xmlpipe";
import { readTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf } from "xmlpipe/validator";
import { logOf, PARSERS } from "./support";
import { forAll } from "./support/documents";
import { countSkipped } from "./support/skipping";

const any = fc.constantFrom;

// The documents spell the same few names, and give them different meanings.
const child = fc.oneof(
  {
    weight: 20,
    arbitrary: any("<a/>", '<a k="1"/>', '<p:a p:k="1" k="2"/>', "<a>x</a>", "<b><p:a/></b>", "<b><a/></b>"),
  },
  { weight: 3, arbitrary: any('<a p:k="1" q:k="2"/>', "<long-name/>") },
  any('<a k="1" k="1"/>', "<a>"),
);
const document = fc
  .tuple(
    any("", "", "", "", "", "", '<!DOCTYPE r [<!ATTLIST a k CDATA "d">]>', '<?xml version="1.1"?>'),
    any(
      "",
      ' xmlns:p="u" xmlns:q="v"',
      ' xmlns:p="v" xmlns:q="u"',
      ' xmlns:p="u" xmlns:q="u"',
      ' xmlns="u" xmlns:p="u"',
      ' xmlns:p=""',
    ),
    fc.array(child, { maxLength: 3 }),
  )
  .map(([prolog, declarations, children]) => `${prolog}<r${declarations}>${children.join("")}</r>`);
const options = any(
  {},
  {},
  {},
  {},
  {},
  {},
  { namespaces: false },
  { recover: true },
  { limits: { maxNameLength: 7 } },
);
const runs = fc.array(fc.tuple(document, options), { minLength: 4, maxLength: 12 });

function outcome(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof x.XmlError)) throw error;
    return error.message;
  }
}

test.each(PARSERS)(
  "on %s, a document's events do not depend on the earlier ones with its configuration",
  (_, parser) => {
    forAll(
      [runs],
      (all) => {
        const configuration = new x.Configuration();
        for (const [xml, given] of all) {
          const read = (more) => outcome(() => logOf(xml, { ...given, ...more, parser, onWarning() {} }));
          expect(read({ configuration })).toEqual(read({}));
        }
      },
      400,
    );
  },
);

test("nor do its errors and matches when the scanner skips by the names of earlier ones", () => {
  const skipped = countSkipped();
  forAll(
    [runs],
    (all) => {
      const configuration = new x.Configuration();
      for (const [xml, given] of all) {
        const read = (more) =>
          outcome(() => {
            const counter = x.countMatches("z:b", { prefixes: { z: "u" } });
            x.parse(xml, skipped.stage(counter), { ...given, ...more, onWarning() {} });
            return counter.count;
          });
        expect(read({ configuration })).toEqual(read({}));
      }
    },
    400,
  );
  expect(skipped.count).toBeGreaterThan(100);
});

test("runs that overlap do not share a table", () => {
  const configuration = new x.Configuration();
  x.parse('<r xmlns="u"><a/></r>', new x.BaseReceiver(), { configuration });
  const uris = [];
  const [first, second] = [0, 1].map(() =>
    x.createParser(
      x.collectMatches("a", ({ uri }) => uris.push(uri)),
      { configuration },
    ),
  );
  first.write('<r xmlns="u"><a/>');
  second.write('<r xmlns="v"><a/>');
  first.write("<a/></r>");
  second.write("<a/></r>");
  expect(uris).toEqual(["u", "v", "u", "v"]);
});

test("faults and typed values do not depend on the earlier calls with the schema", () => {
  const content = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><choice minOccurs="0" maxOccurs="9">
    <element name="a"><complexType><attribute name="k" type="int" default="5"/></complexType></element>
    <element name="b"><complexType><sequence><any processContents="lax"/></sequence></complexType></element>
    <any namespace="##other" processContents="skip"/>
  </choice></complexType></element></schema>`;
  const shared = compileSchema({ content });
  const results = (schemaFor, xml) =>
    [() => xml, () => x.parseDocument(xml)].flatMap((input) => [
      outcome(() => faultsOf(schemaFor(), input()).map(({ message }) => message)),
      outcome(() => JSON.stringify(readTyped(schemaFor(), input()))),
    ]);
  forAll(
    [document],
    (xml) => {
      expect(results(() => shared, xml)).toEqual(results(() => compileSchema({ content }), xml));
    },
    200,
  );
});

test("a path on a wildcard's element knows only the prefixes of its own document", () => {
  const schema = compileSchema({
    content: `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r">
    <complexType><sequence><any processContents="skip"/></sequence></complexType></element></schema>`,
  });
  const warn = jest.spyOn(console, "warn").mockImplementation(() => undefined);
  const counts = ['<r xmlns:p="u"><z/></r>', "<r><z/></r>"].map((xml) => {
    readTyped(schema, xml)["#any"].find("p:y");
    return warn.mock.calls.length;
  });
  warn.mockRestore();
  expect(counts).toEqual([0, 1]);
});

test("the error for maxNames says when other runs count too", () => {
  const options = { configuration: new x.Configuration(), limits: { maxNames: 1 } };
  x.parseDocument("<a/>", options);
  expect(() => x.parseDocument("<b/>", options)).toThrow(
    "the runs that share this configuration have too many",
  );
});
