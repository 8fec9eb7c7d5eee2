import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { samplesOf } from "../../scripts/samples";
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
/** What the manual's samples use beside xmlpipe. They go in a folder of their own, so that they cannot hide a missing dependency. */
const SAMPLE_PACKAGES = [
  "csv-stringify@6.9.0",
  "@electric-sql/pglite@0.6.3",
  "fontoxpath@3.34.0",
  "slimdom@4.3.5",
  "node-stream-zip@1.17.0",
  "@types/sax@1.2.7",
  "@types/xml2js@0.4.14",
  "sax@1.8.1",
  "typescript@5.6.3",
  "xml2js@0.6.2",
  "fast-xml-parser@5.12.1",
];
let tarball;

beforeAll(() => {
  // It is built already, and npm 10 would run `prepare` in spite of --ignore-scripts.
  run("npm", ["pack", "--script-shell=true", "--pack-destination", path()], ROOT);
  tarball = path(readdirSync(path()).find((name) => name.endsWith(".tgz")));
  run("npm", ["install", "--no-audit", "--no-fund", tarball]);
  mkdirSync(path("samples"));
  run("npm", ["install", "--no-audit", "--no-fund", "--prefix", ".", ...SAMPLE_PACKAGES], path("samples"));
  mkdirSync(path("node24"));
  run("npm", ["install", "--no-audit", "--no-fund", "--prefix", ".", "node@24"], path("node24"));
  expect(run(path("node24/node_modules/.bin/node"), ["--version"])).toMatch(/^v24\./);
}, 600_000);

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(tool("publint"), ["run", tarball, "--strict"])).not.toMatch(/Errors|Warnings/);
  expect(run(tool("attw"), [tarball])).toContain("No problems found");
});

