// The law of white space: an edit adds and removes only layout. So after `stripWhitespace()`, its result equals that of
// the same edit under `layout: false`, but for an element that is left with nothing but white space.
import fc from "fast-check";
import {
  drop,
  edit,
  insert,
  parseDocument,
  stripWhitespace,
  transformString,
  unique,
  unwrap,
  update,
  xml,
  XmlDocument,
} from "xmlpipe";
import { checked } from "./support";
import { runCommand } from "./support/command";
import { forAll } from "./support/documents";

const DOCTYPE =
  '<!DOCTYPE ROOT [<!ELEMENT t (#PCDATA|a)*><!ATTLIST k xml:space (preserve) #FIXED "preserve"><!ENTITY s " ">]>\n';
const MIXED = ["m"];

/** Documents in lines, in which each thing that can make white space content turns up now and then. */
const documents = fc
  .tuple(
    fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 4, depthSize: "small" },
        fc.constantFrom(
          "<a/>",
          "<a k='1'/>",
          "<a k='1'/>",
          "<!--c-->",
          "<a>x</a>",
          "<p/>",
          "<t/>",
          "<m/>",
          "<k/>",
        ),
        {
          arbitrary: fc.tuple(
            fc.oneof(
              { arbitrary: fc.constantFrom("a", "a k='1'", "c"), weight: 3 },
              fc.constantFrom(
                "p",
                "b",
                "t",
                "m",
                "k",
                "string",
                "a xml:space='preserve'",
                "c xml:space='default'",
              ),
            ),
            tie("lines"),
          ),
          weight: 2,
        },
      ),
      lines: fc.array(
        fc.tuple(
          tie("node"),
          fc.oneof(
            { arbitrary: fc.constant(""), weight: 9 },
            fc.constantFrom(
              "\n",
              " ",
              " words",
              "&#32;",
              "&#10;",
              "&s;",
              "<![CDATA[ ]]>",
              "<![CDATA[]]>",
              "<b/>",
            ),
          ),
        ),
        { maxLength: 4, minLength: 1 },
      ),
    })).lines,
    fc.constantFrom("r", "r xmlns='http://www.w3.org/1999/xhtml'", "html", "resources"),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([top, root, lineEnd]) => {
    const write = (node, indent) =>
      typeof node === "string"
        ? node
        : `<${node[0]}>${node[1].map(([child, rest]) => `\n${indent}  ${write(child, `${indent}  `)}${rest}`).join("")}\n${indent}</${node[0].split(" ")[0]}>`;
    return (DOCTYPE.replace("ROOT", root.split(" ")[0]) + write([root, top], "")).replaceAll("\n", lineEnd);
  });

const contents = fc.constantFrom(
  "<n><a/></n>",
  "<b>x</b>",
  "<n><p><a/><a/></p><t><a/></t><m><a/></m><k><a/></k><string><a/></string></n>",
  "<n><b>un</b><i>done</i></n>",
  "<n><a/><![CDATA[ ]]></n>",
  "<n>\n<a/>&#32;\n<a/>\n</n>",
  "<n xml:space='preserve'>\n<a><a/></a></n>",
);

/** What a result means. An element with nothing but white space counts as empty. */
const meaning = (text) =>
  transformString(text, [stripWhitespace({ mixedContent: MIXED })], {
    output: { method: "c14n", comments: true },
  }).replace(/(<[^/!][^>]*>)\s+(?=<\/)/g, "$1");

/** `result` gives an edit's output under some options. Returns whether the layout made any difference. */
function expectLaw(result) {
  const [laidOut, exact] = [result({ mixedContent: MIXED }), result({ layout: false })];
  expect(meaning(laidOut)).toBe(meaning(exact));
  return laidOut !== exact;
}

/** Checks the law, and that the generator gives it enough cases of both kinds to mean something. */
function checkLaw(arbitraries, resultOf, runs) {
  let differences = 0;
  forAll(
    [documents, ...arbitraries],
    (...values) => void (differences += +expectLaw(resultOf(...values))),
    runs,
  );
  expect(differences).toBeGreaterThan(runs / 20);
  expect(differences).toBeLessThan(runs * 0.9);
}

const METHODS = ["append", "prepend", "before", "after", "replaceWith", "remove"];
const treeEdits = fc.record({
  method: fc.constantFrom(...METHODS),
  target: fc.nat(),
  content: fc.oneof(contents, fc.nat()),
  more: fc.constantFrom("", "", "", "", "words", { kind: "comment", text: "d" }),
});

