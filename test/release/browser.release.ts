import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { corpusFile, DOCUMENTS } from "../../bench/corpus";
import { describeWith } from "../support/external";
import { temporaryFolder } from "../support/folder";

const ROOT = join(__dirname, "../..");
const declared = (encoding, bytes) =>
  Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\n<i>${bytes}</i>`, "latin1");
const item = (i) =>
  `<i n="${i}"><t>é🌲 ${i}</t><x>&lt;img src=x onerror="document.title='run'"&gt;</x></i>\n`;
const path = temporaryFolder({
  "small.xml": "<r><i>é</i><i>🌲</i></r>",
  "large.xml": `<r>${Array.from({ length: 1_000_000 }, (_, i) => item(i)).join("")}</r>`,
  "small.gz": gzipSync("<r><i>é</i><i>🌲</i></r>"),
  "cut.gz": gzipSync("<r><i/></r>").subarray(0, -4),
  "1252.xml": declared("cp1252", "\x80"),
  "sjis.xml": declared("Shift_JIS", "\x95\x5c"),
  "kr.xml": declared("EUC-KR", "\x8c\x63"),
  "8859-9.xml": declared("ISO-8859-9", "\xfd\x80"),
  "xhtml.xml": '<!DOCTYPE i PUBLIC "-//W3C//DTD XHTML 1.1//EN" "x.dtd"><i>&eacute;</i>',
  "bad.xml": declared("UTF-8", `${"x".repeat(300)}\xe9`),
  "hostile.xml": "<r>&lt;<img src='x' onerror='document.title=1'> & </r>",
  "deep.xml": `${"<a>".repeat(10_000)}x${"</a>".repeat(10_000)}`,
  "many.xml": `<r>${"&\n".repeat(150)}</r>`,
  "outer.xsd":
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="parts/inner.xsd"/></schema>',
  "inner.xsd": '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>',
  "faulty.xsd": '<schema xmlns="http://www.w3.org/2001/XMLSchema">\n<element name="r" type="none"/></schema>',
  "checks.html": '<!doctype html><link rel="icon" href="data:,"><script src="bundle/in-browser.js"></script>',
});

let browser, server, page, origin;

beforeAll(async () => {
  const sources = ["examples/browser/page.ts", "examples/browser/worker.ts", "test/release/in-browser.ts"];
  execFileSync(
    join(ROOT, "node_modules/.bin/esbuild"),
    [...sources, "--bundle", "--entry-names=[name]", "--log-level=error", `--outdir=${path("bundle")}`],
    { cwd: ROOT },
  );
  cpSync(join(ROOT, "examples/browser/index.html"), path("index.html"));
  server = createServer((request, response) => response.end(readFileSync(path(request.url)))).listen(
    0,
    "127.0.0.1",
  );
  await once(server, "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  page = await browser.newPage();
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

test.each([
  ["texts", "small.xml", ["é", "🌲"]],
  ["onSaxes", "small.xml", ["é", "🌲"]],
  ["transformed", "small.xml", "<r><i>é</i></r>"],
  ["texts", "1252.xml", ["€"]],
  ["texts", "sjis.xml", ["表"]],
  ["texts", "kr.xml", ["똠"]],
  ["texts", "8859-9.xml", ["ı\x80"]],
  ["texts", "xhtml.xml", ["é"]],
  ["fetched", "small.xml", ["🌲"]],
  ["piped", "small.xml", "<r><i>🌲</i></r>"],
  ["unpacked", "small.gz", ["é", "🌲"]],
  ["unpacked", "small.xml", ["é", "🌲"]],
  ["unpacked", "cut.gz", "bad-gzip,-1,-1"],
  ["validated", "small.xml", ["é", "🌲"]],
  ["validated", "1252.xml", "invalid,2,1"],
  ["failure", "bad.xml", "bad-encoding,2,304"],
  ["throughDom", "deep.xml", true],
  [
    "intoPage",
    "",
    '<body xmlns="http://www.w3.org/1999/xhtml"><svg xmlns="http://www.w3.org/2000/svg" viewBox="0">&lt;img&gt;</svg></body>',
  ],
  ["aborted", "large.xml", ["AbortError,,", 3]],
])("in Chromium, %s of a fetched %s", async (check, name, expected) => {
  await page.goto(`${origin}/checks.html`);
  expect(await page.evaluate(`checks.${check}("${name}")`)).toEqual(expected);
});

describeWith(corpusFile("mime"), "run npm run corpus to fetch five real documents")(
  "through Chromium's DOM and back,",
  () => {
    test.each(DOCUMENTS)("%s keeps its canonical form", async (name) => {
      cpSync(corpusFile(name), path("real.xml"));
      await page.goto(`${origin}/checks.html`);
      expect(await page.evaluate('checks.throughDom("real.xml")')).toBe(true);
    });
  },
);

test("Chromium writes the encodings that it can, and refuses the others before any output", async () => {
  await page.goto(`${origin}/checks.html`);
  const [, bytes] = await page.evaluate('checks.encoded("1252.xml", { preserve: true })');
  expect(Buffer.from(bytes)).toEqual(readFileSync(path("1252.xml")));
  for (const output of ["{ preserve: true }", '{ encoding: "Shift_JIS" }']) {
    expect(await page.evaluate(`checks.encoded("sjis.xml", ${output})`)).toEqual([
      expect.stringMatching(/^(bad-option|unwritable)/),
      [],
    ]);
  }
});

test("the example page answers a path while it is still reading, and shows the file's text as text", async () => {
  await page.goto(`${origin}/index.html`);
  await page.evaluate(`(async () => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([await (await fetch("large.xml")).blob()], "large.xml"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    // Notes how far the outline has come when the first record appears.
    new MutationObserver(() => (window.share ??= document.querySelector("progress").value)).observe(document.querySelector("#records"), { childList: true });
    Object.assign(document.querySelector("#path"), { value: "i[@n!='0']" }).dispatchEvent(new Event("input"));
  })()`);
  await page.getByText("large.xml is well-formed.").waitFor();
  expect(await page.evaluate("window.share")).toBeLessThan(1);
  expect(await page.locator("#outline tr").allTextContents()).toEqual([
    "1/r",
    "1,000,000/r/i",
    "1,000,000/r/i/t",
    "1,000,000/r/i/x",
  ]);
  expect(await page.locator("#records pre").allTextContents()).toEqual([
    expect.stringContaining("<t>é🌲 1</t>"),
    ...Array(9).fill(expect.any(String)),
  ]);
  expect(await page.locator("#records pre *, img").count()).toBe(0);
  mkdirSync(join(ROOT, "build"), { recursive: true });
  await page.screenshot({ path: join(ROOT, "build/browser.png") });
  await page.fill("#path", "i[");
  await page.getByText("position 3").waitFor();
});

test("the example page reads gzip", async () => {
  await page.goto(`${origin}/index.html`);
  await page.setInputFiles("#file", path("small.gz"));
  await page.fill("#path", "i[.='é']");
  await page.getByText("1 in all.").waitFor();
  expect(await page.locator("#records pre").allTextContents()).toEqual(["<i>é</i>\n"]);
});

const data = (name) => join(ROOT, "examples/data", name);
const places = () => page.locator("#faults b").allTextContents();

test("the example page stops at a fault, and with Repair lists each with its line", async () => {
  await page.goto(`${origin}/index.html`);
  await page.setInputFiles("#file", data("damaged.rss"));
  await page.getByText("could not be read past").waitFor();
  expect(await page.locator("#faults li").allTextContents()).toEqual([
    expect.stringMatching(/^line 3, .*tick “Repair”/),
  ]);
  await page.check("#recover");
  await page.fill("#path", "item[contains(title, 'é')]");
  await page.getByText("damaged.rss has 3 faults.").waitFor();
  await page.getByText("1 in all.").waitFor();
  expect(await places()).toEqual(["line 3, column 23: ", "line 4, column 21: ", "line 5, column 32: "]);
  await page.screenshot({ path: join(ROOT, "build/browser-repairs.png") });

  await page.setInputFiles("#file", path("many.xml"));
  await page.getByText("many.xml has 150 faults. The first 100 are listed.").waitFor();
  expect(await places()).toHaveLength(100);
  await page.setInputFiles("#file", path("hostile.xml"));
  await page.getByText("hostile.xml has 2 faults.").waitFor();
  expect(await page.locator("img").count()).toBe(0);
});

test("the example page validates by a schema that comes before or after the file", async () => {
  await page.goto(`${origin}/index.html`);
  await page.setInputFiles("#file", data("invoice.xsd"));
  await page.setInputFiles("#file", data("invoice.xml"));
  await page.getByText("invoice.xml has 2 faults.").waitFor();
  expect(await places()).toEqual([expect.stringMatching(/^line 2,/), expect.stringMatching(/^line 4,/)]);
  await page.screenshot({ path: join(ROOT, "build/browser-schema.png") });
  await page.click("#forget");
  await page.getByText("invoice.xml is well-formed.").waitFor();
  expect(await places()).toEqual([]);

  await page.setInputFiles(
    "#file",
    ["outer.xsd", "small.xml", "inner.xsd"].map((name) => path(name)),
  );
  await page.getByText("small.xml is valid.").waitFor();
  await page.setInputFiles("#file", path("faulty.xsd"));
  await page.getByText("faulty.xsd, line 2").waitFor();
});