describe.each([
  ["this Node", () => process.execPath],
  ["Node 24", () => path("node24/node_modules/.bin/node")],
])("on %s,", (_, node) => {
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
      const all = /(node|validator|binding|signature)$/.test(name) ? required : require("xmlpipe");
      const keys = Object.keys(required);
      console.log(keys.length > 0 && keys.every((key) => imported[key] === all[key] && all[key] !== undefined));
    }`;
    writeFileSync(path("both.mjs"), script);
    expect(run(node(), ["both.mjs"])).toBe("true\n".repeat(names.length));
  });

  test("the command works, with each dependency that is loaded on demand", () => {
    const xml =
      '<?xml version="1.0" encoding="windows-1252"?><!DOCTYPE a PUBLIC "-//W3C//DTD XHTML 1.1//EN" "a.dtd"><a>\x80&eacute;</a>';
    writeFileSync(path("legacy.xml"), xml, "latin1");
    expect(
      run(node(), [
        path("node_modules/.bin/xmlpipe"),
        "select",
        "a",
        "--as",
        "text",
        "--parser",
        "saxes",
        "legacy*.xml",
      ]),
    ).toBe("€é\n");
  });

  test("the command reads gzip, and writes a file", () => {
    writeFileSync(path("in.gz"), Buffer.concat([gzipSync("<a><b>1</b></a>"), Buffer.from("\n")]));
    run(node(), [path("node_modules/.bin/xmlpipe"), "filter", "in.gz", "--unwrap", "b", "-o", "out.xml"]);
    expect(readFileSync(path("out.xml"), "utf8")).toBe("<a>1</a>\n");
  });
});

test("a bundle for Node has the ES modules, with saxes, legacy encodings and HTML's names", () => {
  writeFileSync(
    path("app.mjs"),
    `
    import { createSaxesParser, transformString } from "xmlpipe";
    const xml = '<?xml version="1.0" encoding="EUC-KR"?><!DOCTYPE a PUBLIC "-//W3C//DTD XHTML 1.1//EN" ""><a>\x8c\x63&nvlt;</a>';
    console.log(transformString(Buffer.from(xml, "latin1"), [], { parser: createSaxesParser, output: { method: "text" } }));`,
  );
  run(tool("esbuild"), ["app.mjs", "--bundle", "--platform=node", "--outfile=app.cjs"]);
  expect(readFileSync(path("app.cjs"), "utf8")).toContain("xmlpipe/dist/esm/");
  expect(run(process.execPath, ["app.cjs"])).toBe("똠<\u20D2\n");
});

test("an ES module bundle for Node runs, and refuses the encodings that Node alone would misread", () => {
  writeFileSync(
    path("lambda.mjs"),
    `
    import { createSaxesParser, parseDocument } from "xmlpipe";
    import { loadSchema } from "xmlpipe/node";
    const read = (encoding, text) => parseDocument(Buffer.from("<a>" + text + "</a>", "latin1"), { encoding, parser: createSaxesParser });
    console.log(typeof loadSchema, read("windows-1252", "\x80").text, read("Shift_JIS", "\x82\xa0").text, read("KOI8-U", "\xae").text);
    for (const [encoding, text] of [["EUC-KR", "\x8c\x63"], ["windows-1252", "\x81"], ["EUC-JP", "\x92s"]]) {
      try { read(encoding, text); } catch (error) { console.log(error.message.includes("iconv-lite") || error.code); }
    }`,
  );
  run(tool("esbuild"), ["lambda.mjs", "--bundle", "--platform=node", "--format=esm", "--outfile=out.mjs"]);
  for (const node of [process.execPath, path("node24/node_modules/.bin/node")]) {
    expect(run(node, ["out.mjs"])).toBe("function € あ ╝\ntrue\nbad-encoding\nbad-encoding\n");
  }
});

test("under Cloudflare's conditions, a bundle has only what the app imports", () => {
  writeFileSync(path("worker.mjs"), 'export { XmlError } from "xmlpipe";');
  const flags = ["--bundle", "--minify", "--format=esm", "--conditions=workerd,worker,browser"];
  expect(run(tool("esbuild"), ["worker.mjs", ...flags]).length).toBeLessThan(5000);
});

test("without TextDecoder, the package loads, and a job that needs one says so", () => {
  run(tool("esbuild"), ["xmlpipe", "--bundle", "--global-name=x", "--outfile=bare.js"]);
  const job =
    'try { x.parseDocument(Uint8Array.of(60, 97, 47, 62)); } catch (error) { error.code + ": " + error.message; }';
  expect(runInNewContext(readFileSync(path("bare.js"), "utf8") + job)).toMatch(
    /^unsupported-runtime: this runtime has no TextDecoder/,
  );
});

test("no file has a static block, which React Native's compiler refuses", () => {
  const home = path("node_modules/xmlpipe/dist");
  const files = readdirSync(home, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.m?js$/.test(name),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((name) => /\bstatic\s*\{/.test(readFileSync(join(home, name), "utf8")))).toEqual([]);
});

test("under Jest, editFile and gzip work, though they load Node's modules late", () => {
  writeFileSync(path("late.gz"), gzipSync("<a><b/></a>"));
  writeFileSync(path("late.xml"), "<a/>");
  writeFileSync(
    path("late.test.js"),
    `const { records } = require("xmlpipe"), { editFile, openFile } = require("xmlpipe/node");
    test("late", async () => {
      for await (const b of records(openFile("late.gz"), "b")) await editFile("late.xml", ({ root }) => root.append(b));
    });`,
  );
  run(tool("jest"), ["--config", '{ "transform": {}, "testMatch": ["<rootDir>/late.test.js"] }']);
  expect(readFileSync(path("late.xml"), "utf8")).toBe("<a><b/></a>");
});

test("each source map names only files that the package has", () => {
  const home = path("node_modules/xmlpipe/dist");
  const maps = readdirSync(home, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".map"),
  );
  const sources = maps.flatMap((name) =>
    JSON.parse(readFileSync(join(home, name), "utf8")).sources.map((source) =>
      join(home, dirname(name), source),
    ),
  );
  expect(sources.length).toBeGreaterThan(300);
  expect(sources.filter((source) => !existsSync(source))).toEqual([]);
});

test("a stack trace leads to the source", () => {
  const script = 'try { require("xmlpipe").parseDocument(1); } catch (error) { console.log(error.stack); }';
  const stack = run(process.execPath, ["--enable-source-maps", "-e", script]);
  const [, file, line] = /\((\S+records\.ts):(\d+):\d+\)/.exec(stack);
  expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain("parse(");
});

test("going to a definition leads to the source", () => {
  const home = path("node_modules/xmlpipe/dist");
  const map = new SourceMap(JSON.parse(readFileSync(join(home, "index.d.ts.map"), "utf8")));
  const lines = readFileSync(join(home, "index.d.ts"), "utf8").split("\n");
  const line = lines.findIndex((text) => text.includes("function transformString"));
  const { originalSource, originalLine } = map.findEntry(line, lines[line].indexOf("transformString"));
  const source = readFileSync(join(home, originalSource), "utf8").split("\n");
  expect(source[originalLine]).toContain("export function transformString(");
});

test("no link in the package's pages is dead", () => {
  const home = path("node_modules/xmlpipe");
  const pages = readdirSync(home, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".md"),
  );
  const anchorsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const dead = pages.flatMap((page) =>
    [...readFileSync(join(home, page), "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, target, anchor]) => {
        const file = join(home, target === "" ? page : join(dirname(page), target));
        return existsSync(file) && (anchor === "" || anchorsOf(file).includes(anchor)) ? [] : [page + link];
      },
    ),
  );
  expect([pages.includes("README.md"), dead]).toEqual([true, []]);
});

test("it installs from git", () => {
  mkdirSync(path("from-git"));
  run("npm", ["install", "--no-audit", "--no-fund", "--prefix", ".", `git+file://${ROOT}`], path("from-git"));
  expect(run(path("from-git/node_modules/.bin/xmlpipe"), ["select", "b", "in.xml"])).toBe("<b>1</b>\n");
}, 600_000);

