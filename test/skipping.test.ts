import fc from "fast-check";
import * as x from "xmlpipe";
import { cut } from "./support";
import { runCommand } from "./support/command";
import { forAll } from "./support/documents";
import { countSkipped, wantsAll } from "./support/skipping";

const any = fc.constantFrom;
const often = (usual, rare, weight = 12) => fc.oneof({ weight, arbitrary: any(...usual) }, any(...rare));

// The scanner skips only names that it has met, so the documents have few.
const name = often(["a", "b", "c", "c", "é"], ["p:a", "span", "k"]);
const attributes = often(
  ["", "", ' k="1"', " k='2'", ' k="é&amp;" j="\t"', ' j="1"\n   k="2"', ' k="1" '],
  [
    ' k = "1"',
    ' xmlns="urn:d"',
    ' xmlns:p="urn:q"',
    ' p:k="1"',
    ' xml:space="preserve"',
    ' k="&#10;"',
    ' k="&e;"',
    ' k="\r"',
  ],
);
const text = often(
  ["", "", "1", "é𝄞 ", "a&lt;]", " ", "x\ny"],
  ["&e;", "&#32;", "<!--c-->", "<?i?>", "<![CDATA[<]]>", "]]", "\r"],
);
const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    attributes,
    end: any("/>", " />", "></>"),
    isOneLine: often([false], [true], 3),
    content: fc.oneof({ maxDepth: 3 }, text, {
      weight: 2,
      arbitrary: fc.array(fc.oneof({ weight: 15, arbitrary: tie("element") }, text), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
  }),
}));

function written(node, line, unit) {
  if (typeof node === "string") return node;
  const { name, attributes, end, isOneLine, content } = node;
  if (content === "") return `<${name}${attributes}${end.replace("</", `</${name}`)}`;
  const inner =
    typeof content === "string"
      ? content
      : isOneLine
        ? content.map((child) => written(child, line, unit)).join("")
        : content.map((child) => line + unit + written(child, line + unit, unit)).join("") + line;
  return `<${name}${attributes}>${inner}</${name}>`;
}

const sound = fc
  .tuple(
    fc.array(element, { minLength: 2, maxLength: 4 }),
    any("\n", "\n", "\r\n"),
    any("", "  ", "\t"),
    any("", "", '<!ATTLIST b j CDATA "d">'),
  )
  .map(([elements, line, unit, defaults]) => {
    const content = [...elements, { ...elements[0], name: "k" }, ...elements, ...elements];
    const root = { name: "r", attributes: ' xmlns:p="urn:p"', content };
    return `<!DOCTYPE r [<!ENTITY e "1">${defaults}]>${written(root, line, unit)}`;
  });
const damage = any("", "<", ">", "&", '"', "/", "]]>", "\0", "\uFFFF", ' k="1"', "</a>", "<a>", "q:", "=");
const damaged = fc.tuple(sound, fc.nat(), fc.nat(2), damage).map(([input, at, length, put]) => {
  const index = input.length - 1 - (at % Math.floor(input.length / 2));
  return input.slice(0, index) + put + input.slice(index + length);
});
const input = fc.oneof({ weight: 3, arbitrary: sound }, damaged);

const path = any(
  "k",
  "b",
  "/r/k",
  "/r/c/a",
  "c[2]",
  "a[b]",
  "k[not(c)]",
  "c[a = 1]/b",
  "/r[k]",
  "c[@k='1']",
  "p:a",
  "k/following-sibling::*[1]",
  "/r/*[last()]",
  "/r",
  "none",
);
const valuePath = any(
  "k/@j",
  "//@j",
  "/r/@xmlns:p",
  "k/text()",
  "c[a]/@j",
  "k[c/a]/@j",
  "k[not(b)]/@xmlns",
  "a/@k[../c]",
  "/r/b/@n",
);
const added = any('<a k="3" j="4"/>', '<n k="1"><c><b/></c></n>', "<b/>", "<!--n-->", "t");
const stage = fc.oneof(
  fc.tuple(any("drop", "drop", "keep", "unwrap"), path),
  fc.tuple(any("drop"), valuePath),
  fc.tuple(any("setValue"), fc.oneof(path, valuePath), any("urn:v")),
  { weight: 2, arbitrary: fc.tuple(any("insert"), path, added, any("start", "end", "before", "after")) },
  fc.tuple(any("unique", "sortBy"), path, any("@k", "b", ".")),
  fc.tuple(any("edit", "update", "stripComments", "repairNamespaces"), path),
);

function stageFor([kind, at, operand, where], layout) {
  if (kind === "insert") return x.insert(at, x.parseFragment(operand), { at: where, layout });
  if (kind === "edit" || kind === "update")
    return x[kind](at, (found) => void found.append(x.xml`<c k="1"><a/></c>`));
  if (kind === "stripComments" || kind === "repairNamespaces") return x[kind]();
  return operand === undefined ? x[kind](at, { layout }) : x[kind](at, operand, { layout });
}

const options = fc.record({
  namespaces: often([true], [false]),
  limits: often(
    [{}],
    [{ maxDepth: 3 }, { maxAttributes: 1 }, { maxTokenLength: 70 }, { maxRecordLength: 60 }],
    4,
  ),
});
const sizes = fc.oneof(
  any([Infinity]),
  fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 3 }),
);

/** All that a user can see of a run: its results, and its warnings and error with their positions. */
async function observed(run) {
  const seen = [];
  try {
    await run(
      (result) => seen.push(result),
      (warning) => seen.push(warning.message),
    );
  } catch (error) {
    if (!(error instanceof x.XmlError)) throw error;
    seen.push(error.message);
  }
  return seen;
}

