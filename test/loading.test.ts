// The published CommonJS is run here, in processes of its own.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BIN, runCommand } from "./support/command";
import { temporaryFolder } from "./support/folder";
import { posixTest } from "./support/system";

const ROOT = join(__dirname, "..");
const path = temporaryFolder({});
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

test("the main entry point loads none of Node's modules and no dependency", () => {
  const required = fresh(`const Module = require("module"), { require: plain } = Module.prototype, ids = [];
    Module.prototype.require = function (id) { return ids.push(id), plain.call(this, id); };
    require("xmlpipe");
    return ids.filter((id) => !id.startsWith("."))`);
  expect(required).toEqual(["xmlpipe"]);
});

test("the main entry point does not load the compiler of schemas", () => {
  const loadsCompiler = (entry) =>
    fresh(`require("${entry}");
    return Object.keys(require.cache).some((file) => require("fs").readFileSync(file, "utf8").includes("function compileSchema"))`);
  expect(["xmlpipe", "xmlpipe/validator"].map(loadsCompiler)).toEqual([false, true]);
});

test("no other entry point loads the code for signatures", () => {
  const loadsIt = (entry) =>
    fresh(`require("${entry}");
    return Object.keys(require.cache).some((file) => require("fs").readFileSync(file, "utf8").includes("function digestReference"))`);
  expect(ENTRIES.filter(loadsIt)).toEqual(["xmlpipe/signature"]);
});

posixTest("a running program goes on after its folder has been moved", () => {
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), path(`old/${name}`), { recursive: true });
  const text = fresh(`const x = require(${JSON.stringify(path("old"))});
    require("fs").renameSync(...${JSON.stringify([path("old"), path("new")])});
    const bytes = Buffer.from('<!DOCTYPE a [<!ENTITY e "1">]><a>&e;&\x80<b/></a>', "latin1");
    const options = { recover: true, encoding: "windows-1252", onWarning() {}, output: { method: "text" } };
    try { x.createSaxesParser(new x.BaseReceiver()); } catch ({ code }) {
      return [x.transformString(bytes, [x.drop("b")], options), code];
    }`);
  expect(text).toEqual(["1&€", "unsupported-runtime"]);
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

test("an export can be replaced, as a test's spy does", () => {
  expect(fresh('const x = require("xmlpipe"); x.parse = 1; x.drop = 2; return [x.parse, x.drop]')).toEqual([
    1, 2,
  ]);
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
