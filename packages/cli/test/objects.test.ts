import fc from "fast-check";
import { collect } from "../../../test/support";
import { lines, runCommand } from "../../../test/support/command";
import { anyDocument } from "../../../test/support/documents";
import { temporaryFolder } from "../../../test/support/folder";
import { records } from "xmlpipe";

const path = temporaryFolder({ "a.xml": "<r><i><file>f</file></i></r>", "bad.xml": "<r><i k='1'/><i>" });
const select = (xml, ...args) => runCommand(["select", ...args], xml);

describe("JSON", () => {
  test("is what toObject gives, for matches inside matches too", async () => {
    const settings = fc.constantFrom(
      [{ ordered: false, mixed: "text" }, "--no-ordered --mixed text"],
      [{ ordered: true, namespaces: true }, "--ordered * --xmlns"],
      [{ xml: ["b"], localNames: true, trim: true }, "--xml b --local-names --trim"],
      [{ mixed: "xml", arrays: ["a/b"], namespaces: true }, "--mixed xml --array a/b --xmlns"],
    );
    const paths = fc.constantFrom("*", "b", "/*", "a/*[c]");
    const property = fc.asyncProperty(anyDocument, paths, settings, async (xml, path, [options, flags]) => {
      const expected = await collect(records(xml, path, { onWarning() {} }));
      const { stdout } = await select(xml, path, ...flags.split(" "));
      expect(
        stdout
          .split("\n")
          .slice(0, -1)
          .map((line) => JSON.stringify(JSON.parse(line))),
      ).toEqual(expected.map((record) => JSON.stringify(record.toObject(options))));
    });
    await fc.assert(property, { seed: 20261223, numRuns: 300 });
  });

  test("values may come between the elements", async () => {
    expect(await select("<r k=' 1'><a><b/></a></r>", "@k | a", "--array", "b", "--trim")).toEqual(
      lines('"1"', '{"b":[""]}'),
    );
  });

  test("--wrap takes the key of the record", async () => {
    expect(await select("<p:r xmlns:p='u'/>", "r", "--wrap", "--local-names")).toEqual(lines('{"r":""}'));
  });

  test("after a fault, the complete matches have been printed", async () => {
    expect(await select("<r><a>1</a><a><a>2</a><", "a", "--as", "json")).toMatchObject({
      status: 1,
      stdout: '"1"\n"2"\n',
    });
  });

  test("a record that is too long is refused", async () => {
    const result = await select(
      `<r>${"<a/>".repeat(9)}</r>`,
      "r",
      "--as",
      "json",
      "--max-record-length",
      "20",
    );
    expect(result.stderr).toContain("1:1: the record that starts here is too long");
  });

  test.each(["--array lien", "--array o/lien", "--xml lien", "--ordered lien"])(
    "%s gets a warning if it matches nothing in the records",
    async (flag) => {
      const xml = "<o><line><x/></line></o>";
      expect((await select(xml, "o", ...flag.split(" "))).stderr).toBe(
        `xmlpipe: warning: ${flag} matched nothing; the nearest name to lien is line\n`,
      );
      expect((await select(xml, "o", ...flag.replace("lien", "line").split(" "))).stderr).toBe("");
      expect((await select(xml, "none", ...flag.split(" "))).stderr).not.toContain(flag);
    },
  );
});

