import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../support/folder";

const ROOT = join(__dirname, "../..");
const path = temporaryFolder({ "package.json": '{ "private": true }', "in.xml": "<a><b>1</b></a>" });
const tool = (name) => join(ROOT, "node_modules/.bin", name);

function run(command, args, cwd = path()) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

const STRICT = ["--strict", "--module", "node16", "--target", "es2022"];
let tarball;

beforeAll(() => {
  run("npm", ["pack", "--pack-destination", path()], ROOT);
  tarball = path(readdirSync(path()).find((name) => name.endsWith(".tgz")));
  run("npm", ["install", "--no-audit", "--no-fund", tarball]);
});

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(tool("publint"), ["run", tarball, "--strict"])).not.toMatch(/Errors|Warnings/);
  expect(run(tool("attw"), [tarball])).toContain("No problems found");
});

test("import and require share one copy of each class, from every entry point", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const names = Object.keys(exports)
    .filter((key) => !key.endsWith(".json"))
    .map((key) => `xmlpipe${key.slice(1)}`);
  const script = `
    import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    for (const name of ${JSON.stringify(names)}) {
      const [imported, required] = [await import(name), require(name)];
      const all = name.endsWith("node") ? required : require("xmlpipe");
      const keys = Object.keys(required);
      console.log(keys.length > 0 && keys.every((key) => imported[key] === all[key] && all[key] !== undefined));
    }`;
  writeFileSync(path("both.mjs"), script);
  expect(run(process.execPath, ["both.mjs"])).toBe("true\n".repeat(names.length));
});

test("the command works, with each dependency that is loaded on demand", () => {
  const xml =
    '<?xml version="1.0" encoding="windows-1252"?><!DOCTYPE a PUBLIC "-//W3C//DTD XHTML 1.1//EN" "a.dtd"><a>\x80&eacute;</a>';
  writeFileSync(path("legacy.xml"), xml, "latin1");
  expect(
    run(path("node_modules/.bin/xmlpipe"), [
      "select",
      "a",
      "--as",
      "text",
      "--parser",
      "saxes",
      "legacy.xml",
    ]),
  ).toBe("€é\n");
});

test("a consumer compiles under strict, without skipLibCheck and without the DOM's or Node's types", () => {
  const consumer = `
    import { BaseReceiver, ContentHandlerProxy, DefaultHandler, type InputSource, parse, SaxesProxy, SaxJsProxy, XmlElement, XMLFilterImpl, XMLReader } from "xmlpipe";
    import { NamePool } from "xmlpipe/receiver";
    import { openFile } from "xmlpipe/node";
    type Same<A, B> = [A, B] extends [B, A] ? true : false;
    const element = new XmlElement("a");
    const picked = element.pick({ id: "@id", authors: ["author"] });
    const [child, value] = [element.find("b[@k='1']"), element.findAll("b[1]/@k")];
    export const types: [Same<typeof picked, { id: string | null; authors: string[] }>, Same<typeof child, XmlElement | undefined>, Same<typeof value, string[]>] = [true, true, true];
    parse("<a/>", new ContentHandlerProxy({ characters(text: string) { text.trim(); } }));
    new SaxesProxy().on("opentag", (tag) => tag.name + tag.attributes.id.trim()).on("text", (text) => text.trim());
    export const bridge: SaxJsProxy = new SaxJsProxy({}, { xmlns: true }).on("opentag", (tag) => tag.uri + tag.attributes.id.value);
    export class Resolver extends DefaultHandler {
      override resolveEntity(_publicId: string | null, systemId: string): InputSource { return { content: "", systemId }; }
    }
    export class Filter extends XMLFilterImpl {
      override resolveEntity(publicId: string | null, systemId: string): string | Uint8Array | null { return super.resolveEntity(publicId, systemId); }
      override getProperty(name: string): object | null { return super.getProperty(name); }
    }
    export const version: string = new XMLReader().getProperty("http://xml.org/sax/properties/document-xml-version");
    export const used = [new BaseReceiver(), new NamePool(), openFile("in.xml")];`;
  for (const name of ["consumer.mts", "consumer.cts"]) writeFileSync(path(name), consumer);
  expect(run(tool("tsc"), [...STRICT, "--lib", "es2022", "--noEmit", "consumer.mts", "consumer.cts"])).toBe(
    "",
  );
});

describe("the code samples of the manual", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(ROOT, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  // Each has the lines that it prints in a text block right after it.
  const samples = pages.flatMap((page) =>
    [
      ...readFileSync(join(ROOT, page), "utf8").matchAll(/```ts\n([^]*?)```\n(?:\n```text\n([^]*?)```)?/g),
    ].map(([, code, output], i) => ({ name: `${page.replace(/\W/g, "-")}-${i + 1}`, code, output })),
  );

  test("compile", () => {
    cpSync(join(ROOT, "examples/data"), path(), { recursive: true });
    mkdirSync(path("samples"));
    for (const { name, code } of samples) writeFileSync(path(`samples/${name}.mts`), code);
    const nodeTypes = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
    // saxes' own types need skipLibCheck.
    expect(
      run(tool("tsc"), [
        ...STRICT,
        ...nodeTypes,
        "--skipLibCheck",
        ...samples.map(({ name }) => `samples/${name}.mts`),
      ]),
    ).toBe("");
  });

  test.each(samples)("$name prints what the page says", ({ name, output }) => {
    expect(run(process.execPath, [`samples/${name}.mjs`]).trimEnd()).toBe(output?.trimEnd());
  });
});
