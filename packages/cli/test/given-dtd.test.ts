import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder({
  "dtd/r.dtd": `<!ENTITY % more ""><!ENTITY % module SYSTEM "parts/a.mod">%module;<!NOTATION png SYSTEM "png">
    <!ELEMENT r (a %more;)*><!ATTLIST r kind (x|y) "x" picture ENTITY #IMPLIED dash CDATA #FIXED "&mdash;">`,
  "dtd/parts/a.mod": '<!ELEMENT a (#PCDATA)><!ENTITY % names SYSTEM "names.ent">%names;',
  "dtd/parts/names.ent": '<!ENTITY mdash "&#x2014;">',
  "dtd/private.txt": "text",
  "r.xsd": '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="other"/></schema>',
});
const check = (input, ...flags) => runCommand(["check", "--dtd", path("dtd/r.dtd"), ...flags], input);

describe.each(["scanner", "saxes"])("with the parser %s", (parser) => {
  const flags = parser === "saxes" ? ["--parser", parser] : [];

  test.each([
    '<r kind=" y "><a>&mdash;</a></r>',
    '<?xml version="1.0" standalone="yes"?><r> <a>&mdash;</a> </r>',
    '<!DOCTYPE other SYSTEM "none.dtd"><r/>',
    '<!DOCTYPE r PUBLIC "-//X//Y" "http://example.com/other.dtd"><r/>',
    '<!DOCTYPE r [<!ELEMENT r EMPTY><!ENTITY own "<a/>">]><r>&own;</r>',
    '<!DOCTYPE r [<!NOTATION png SYSTEM "png"><!ENTITY p SYSTEM "p.png" NDATA png>]><r picture="p"/>',
  ])("%s is valid", async (input) => {
    expect(await check(input, ...flags)).toEqual({ status: 0, stdout: "<stdin>: valid\n", stderr: "" });
  });

  test.each([
    ["<r>x</r>", "only elements are allowed here"],
    ['<!DOCTYPE r [<!ENTITY mdash "-">]><r dash="-"/>', "is fixed as"],
    ["<b/>", "does not declare <b>"],
    ['<!DOCTYPE r [<!ATTLIST r kind CDATA #IMPLIED>]><r kind="z"/>', 'expected "x" or "y"'],
    ['<!DOCTYPE r [<!ENTITY % more "|b"><!ELEMENT b EMPTY>]><r><b/></r>', "found <b>"],
  ])("%s is not", async (input, words) => {
    expect(await check(input, ...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  });
});

test("a document cannot read the files beside the DTD", async () => {
  const input = `<!DOCTYPE r [<!ENTITY e SYSTEM "${path("dtd/private.txt")}">]><r><a>&e;</a></r>`;
  expect((await check(input)).status).toBe(1);
  expect((await check(input, "--allow-folder", path("dtd"))).status).toBe(0);
});

test("it works together with the other flags", async () => {
  const status = async (...args) => (await check(args[0], ...args.slice(1))).status;
  expect(await status("<r/>", "--no-doctype", "--root", "r")).toBe(0);
  expect(await status("<a/>", "--root", "r")).toBe(1);
  expect(await status("<r/>", "--schema", path("r.xsd"))).toBe(1);
  expect(await status("<r/><r/>", "--multiple-documents")).toBe(0);
  expect(await status("<r/><r>x</r>", "--multiple-documents")).toBe(1);
  expect(await status("<r/>", "--fragment")).toBe(2);
});

test("a missing DTD is a usage error", async () => {
  expect(await runCommand(["check", "--dtd", path("none.dtd")], "<r/>")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot read"),
  });
});
