import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  collectMatches,
  collectRecords,
  drop,
  parse,
  parseDocument,
  records,
  transformString,
  xml,
} from "xmlpipe";
import { runCommand } from "../../../test/support/command";

/** The messages of the warnings that a run gives. */
async function warningsIn(run) {
  const messages = [];
  await run({ onWarning: ({ code, reason }) => messages.push(`${code}: ${reason}`) });
  return messages;
}

const LATE = `<r><i/>${"<pad/>".repeat(20000)}<i><x:a xmlns:x="urn:x"/></i></r>`;

const WAYS = [
  ["a tree", (input, path, options) => parseDocument(input, options).findAll(`i/${path}`)],
  [
    "a stage",
    (input, path, options) =>
      transformString(input, [drop(path, { prefixes: options.prefixes })], {
        ...options,
        prefixes: undefined,
      }),
  ],
  [
    "a callback's records",
    (input, path, { prefixes, ...options }) =>
      parse(
        input,
        collectRecords("i", (record) => void record.find(path), { prefixes }),
        options,
      ),
  ],
  [
    "a loop's records",
    async (input, path, options) => {
      for await (const record of records(input, "i", options)) record.find(path);
    },
  ],
];

describe.each(WAYS)("in %s", (_, run) => {
  test("a prefix that nothing binds is named once", async () => {
    expect(await warningsIn((options) => run(LATE, "*[not(y:a)]/y:b", options))).toEqual([
      expect.stringMatching(
        /^unknown-prefix: the path .* uses the prefix y, which the document never declares/,
      ),
    ]);
  });

  test("a prefix that is declared later, or by the caller, or without namespaces, is not", async () => {
    expect(await warningsIn((options) => run(LATE, "x:a[@xml:lang]", options))).toEqual([]);
    expect(await warningsIn((options) => run(LATE, "x:a", { ...options, namespaces: false }))).toEqual([]);
    expect(await warningsIn((options) => run(LATE, "y:a", { ...options, prefixes: { y: "urn:y" } }))).toEqual(
      [],
    );
  });

  test.each([
    ["p[. > '10,00']", ['number-as-text: compares the number 5 as text, since "10,00" is not a number']],
    ["p[. > '10' or . = 'x' or . != 'x']", []],
    ["d[. >= '2024-01-01']", []],
  ])("%s warns of %j", async (path, expected) => {
    const messages = await warningsIn((options) =>
      run("<r><i><p>5</p><p>6</p><d>2024-05-01</d></i></r>", path, options),
    );
    expect(messages.map((message) => message.replace(/the path .*\] /, ""))).toEqual(expected);
  });
});

test("a prefix that a program has added is not named", async () => {
  const run = (options) => {
    const root = parseDocument("<r><a/></r>", options);
    root.find("a").append(xml`<n:b xmlns:n="urn:n"/>`);
    root.find("n:c");
  };
  expect(await warningsIn(run)).toEqual([]);
});

test("a single value warns of a number that is compared as text", async () => {
  const run = (options) =>
    parse(
      "<r/>",
      collectMatches("count(r) > 'x'", () => {}),
      options,
    );
  expect(await warningsIn(run)).toEqual([expect.stringMatching(/^number-as-text/)]);
});

test("the command names the flag, and is silent with --allow-missing", async () => {
  expect((await runCommand(["filter", "--drop", "x:a"], "<r/>")).stderr).toMatch(
    /never declares; to bind it, .*--ns PREFIX=URI/,
  );
  expect((await runCommand(["filter", "--drop", "x:a", "--allow-missing"], "<r/>")).stderr).toBe("");
});

test("without namespace processing, a declaration makes a prefix known", async () => {
  const run = (options) =>
    transformString('<r xmlns:p="urn:p"/>', [drop("p:a")], { ...options, namespaces: false });
  expect(await warningsIn(run)).toEqual([]);
});

test("the command gives one reason for a miss, and reports a computed value's prefix with --allow-missing", async () => {
  expect((await runCommand(["select", "x:a"], "<r><a/></r>")).stderr).toMatch(
    /never declares.*\n.*matched nothing\n$/,
  );
  const compute = ["filter", "--compute", "r/@n=count(x:a)", "--allow-missing"];
  expect((await runCommand(compute, "<r/>")).stderr).toMatch(/never declares/);
});

test("among several files, the command names a prefix only if none declares it", async () => {
  const folder = mkdtempSync(join(tmpdir(), "prefixes-"));
  const files = ["<r/>", '<x:a xmlns:x="urn:x"/>'].map((text, i) => {
    writeFileSync(join(folder, `${i}.xml`), text);
    return join(folder, `${i}.xml`);
  });
  const some = await runCommand(["select", "x:a", "--strict", ...files]);
  const none = await runCommand(["select", "*[not(y:a)]", ...files]);
  rmSync(folder, { recursive: true });
  expect([some.stderr, none.stderr.match(/never declares/g).length]).toEqual(["", 1]);
});

test("a strict field's prefix is checked before any record", async () => {
  const { stderr } = await runCommand(["select", "none", "--field", "f=x:a", "--strict-paths"], "<r/>");
  expect(stderr).toMatch(/uses the prefix x, and a strict path/);
});