test("a consumer compiles under strict, without skipLibCheck and without the DOM's or Node's types", () => {
  const consumer = `
    import { asBoolean, asNumber, each, type XmlValue, AttributeCollection, BaseReceiver, ContentHandlerProxy, DefaultHandler, type InputSource, parse, SaxesProxy, SaxJsProxy, xml, XmlDocument, XmlElement, type XmlNode, XMLFilterImpl, XMLReader } from "xmlpipe";
    import { NamePool } from "xmlpipe/receiver";
    import { editFile, openFile } from "xmlpipe/node";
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
    const typed = element.pick({ id: asNumber("@id"), paid: asBoolean("paid"), lines: each("line", { sku: "@sku", n: (e) => e.name }), size: (e) => e.children.length });
    const [nested, own, any] = [element.find("a[b[@k]/@v='1']"), element.toObject<{ a: string }>(), element.toObject()];
    export const more: [Same<typeof typed, { id: number | null; paid: boolean | null; lines: { sku: string | null; n: string }[]; size: number }>, Same<typeof nested, XmlElement | undefined>, Same<typeof own, { a: string }>, Same<typeof any, XmlValue>] = [true, true, true, true];
    const document = XmlDocument.parse("<a/>");
    const [up, note, axis, first] = [document.find("@k/parent::b"), document.find("//comment()"), document.find("a/attribute::k"), document.find("(//a[@k])[1]")];
    export const axes: [Same<typeof up, XmlElement | undefined>, Same<typeof note, XmlNode | undefined>, Same<typeof axis, string | undefined>, Same<typeof first, XmlElement | undefined>] = [true, true, true, true];
    export const edited = editFile("in.xml", ({ root }) => root.append(xml\`<b k="\${1}">\${[null, "t"]}</b>\`, "t"));
    export const list = new AttributeCollection(new NamePool()), other = element.children[0], bridged = new SaxesProxy();
    export const used = [new BaseReceiver(), new NamePool(), openFile("in.xml")];`;
  for (const name of ["consumer.mts", "consumer.cts"]) writeFileSync(path(name), consumer);
  expect(
    run(tool("tsc"), [
      ...STRICT,
      "--lib",
      "es2022",
      "--declaration",
      "--outDir",
      "typed",
      "consumer.mts",
      "consumer.cts",
    ]),
  ).toBe("");
});

