import {
  collectMatches,
  drop,
  editStartTags,
  parse,
  parseDocument,
  ProxyReceiver,
  renameAttributes,
  transformString,
  update,
} from "xmlpipe";
import { errorOf, logOf, PARSERS, warningsOf } from "../../../test/support";

const DOCTYPE = '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY in "&x;!"><!ATTLIST a t NMTOKENS #IMPLIED>]>\n';

describe.each(PARSERS)("on %s, a skipped reference in a value", (_, parser) => {
  const quiet = { parser, skipEntities: true, onWarning() {} };
  const copy = (xml, stages = [], output = {}) =>
    transformString(DOCTYPE + xml, stages, { ...quiet, output }).slice(DOCTYPE.length);

  test.each([1, Infinity])("is one warning that names the option to read it, in chunks of %p", (size) => {
    const read = (options) => logOf(`${DOCTYPE}<a by="M&uuml;ller &x;"/>`, { ...quiet, ...options, size });
    expect(read({})).toContain("@by=Mller ");
    expect(warningsOf(read)).toMatchObject([
      {
        code: "unread-entity",
        line: 2,
        column: 4,
        reason: expect.stringMatching(/by .*&uuml; and 1 more.*resolveEntity/),
      },
    ]);
  });

  test("is a warning in a default too", () => {
    const read = (options) =>
      logOf('<!DOCTYPE a SYSTEM "a.dtd" [<!ATTLIST a k CDATA "1&x;2">]><a/>', { ...quiet, ...options });
    expect([warningsOf(read).length, read({})[2]]).toEqual([1, expect.stringContaining("@k=12 ")]);
  });

  test("stays in a copy, beside text that only looks like one", () => {
    expect(copy('<a i="&x;" j="&y;" k="&amp;x;&x;&lt;" l="&in;" t=" a &x; b"/>')).toBe(
      '<a i="&x;" j="&y;" k="&amp;x;&x;&lt;" l="&x;!" t="a &x; b"/>',
    );
  });

  test("stays through renaming and the look-ahead of indenting, in a long document", () => {
    const items = Array.from({ length: 20_000 }, (_, i) => `<b k="&e${i};"/>`);
    expect(copy(`<a>${items.join("")}</a>`, [renameAttributes({ k: "j" })], { indent: 0 })).toBe(
      `<a>\n${items.join("\n").replaceAll("k=", "j=")}\n</a>\n`,
    );
  });

  test("goes with a value that a stage replaces", () => {
    class Careless extends ProxyReceiver {
      attribute(name, type, _value, ...rest) {
        super.attribute(name, type, "new", ...rest);
      }
    }
    for (const stage of [
      editStartTags((tag) => tag.setAttribute("k", "new")),
      (next) => new Careless(next),
    ]) {
      expect(copy('<a k="&x;"/>', [stage])).toBe('<a k="new"/>');
    }
  });

  test("has no canonical form", () => {
    expect(errorOf(() => copy('<a k="&x;"/>', [], { method: "c14n" })).code).toBe("unread-entity");
  });
});

describe("text that lacks a skipped entity", () => {
  const XML = '<!DOCTYPE r SYSTEM "r.dtd"><r><a>M&uuml;ller &uuml;</a><b>&more;<c/></b><d>1</d></r>';
  const warnings = (job) =>
    warningsOf((options) => job({ ...options, skipEntities: true })).map(
      ({ code, fault }) => `${code} ${/&\w+/.exec(fault)}`,
    );

  test.each([
    (o) => parseDocument(XML, o).find("a").text,
    (o) => parseDocument(XML, o).find("a").toObject(),
    (o) => parseDocument(XML, o).pick({ a: "a" }),
    (o) => parseDocument(XML, o).find("a/text()"),
    (o) => parseDocument(XML, o).find("a[.='Müller']"),
    (o) => transformString(XML, [drop("r[a='Müller']")], o),
    (o) => transformString(XML, [drop("a[text()='Müller']")], o),
    (o) =>
      parse(
        XML,
        collectMatches("a/text()", () => {}),
        o,
      ),
  ])("gets one warning from %s", (job) => {
    expect(warnings(job)).toEqual(["unread-entity &uuml"]);
  });

  test("gets one among elements too, and none where it is not read", () => {
    expect(warnings((o) => parseDocument(XML, o).find("b").toObject())).toEqual(["unread-entity &more"]);
    expect(warnings((o) => transformString(XML, [drop("r[d='2']"), update("a", () => {})], o))).toEqual([]);
  });
});
