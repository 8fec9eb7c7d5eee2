// The published CommonJS loads its parts on demand. These run it in processes of their own.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BIN, runCommand } from "./support/command";

const ROOT = join(__dirname, "..");
const ENTRIES = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports).flatMap(
  (name) => (name.endsWith(".json") ? [] : name.replace(".", "xmlpipe")),
);

/** The value of a function, in a fresh process. */
const fresh = (body) =>
  JSON.parse(
    execFileSync(
      process.execPath,
      ["-e", `(async () => { ${body} })().then((value) => console.log(JSON.stringify(value)))`],
      {
        cwd: ROOT,
        encoding: "utf8",
      },
    ),
  );

const filesAfter = (body) =>
  fresh(`const x = require("xmlpipe"); ${body};
    return Object.keys(require.cache).map((file) => require("path").basename(file, ".js")).sort()`);

test("require loads nothing but the list of names", () => {
  expect(filesAfter("")).toEqual(["index", "load"]);
});

test("a SAX run loads neither recovery, the DTD reader, HTML's names, saxes nor a serializer", () => {
  expect(filesAfter("x.parse(Buffer.from(\"<a k='1'>&amp;</a>\"), new x.ContentHandlerProxy({}))")).toEqual([
    "attributes",
    "charsets",
    "core",
    "index",
    "load",
    "parser",
    "proxy",
  ]);
});

test("a transform loads neither preserve nor the edits", () => {
  const files = filesAfter('x.transformString("<a/>", [x.drop("b")])');
  expect(files).toContain("emitter");
  for (const unused of ["preserve", "select-edits", "parser-saxes", "attributes-java"])
    expect(files).not.toContain(unused);
});

test("each file can be the first to be loaded, though some need each other", () => {
  const files = readdirSync(join(ROOT, "dist/shared")).filter((file) => /^(?!bin|load).*\.js$/.test(file));
  const empty = fresh(`return ${JSON.stringify(files)}.filter((file) => {
    for (const key of Object.keys(require.cache)) delete require.cache[key];
    const exports = require("./dist/shared/load.js")(file.slice(0, -3), () => require("./dist/shared/" + file));
    return Object.keys(exports).length === 0 || Object.values(exports).includes(undefined);
  })`);
  expect(files.length).toBeGreaterThan(20);
  expect(empty).toEqual([]);
});

test("import and require give the same values under the same names, from each entry point", () => {
  const odd = fresh(`const odd = [], main = require("xmlpipe");
    for (const entry of ${JSON.stringify(ENTRIES)}) {
      const imported = await import(entry);
      for (const [name, value] of Object.entries(require(entry))) {
        // Node has a decompress of its own, on zlib.
        const isShared = (main[name] ?? value) === value || name === "decompress";
        const isSame = value !== undefined && imported[name] === value && isShared;
        if (!isSame || (typeof value === "function" && value.name !== name)) odd.push(entry + " " + name);
      }
    }
    return odd`);
  expect(odd).toEqual([]);
});

test("there is one copy of each class even if Node's cache is cleared in between", () => {
  const isOurs = fresh(`const x = require("xmlpipe"), { XmlError } = x;
    for (const key of Object.keys(require.cache)) delete require.cache[key];
    try { x.parseDocument("<a>"); } catch (error) { return error instanceof XmlError; }`);
  expect(isOurs).toBe(true);
});

test("an export can be replaced, as a test's spy does", () => {
  expect(
    fresh('const x = require("xmlpipe"); x.parse = 1; x.drop; x.drop = 2; return [x.parse, x.drop]'),
  ).toEqual([1, 2]);
});

test("loadSchema loads the validator, with the classes that the program has", () => {
  const isOurs =
    fresh(`const { Schema } = require("xmlpipe/validator"), { loadSchema } = require("xmlpipe/node");
    for (const key of Object.keys(require.cache)) delete require.cache[key];
    return (await loadSchema("examples/data/invoice.xsd")) instanceof Schema`);
  expect(isOurs).toBe(true);
});

test.each([
  "check --schema invoice.xsd invoice.xml",
  "check --validate shop.xml",
  "types invoice.xsd",
  "events pom.xml",
  "outline shop.xml.gz",
  "select book shop.xml --all-fields",
  "filter damaged.rss --recover --preserve --sort item=title",
  "format shop.xml --c14n",
  "merge orders.xml orders.xml",
  "from-json --root a",
])("the built command does what its source does: %s", async (command) => {
  const args = command
    .split(" ")
    .map((word) => (word.includes(".") ? join(ROOT, "examples/data", word) : word));
  const built = spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", input: "1" });
  expect(built).toMatchObject(await runCommand(args, "1"));
  expect(built.status).toBeLessThan(2);
});