test.each([
  ["today's TypeScript", () => tool("tsc")],
  ["TypeScript 5.6", () => path("samples/node_modules/.bin/tsc")],
])("under %s, Response, Blob and crypto.subtle take our bytes", (_, tsc) => {
  writeFileSync(
    path("bytes.mts"),
    `
    import { decompress, serialize, transform, XmlDocument, XmlElement, XmlSerializer } from "xmlpipe";
    import { openFile } from "xmlpipe/node";
    const use = (bytes: BufferSource & BlobPart & BodyInit) => [new Response(bytes), new Blob([bytes]), crypto.subtle.digest("SHA-256", bytes)];
    use(XmlDocument.parse("<a/>").toBytes());
    new XmlSerializer((chunk) => use(chunk));
    for (const chunks of [transform("<a/>", []), serialize(new XmlElement("a"), []), decompress(""), openFile("a")]) {
      for await (const chunk of chunks) use(chunk);
    }`,
  );
  expect(run(tsc(), [...STRICT, "--noEmit", "bytes.mts"])).toBe("");
});

const RELEASES = readdirSync(join(ROOT, "test/released")).map((name) => [
  name,
  join(ROOT, "test/released", name),
]);
const readJson = (folder, file) => JSON.parse(readFileSync(join(folder, file), "utf8"));
// saxes' own types need skipLibCheck.
const compile = (folder, files) =>
  run(
    tool("tsc"),
    [
      ...STRICT,
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
      "--skipLibCheck",
      ...files,
    ],
    folder,
  );

/** A new folder for each run, since a sample may change its files. */
function copyOfData(home) {
  const folder = mkdtempSync(path("data-"));
  cpSync(join(home, "examples/data"), folder, { recursive: true });
  return folder;
}

test.each(samplesOf(ROOT, "sh").filter(({ output }) => output !== undefined))(
  "the commands of $name print what the page says",
  ({ code, output }) => {
    const script = `PATH='${path("node_modules/.bin")}':$PATH\n${code}`;
    expect(run("bash", ["-e", "-c", script], copyOfData(ROOT)).replaceAll("\r\n", "\n")).toBe(output);
  },
);

describe.each([
  ["today", ROOT, samplesOf(ROOT)],
  ...RELEASES.map(([name, folder]) => [name, folder, readJson(folder, "samples.json")]),
])("the manual's samples of %s", (name, home, samples) => {
  const folder = path(`samples/${name}`);

  test("compile", () => {
    mkdirSync(folder);
    for (const { name, code } of samples) writeFileSync(join(folder, `${name}.mts`), code);
    expect(
      compile(
        folder,
        samples.map(({ name }) => `${name}.mts`),
      ),
    ).toBe("");
  });

  test.each(samples)("$name prints what the page says, on both Nodes", ({ name, output }) => {
    for (const node of [process.execPath, path("node24/node_modules/.bin/node")]) {
      const expected = output?.trimEnd().split("\n");
      const lines = run(node, [join(folder, `${name}.mjs`)], copyOfData(home))
        .trimEnd()
        .split("\n");
      // Since an earlier release, a message may have gained advice at its end, and a new tag the file's own ` />`.
      const isOld = (line, i) =>
        home !== ROOT &&
        (line.startsWith(`${expected?.[i]}; `) || line.replace(" />", "/>") === expected?.[i]);
      expect(lines.map((line, i) => (isOld(line, i) ? expected[i] : line))).toEqual(expected);
    }
  });
});

describe.each(RELEASES)("the examples of %s", (name, home) => {
  const [folder, outputs] = [path(`examples-${name}`), readJson(home, "outputs.json")];

  test("compile", () => {
    cpSync(join(home, "examples"), join(folder, "examples"), { recursive: true });
    expect(
      compile(
        folder,
        Object.keys(outputs).map((file) => `examples/${file}`),
      ),
    ).toBe("");
  });

  test.each(Object.keys(outputs))("%s prints what it did", (file) => {
    expect(
      run(process.execPath, [`examples/${file.replace(/ts$/, "js")}`], folder).replaceAll(folder, ""),
    ).toBe(outputs[file]);
  });
});
