import { BaseReceiver, chain, drop, joinText, parse, update, XMLReader } from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";
import { errorOf, feed, PARSERS } from "../../../test/support";

const DTD =
  "<!DOCTYPE r [<!ELEMENT r (a,b,c*)><!ELEMENT a EMPTY><!ELEMENT b (#PCDATA)><!ELEMENT c EMPTY><!ATTLIST c id ID #REQUIRED to IDREF #IMPLIED k (x|y) 'x'>]>\n";

describe.each(PARSERS)("on %s", (_, parser) => {
  test.each([
    [`${DTD}<r> <a/><b/><c id='i' to='j'/><c id='j'/></r>`, []],
    [`${DTD}<r><b/><a/><c id='i'/></r>`, ["2:4: in /r: found <b>, but expected <a>"]],
    [`${DTD}<r><a/></r>`, ["2:1: in /r: the element ends, but expected <b>"]],
    [`${DTD}<r><a/><x><y/></x><b/></r>`, ["2:8: in /r: found <x>, but expected <b>"]],
    [`${DTD}<r><a> <!----></a><b/></r>`, ["2:7: in /r/a: found text, but the element must be empty"]],
    [
      `${DTD}<r><a/><b/><c di='i'/></r>`,
      [
        "2:15: in /r/c: the DTD does not declare the attribute di for this element",
        "2:12: in /r/c: the attribute id is required, but missing",
      ],
    ],
    [
      `${DTD}<r><a/><b/><c id='i' to='j' k='z'/></r>`,
      [
        '2:29: in /r/c/@k: found "z", but expected "x" or "y"',
        '2:22: in /r/c/@to: no element has the ID "j"',
      ],
    ],
    ["<r><a/></r>", ["1:1: the document has no DOCTYPE to validate against"]],
    ["<!DOCTYPE r SYSTEM 'r.dtd'><r><a/></r>", [expect.stringMatching(/r\.dtd was not read.*resolveEntity/)]],
  ])("%s", (xml, expected) => {
    const faults = [];
    feed(xml, validateDtd({ onError: ({ message }) => faults.push(message) })(new BaseReceiver()), {
      parser,
    });
    expect(faults).toEqual(expected);
  });

  test("without onError, the first fault fails the run", () => {
    expect(errorOf(() => feed(`${DTD}<r/>`, validateDtd()(new BaseReceiver()), { parser })).code).toBe(
      "invalid",
    );
  });

  test("a reader that validates reports faults as errors, and layout as ignorable", () => {
    const reader = new XMLReader({ parser });
    const calls = [];
    reader.setFeature("http://xml.org/sax/features/validation", true);
    reader.setErrorHandler({ error: ({ cause }) => calls.push(`error ${cause.code}`) });
    reader.setContentHandler({
      characters: () => calls.push("text"),
      ignorableWhitespace: () => calls.push("ignorable"),
    });
    reader.parse(`${DTD}<r> <b> </b></r>`);
    expect(calls).toEqual(["ignorable", "error invalid", "text"]);
  });
});

describe("the verdict is the same behind a stage that holds events, and for a second validator:", () => {
  const EXTERNAL = "<!ELEMENT r EMPTY><!ATTLIST r k NMTOKEN #IMPLIED>";
  const faultsBehind = (xml, ...stages) => {
    const faults = [];
    const validator = validateDtd({ onError: ({ message }) => faults.push(message) });
    parse(xml, chain([...stages, validator, validateDtd({ onError() {} })], new BaseReceiver()), {
      resolveEntity: ({ systemId }) => (systemId === "r.dtd" ? EXTERNAL : null),
      skipEntities: true,
      onWarning() {},
    });
    return faults;
  };

  test.each([
    ['<!DOCTYPE r [<!ELEMENT r EMPTY><!ENTITY n "">]><r>&n;</r>', "found a reference"],
    ['<!DOCTYPE r [<!ELEMENT r (r*)><!ENTITY s " ">]><r> &s;<r/></r>', null],
    ["<!DOCTYPE r [<!ELEMENT r (r*)>]><r>&#32;</r>", "a character reference"],
    ['<?xml version="1.0" standalone="yes"?><!DOCTYPE r SYSTEM "r.dtd"><r k=" a"/>', "changes the spaces"],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r xmlns:xml="http://www.w3.org/XML/1998/namespace"/>', "xmlns:xml"],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r k="a&no;"/>', "&no; is not declared"],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r>&no;</r>', "&no; is not declared"],
    ['<!DOCTYPE r [<!ELEMENT r ANY><!ENTITY e SYSTEM "e.xml">]><r>&e;</r>', "e.xml was not read"],
    ['<!DOCTYPE r SYSTEM "none.dtd"><r/>', "none.dtd was not read"],
    ["<!DOCTYPE r [<!ELEMENT r ANY>%no;]><r/>", "%no; is not declared"],
  ])("%s", (xml, fault) => {
    const faults = faultsBehind(xml);
    expect(faults).toEqual(fault === null ? [] : [expect.stringContaining(fault)]);
    for (const stage of [update("r", () => {}), drop("r[none]"), joinText()])
      expect(faultsBehind(xml, stage)).toEqual(faults);
  });
});