/** Makes an edit in an element. Content that is a number stands for an element to move. */
function apply(root, { method, target, content, more }) {
  const all = root.findAll(".//*");
  const element = all[target % all.length];
  if (element === undefined) return root.append(xml`<n/>`);
  const added = typeof content === "string" ? xml([content]) : all[content % all.length];
  if (added === element || added.findAll(".//*").includes(element)) return;
  element[method](added, more);
}

test("the methods of a document keep to the law", () => {
  const resultOf = (input, change) => (options) => {
    const document = XmlDocument.parse(input, options);
    apply(document.root, change);
    return document.toXml();
  };
  checkLaw([treeEdits], resultOf, 1500);
});

test("those of a plain tree change no text that the document counts as content", () => {
  forAll([documents, treeEdits], (input, change) => {
    const texts = [{ mixedContent: MIXED }, { layout: false }].map((options) => {
      const root = parseDocument(input, options);
      apply(root, change);
      return root.findAll(".//t | .//m").map(({ text }) => text);
    });
    expect(texts[0]).toEqual(texts[1]);
  });
});

test("under layout: false, a document's edits change no white space at all", () => {
  forAll([documents, fc.nat(), fc.constantFrom(...METHODS.slice(0, 4))], (input, target, method) => {
    const document = XmlDocument.parse(input, { layout: false });
    const { text } = document.root;
    const all = document.findAll("/*//*");
    all[target % all.length]?.[method](xml`<n><n/></n>`);
    for (const empty of document.findAll("//a[not(node())]")) empty.remove();
    expect(parseDocument(document.toXml()).text).toBe(text);
  });
});

const paths = fc.constantFrom("/*//a", "/*//c", "/*//*[not(*)]", "/*/*[last()]", "/*//b", "/*//t | /*//p");
const places = fc.constantFrom("start", "end", "before", "after");

const through = (input, stage, onWarning = undefined) =>
  transformString(input, checked([stage]), { output: { preserve: true }, onWarning });
const ignore = () => {};

test.each([
  ["insert", (path, content, at, options) => insert(path, xml([content]), { ...options, at })],
  ["drop", (path, _content, _at, options) => drop(`${path} | /*//comment()`, options)],
  ["unwrap", (path, _content, _at, options) => unwrap(path, options)],
  ["edit", (path, _content, _at, options) => edit(path, () => null, options)],
  ["unique", (path, _content, _at, options) => unique(path, "name()", options)],
])("%s keeps to the law", (_, make) => {
  const resultOf =
    (input, ...values) =>
    (options) =>
      through(input, make(...values, options), ignore);
  checkLaw([paths, contents, places], resultOf, 500);
});

test.each([update, edit])("%p keeps to the law, or warns that text came too late for it", (stage) => {
  let [lawful, warned] = [0, 0];
  forAll(
    [documents, fc.constantFrom("/*", "/*/*", "/*//c"), treeEdits],
    (input, path, change) => {
      const codes = [];
      const result = (options) =>
        through(
          input,
          stage(path, (element) => void apply(element, change), options),
          ({ code }) => codes.push(code),
        );
      const [laidOut, exact] = [result({ mixedContent: MIXED }), result({ layout: false })];
      if (codes.includes("late-text")) return void warned++;
      expect(meaning(laidOut)).toBe(meaning(exact));
      lawful++;
    },
    500,
  );
  expect(warned).toBeLessThan(lawful / 4);
});

test("the command keeps to the law", async () => {
  const flags = fc
    .tuple(paths, contents)
    .chain(([path, content]) =>
      fc.constantFrom(
        ...["--append", "--prepend", "--before", "--after"].map((flag) => [flag, `${path}=${content}`]),
        ["--unique", `${path}=name()`],
        ["--put", "c/n/a=1"],
        ["--put", "t/a=1"],
        ["--preserve", "--drop", path],
        ["--preserve", "--strip-comments"],
      ),
    );
  let differences = 0;
  const property = fc.asyncProperty(documents, flags, async (input, edits) => {
    const laidOut = await runCommand(["filter", ...edits, "--mixed-content", "m"], input);
    const exact = await runCommand(["filter", ...edits, "--no-layout"], input);
    expect(laidOut.status).toBe(exact.status);
    if (exact.status !== 0) return;
    expect(meaning(laidOut.stdout)).toBe(meaning(exact.stdout));
    differences += +(laidOut.stdout !== exact.stdout);
  });
  await fc.assert(property, { seed: 20261225, numRuns: 300 });
  expect(differences).toBeGreaterThan(15);
});
