import {
  checkEvents,
  drop,
  edit,
  insert,
  keep,
  renameElements,
  setValue,
  split,
  transformString,
  unwrap,
  update,
  XmlElement,
} from "xmlpipe";
import { checked, errorOf, through, warningsOf } from "../../../test/support";

const XML = '<r>t<a k="1">x<b>y</b><!--c--></a><c j="2"><b/></c><d/></r>';

test.each([
  ["drop elements", drop("b"), '<r>t<a k="1">x<!--c--></a><c j="2"/><d/></r>'],
  ["drop values", drop("@k | a//text()"), '<r>t<a><b/><!--c--></a><c j="2"><b/></c><d/></r>'],
  ["keep, inside the ancestors", keep("b"), '<r><a k="1"><b>y</b></a><c j="2"><b/></c></r>'],
  ["keep nothing", keep("z"), "<r/>"],
  ["unwrap", unwrap("a | b"), '<r>txy<!--c--><c j="2"/><d/></r>'],
  ["edit without a change", edit("a", () => {}), XML],
  [
    "edit to remove",
    edit("b", (b) => (b.text ? null : b)),
    '<r>t<a k="1">x<!--c--></a><c j="2"><b/></c><d/></r>',
  ],
  [
    "edit to replace",
    edit("a | c", (element) => ["<", new XmlElement("n", { was: element.name })]),
    '<r>t&lt;<n was="a"/>&lt;<n was="c"/><d/></r>',
  ],
  [
    "edit from the inside out",
    edit("a | a/b", (element) => `[${element.text}]`),
    '<r>t[x[y]]<c j="2"><b/></c><d/></r>',
  ],
])("%s", (_, stage, output) => {
  expect(through(XML, stage)).toBe(output);
});

test("unwrap hands the declarations to the children", () => {
  expect(through('<r><a xmlns:p="u" xmlns="v"><a><b type="p:t"/></a></a></r>', unwrap("a"))).toBe(
    '<r><b xmlns:p="u" xmlns="v" type="p:t"/></r>',
  );
});

test("edit changes names, attributes, text and children, in the namespaces of the place", () => {
  const stage = edit("a", (a) => {
    a.name = "p:z";
    delete a.attributes.k;
    a.attributes["p:j"] = "&";
    a.find("b").text = "new";
    a.children.push(new XmlElement("c"), new XmlElement("q:d", { "xmlns:q": "w" }));
  });
  expect(through('<r xmlns="u" xmlns:p="v"><a k="1"><b xmlns:p="v">old</b></a></r>', stage)).toBe(
    '<r xmlns="u" xmlns:p="v"><p:z p:j="&amp;"><b xmlns:p="v">new</b><c/><q:d xmlns:q="w"/></p:z></r>',
  );
});

test.each([
  ["unbound-prefix", (a) => void (a.attributes["p:k"] = "")],
  ["bad-name", (a) => void (a.attributes['k="" j'] = "")],
  ["bad-option", async () => {}],
])("a faulty edit is the error %s", (code, change) => {
  expect(errorOf(() => transformString("<a/>", [edit("a", change)])).code).toBe(code);
});

test("edit is bound by maxRecordLength, and the rest of the document is not", () => {
  const run = (path) =>
    transformString(`<r><a>${"x".repeat(100)}</a><b/></r>`, [edit(path, () => null)], {
      limits: { maxRecordLength: 50 },
    });
  expect(run("b")).not.toContain("<b");
  expect(errorOf(() => run("a"))).toMatchObject({ code: "limit-exceeded", column: 4 });
});

describe.each([false, true])("with preserve %s, the DOCTYPE", (preserve) => {
  const XML = '<!DOCTYPE r [<!ATTLIST a k CDATA "1"><!ENTITY e "E">]><!--c--><r><a>&e;</a><b/></r>';
  const run = (stage) => {
    const warnings = [];
    const xml = transformString(XML, [stage, checkEvents()], {
      output: { preserve },
      onWarning: ({ code }) => warnings.push(code),
    });
    return [xml, ...warnings];
  };

  test.each([
    [unwrap("/r"), '<a k="1">E</a><b/>'],
    [unwrap("r[b]"), '<a k="1">E</a><b/>'],
    [drop("r"), ""],
    [edit("/r", (root) => root.children), '<a k="1">E</a><b/>'],
    [edit("/r", () => null), ""],
  ])("goes with the root: %#", (stage, rest) => {
    expect(run(stage)).toEqual([`<!--c-->${rest}`, "left-out"]);
  });

  test.each([[drop("b")], [unwrap("b")], [edit("r | b", () => {})], [drop("/r/@k")]])(
    "stays with it: %#",
    (stage) => {
      expect(run(stage)).toEqual([expect.stringMatching(/^<!DOCTYPE r .*\]>\n?<!--c--><r>/)]);
    },
  );
});