describe("--all-fields", () => {
  const table = (xml, ...flags) => select(`<r>${xml}</r>`, "/r/i", "--all-fields", ...flags);

  test.each([
    [
      "<i id='1'><p c='EUR'>2</p><g><h/></g></i><i>t<n>x</n></i>",
      "id,p,p/@c,g/h,value,n",
      "1,2,EUR,,,",
      ",,,,t,x",
    ],
    ["<i id='1' value='2'>3<id>4</id></i>", "./@id,./@value,value,id", "1,2,3,4"],
    ["<i>1</i><i><value>2</value></i>", "./text(),value", "1,", ",2"],
    ["<i><t>a</t></i><i><t>b</t><t>c</t></i><i/>", "t", '"[""a""]"', '"[""b"",""c""]"', "[]"],
    ["<i><p>CO<sub>2</sub>!</p></i>", "p,p/sub", "CO2!,2"],
    ["<i/><i>\n</i>", "value", '""', '""'],
    ["<i __proto__='a\"b'><x>1\n2</x></i>", "__proto__,x", '"a""b","1\n2"'],
  ])("%j", async (xml, ...expected) => {
    expect(await table(xml)).toEqual(lines(...expected));
  });

  test("the header is guarded as the cells are", async () => {
    expect(await table("<i><＝a>=1</＝a></i>")).toMatchObject({
      stdout: "'＝a\n'=1\n",
      stderr: expect.stringContaining("2 cells got an apostrophe"),
    });
  });

  test("repeats can be trimmed and joined, with a warning where that cannot be undone", async () => {
    expect(await table("<i><t> a</t><t>b </t></i>", "--join", "|", "--trim")).toEqual(lines("t", "a|b"));
    expect((await table("<i><t>a|</t><t>b</t></i>", "--join", "|")).stderr).toContain('the separator "|"');
  });

  test("a formula behind a joining semicolon stays in quotes", async () => {
    expect(await table("<i><t>a</t><t>=1</t></i><i><t>b</t><t>-2</t></i>", "--join", ";")).toEqual(
      lines("t", '"a;=1"', "b;-2"),
    );
  });

  test("it takes several files, and a limit", async () => {
    const files = [path("bad.xml"), path("a.xml")];
    expect(await select("", "i", ...files, "--all-fields", "--with-file", "--keep-going")).toMatchObject({
      status: 1,
      stdout: `file,k,./file\n${files[0]},1,\n${files[1]},,f\n`,
    });
    expect(await table("<i a='1'/><i b='2'/>", "--limit", "1")).toEqual(lines("a", "1"));
  });

  test("rows that wait in a file come back whole", async () => {
    const [short, long] = ["é".repeat(1000), "😀".repeat(40_000)];
    const { stdout } = await table(`${`<i a='${short}'/>`.repeat(5000)}<i b='${long}'/><i a='x'/>`);
    expect(stdout === `a,b\n${`${short},\n`.repeat(5000)},${long}\nx,\n`).toBe(true);
  });

  test.each(
    [
      [Array.from({ length: 16_385 }, (_, n) => `<i a${n}=""/>`).join(""), "more than 16,384 columns"],
      [`<i>${"<abcdefgh>".repeat(3000)}${"</abcdefgh>".repeat(3000)}</i>`, "characters in its header"],
    ].map(([xml, message]) => [message, xml]),
  )("it refuses %s", async (message, xml) => {
    expect(await table(xml)).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });
});

test("plain CSV warns once of what it loses, and not of plain text", async () => {
  const csv = async (xml) => (await select(`<r>${xml}</r>`, "i", "--as", "csv")).stderr;
  expect(await csv("<i>1</i>")).toBe("");
  expect(await csv("<i><a/></i><i k=''/>")).toMatch(/^<stdin>:1:4: .*run together.* pass --all-fields\n$/);
});

test("--join and --trim work on fields", async () => {
  const flags = ["--field", "t[]=t", "--field", "u=t", "--join", "+", "--trim"];
  expect(await select("<i><t> a </t><t>b</t></i>", "i", ...flags)).toEqual(lines('{"t":"a+b","u":"a"}'));
});

test.each([
  "a --join ;",
  "a --all-fields --as json",
  "a --all-fields --field a=a",
  "a --all-fields --nil",
  "@a --all-fields",
  "a --trim --as xml",
  "a --ordered a --as text",
  "a --xml a --field a=a",
  "a --count --nil",
])("select %s is bad usage", async (words) => {
  expect(await select("<a/>", ...words.split(" "))).toMatchObject({ status: 2, stdout: "" });
});