/** Checks a property of runs, and that a good part of them did skip. */
async function forAllRuns(arbitraries, run, numRuns) {
  const counter = countSkipped();
  const samples = [];
  forAll(arbitraries, (...values) => void samples.push(values), numRuns);
  for (const values of samples) {
    const [skipping, plain] = [
      await observed(run(counter.stage, ...values)),
      await observed(run(wantsAll, ...values)),
    ];
    expect({ values, seen: skipping }).toEqual({ values, seen: plain });
  }
  expect(counter.count).toBeGreaterThan(numRuns / 4);
}

test("skipping changes no output, warning or error of any edits", () =>
  forAllRuns(
    [
      input,
      fc.array(stage, { maxLength: 3 }),
      often([true], [false], 4),
      often([undefined], [false]),
      options,
      sizes,
    ],
    (first, xml, stages, preserve, layout, parsing, size) => async (found, onWarning) => {
      const chunks = [];
      const all = [first, ...stages.map((each) => stageFor(each, layout))];
      const settings = { ...parsing, onWarning, output: { preserve } };
      for await (const chunk of x.transform(cut(Buffer.from(xml), size), all, settings)) chunks.push(chunk);
      found(Buffer.concat(chunks).toString());
    },
    800,
  ));

test("skipping changes no match, position, warning or error of any path", () =>
  forAllRuns(
    [
      input,
      fc.oneof(path, valuePath),
      any("%", "%", "count(%)", "string(%)", "sum(%) + count(b)"),
      options,
      sizes,
    ],
    (first, xml, selection, form, parsing, size) => (found, onWarning) => {
      const show = (match) =>
        found(typeof match === "string" ? match : [match.toXml(), match.line, match.column]);
      const collector = x.collectMatches(form.replace("%", selection), show);
      const parser = x.createParser(first(collector), { ...parsing, onWarning });
      for (const piece of cut(Buffer.from(xml), size)) parser.write(piece);
      parser.end();
    },
    600,
  ));

test("the command prints the same with saxes, which skips nothing", async () => {
  const field = any(
    "a",
    "b/@k",
    "@k",
    "count(c)",
    ".",
    "*[1]",
    "a/following-sibling::b",
    "a[../b]",
    "../@k",
    "text()",
    "/c/a",
    ".//b",
  );
  const words = fc.oneof(
    fc
      .tuple(any("c", "k", "a[b]"), field, field)
      .map(([at, one, all]) => ["select", at, "--field", `one=${one}`, "--field", `all[]=${all}`]),
    fc
      .tuple(any("c", "k", "/r/a"), field)
      .map(([at, value]) => [
        "filter",
        "--compute",
        `${at}/@n=string(${/^\.\.|^\//.test(value) ? "" : "../"}${value})`,
      ]),
  );
  const samples = [];
  forAll([sound, words], (...values) => void samples.push(values), 200);
  for (const [xml, given] of samples) {
    const results = [];
    for (const parser of [[], ["--parser", "saxes"]]) {
      results.push({ given, xml, ...(await runCommand([...given, ...parser], xml)) });
    }
    expect(results[0]).toEqual(results[1]);
  }
});

test("a stage of the user's own, or a subclass of one of ours, gets every event", () => {
  const seen = [];
  class Own extends x.StartTagFilter {
    startTag({ name }) {
      seen.push(name.localName);
    }
  }
  x.transformString(`<r>${"<a/>".repeat(50)}</r>`, [(next) => new Own(next)], { output: { preserve: true } });
  expect(seen).toHaveLength(51);
});

test("a held element whose input preserve has let go is still written whole", () => {
  // The limit on a record does not count white space in a tag, but the limit on the kept input does.
  const item = (key) => `<i k="${key}"><a${" ".repeat(2000)}>é&amp;</a></i>`;
  const keys = Array.from({ length: 9000 }, (_, i) => i);
  const list = (order) => `<r>${order.map(item).join("")}</r>`;
  const [codes, skipped] = [[], countSkipped()];
  const output = x.transformString(list(keys.toReversed()), [skipped.stage, x.sortBy("i", "number(@k)")], {
    limits: { maxRecordLength: 2 ** 20 },
    onWarning: ({ code }) => codes.push(code),
    output: { preserve: true },
  });
  // Only the tags that came as events are written anew, without that white space.
  expect(output.replace(/ +>/g, ">")).toBe(list(keys).replace(/ +>/g, ">"));
  expect(codes).toEqual(["not-preserved"]);
  expect(output.split(" >").length).toBeGreaterThan(skipped.count);
  expect(skipped.count).toBeGreaterThan(keys.length / 2);
});

test.each([
  [
    "a Proxy",
    (next, characters) =>
      new Proxy(next, {
        get: (target, key) => (`${key}` === "characters" ? characters(target) : target[key]?.bind?.(target)),
      }),
  ],
  [
    "an assigned method",
    (next, characters) => Object.assign(x.stripComments()(next), { characters: characters(next) }),
  ],
])("%s on one of our receivers gets every event", (_, wrap) => {
  const stage = (next) =>
    wrap(
      next,
      (to) =>
        (_text, ...rest) =>
          to.characters("X", ...rest),
    );
  const output = x.transformString(`<r>${"<a>1</a>".repeat(5)}</r>`, [stage], { output: { preserve: true } });
  expect(output).toBe(`<r>${"<a>X</a>".repeat(5)}</r>`);
});