test.each([
  ["<r> <!--c--><g><i/></g><i><x/></i> </r>", []],
  ["<r><h><n/>t</h><g><m/><i/><m/></g><g/><i/>end</r>", ["<h>", "<m>", "<g>", "text"]],
  ["<r><h/></r>", ["<r>"]],
])("split warns of the outermost of what no part of %s gets", (xml, expected) => {
  const warnings = warningsOf((options) => transformString(xml, [split("i", 1)], options));
  expect(warnings.map(({ fault }) => fault.split(" ")[0])).toEqual(expected);
});

describe("split with repeat", () => {
  const run = (input, repeat, options = {}) =>
    transformString(input, checked([split("i", 1, { repeat })]), { onWarning() {}, ...options });

  test.each([
    ["<r><h k='1'>x<!--c--><b/></h><i/><i/></r>", '<r><h k="1">x<!--c--><b/></h><i/></r>'.repeat(2)],
    ["<r><g><h/><x/></g><g><i/><i/></g></r>", "<r><g><h/></g><g><i/></g></r>".repeat(2)],
    ["<r><g><h/><i/></g><g><i/></g></r>", "<r><g><h/><i/></g></r><r><g><h/></g><g><i/></g></r>"],
    ["<r><i><h/></i><h/><i/></r>", "<r><i><h/></i></r><r><i/></r>"],
  ])("%s", (input, expected) => {
    expect(run(input, "h")).toBe(expected);
  });

  test("only what comes too late is warned of", () => {
    const warnings = warningsOf((options) => run("<r><h/><i/>\n<h/></r>", "h", options));
    expect(warnings.map(({ code, line }) => [code, line])).toEqual([["left-out", 2]]);
  });

  test("each document has its own, and it keeps its bytes in late parts", () => {
    expect(run("<r><h>1</h><i/></r><r><h>2</h><i/></r>", "h", { multipleDocuments: true })).toBe(
      "<r><h>1</h><i/></r>\n<r><h>2</h><i/></r>",
    );
    const output = run(`<r><h k='&#65;' >x</h>${"<i>some text</i>".repeat(30_000)}</r>`, "h", {
      output: { preserve: true },
    });
    expect(output.endsWith("<r><h k='&#65;' >x</h><i>some text</i></r>")).toBe(true);
  });

  test("what holds a record or is too long is refused", () => {
    expect(errorOf(() => run("<r><h><i/></h></r>", "h")).message).toContain("<h> cannot be repeated");
    const limits = { maxRecordLength: 20 };
    expect(errorOf(() => run(`<r><h>${"x".repeat(30)}</h></r>`, "h", { limits })).code).toBe(
      "limit-exceeded",
    );
  });
});

test.each([
  ["drop", (name) => drop(name)],
  ["unwrap", (name) => unwrap(name)],
  ["setValue", (name) => setValue(`${name}/@k`, "u")],
  ["update", (name) => update(name, (element) => (element.text = "u"))],
  ["edit", (name) => edit(name, () => null)],
  ["insert", (name) => insert(name, "t")],
  ["renameElements", (name) => renameElements({ [name.replace("Q{", "{")]: "x" })],
])("%s warns once of a plain name that matches in two namespaces", (_, stageFor) => {
  const input = '<c xmlns:a="urn:a">\n<link/>\n<a:link/><a:link/></c>';
  const warnings = (name) => warningsOf((options) => transformString(input, [stageFor(name)], options));
  expect(warnings("link")).toMatchObject([
    {
      code: "ambiguous-name",
      line: 3,
      fault: expect.stringContaining("link matched in no namespace and in urn:a"),
    },
  ]);
  expect([...warnings("a:link"), ...warnings("Q{}link")]).toEqual([]);
});
