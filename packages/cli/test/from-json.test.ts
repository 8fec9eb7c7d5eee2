import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { cut } from "../../../test/support";
import { lines, runCommand } from "../../../test/support/command";
import { anyDocument, forAll } from "../../../test/support/documents";
import { temporaryFolder } from "../../../test/support/folder";
import { withoutLayout } from "../../../test/support/objects";
import { ItemSplitter } from "../src/json/items";

const path = temporaryFolder();
const whole = (json, ...flags) => runCommand(["from-json", "--root", "r", ...flags], json);
const each = (json, ...flags) => whole(json, "--record", "i", ...flags);

test.each([
  [
    '{"@id": 12345678901234567890, "p": [1.50, -0, 1E400], "b": true, "n": null}',
    '<r id="12345678901234567890"><p>1.50</p><p>-0</p><p>1E400</p><b>true</b></r>',
  ],
  ['"<&\\uFEFF\\ud83d\\ude00"', "<r>&lt;&amp;\uFEFF😀</r>"],
  ['{"__proto__": {"@xml:lang": "fi"}, "toJSON": 1}', '<r><__proto__ xml:lang="fi"/><toJSON>1</toJSON></r>'],
  [
    '{"p:a": {"#children": ["x", {"#cdata": "<"}]}, "@xmlns:p": "u"}',
    '<r xmlns:p="u"><p:a>x<![CDATA[<]]></p:a></r>',
  ],
  ["{}", "<r/>"],
])("one value: %s", async (json, expected) => {
  expect(await whole(json)).toEqual(lines(expected));
});

test.each([
  ['[{"a": "],\\"\\\\"}, 2 ,null]\n', '<r><i><a>],"\\</a></i><i>2</i><i/></r>'],
  ['\r\n{"a":1}\r\n\r\n \r\n\uFEFF{"a":2}', "<r><i><a>1</a></i><i><a>2</a></i></r>"],
  [" [ ] ", "<r/>"],
])("records: %j", async (json, expected) => {
  expect(await each(json)).toEqual(lines(expected));
});

test("an empty file has no records, and gets a warning", async () => {
  expect(await each("\n")).toEqual({ ...lines("<r/>"), stderr: "<stdin>: warning: the file is empty\n" });
});

test("the items are the same wherever the text is cut", () => {
  const itemsOf = (pieces) => {
    const items = new ItemSplitter("f", true, Infinity);
    return [...pieces.flatMap((piece) => [...items.write(piece)]), ...items.end()];
  };
  forAll([fc.array(fc.jsonValue(), { maxLength: 4 }), fc.integer({ min: 1, max: 9 })], (values, size) => {
    const asLines = [0, ...values].map((value) => JSON.stringify(value)).join("\r\n");
    for (const text of [JSON.stringify([0, ...values], null, 1), asLines]) {
      const items = itemsOf([...cut(text, size)]);
      expect(items).toEqual(itemsOf([text]));
      expect(JSON.stringify(items.map((item) => JSON.parse(item.text)))).toBe(JSON.stringify([0, ...values]));
    }
  });
});

const JSON_TEXT = '{"a":"é😀"}\r\n';
test.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${JSON_TEXT}`)],
  ["UTF-16 from PowerShell", Buffer.from(`\uFEFF${JSON_TEXT}`, "utf16le")],
  ["UTF-16 without a mark", Buffer.from(JSON_TEXT, "utf16le")],
  ["UTF-16BE", Buffer.from(`\uFEFF${JSON_TEXT}`, "utf16le").swap16()],
  ["UTF-32", Buffer.from(Uint32Array.from(`\uFEFF${JSON_TEXT}`, (c) => c.codePointAt(0)).buffer)],
  ["gzip", gzipSync(JSON_TEXT)],
])("it reads %s", async (_, bytes) => {
  expect(await whole(bytes)).toEqual(lines("<r><a>é😀</a></r>"));
  expect(await each(bytes)).toEqual(lines("<r><i><a>é😀</a></i></r>"));
});

test("a legacy encoding must be named", async () => {
  const bytes = Buffer.from('{\n"a":"é"}', "latin1");
  expect((await whole(bytes)).stderr).toMatch(
    /^<stdin>:2:6: the bytes here are not UTF-8; .* --encoding NAME\n$/,
  );
  expect(await whole(bytes, "--encoding", "windows-1252")).toEqual(lines("<r><a>é</a></r>"));
});

test.each(
  [
    [whole, '{"a": [1,\n {"first name": 1}]}', '2:3: the key a[1]["first name"] is not an XML name'],
    [whole, '{"": 1}', 'the key [""] is not'],
    [whole, '{":a": 1}', "is not an XML name"],
    [whole, '{"a": 1,\n "a": 2}', "2:2: the key a occurs twice"],
    [whole, '{"a":\n "\\u0000"}', "2:2: a has U+0000"],
    [whole, '{"a": "\\ud800"}', "a has U+D800"],
    [whole, '{"a": {"@k": {}}}', "a.@k must be text"],
    [whole, '{"a": [[1]]}', "a[0] is an array without a key"],
    [whole, "[1]", "pass --record NAME"],
    [whole, "{}\n{}", "2:1: there is more after the value; for a value on each line, pass --record NAME"],
    [
      whole,
      '{\n"p:a": 1}',
      "2:1: the prefix of this key is not declared; add the key @xmlns:p, or pass --ns p=URI",
    ],
    [whole, '{"a": 1,\n}', "2:1: expected a key in double quotes"],
    [whole, '{"a": 1} // c', "JSON has no comments"],
    [whole, " ", "the file is empty"],
    [whole, "<a/>", "1:1: this is not JSON"],
    [whole, '{"a":'.repeat(1001), "values nest too deeply"],
    [each, '{}\n\n{"a": 1\n{}', "3:8: a } is missing here"],
    [each, '{\n  "a": 1\n}', "1:2: a } is missing here; with --record"],
    [each, '[1,\n "a,\n 2]', "2:2: this string is not closed"],
    [each, "[1,\n]", "2:1: expected a value"],
    [each, "[1,\n2", "2:2: the file ends before the array's ]"],
    [each, "[1]\n[2]", "2:1: there is more after the end of the array"],
    [each, "[1}, 2]", "1:3: there is more after the value"],
    [each, '[1,\n{"#children": 1}]', "<stdin>:2: in the value that starts here, the #children"],
    [
      each,
      '1\n{"a": {"@xmlns:p": "u"}, "p:b": 1}',
      "<stdin>:2: in the value that starts here, the prefix of p:b",
    ],
  ].map(([run, json, message]) => [message, run, json]),
)("a fault is named: %s", async (message, run, json) => {
  expect(await run(json, "-o", path("out.xml"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(path("out.xml"))).toBe(false);
});

test("a value has a limit", async () => {
  expect((await each('1\n"long enough"', "--max-record-length", "9")).stderr).toContain(
    "2:1: the value that starts",
  );
});

test("fast-xml-parser's keys get one warning each", async () => {
  expect(await each('{"@_id":1}\n{"@_id":2}')).toEqual({
    ...lines('<r><i _id="1"/><i _id="2"/></r>'),
    stderr: expect.stringMatching(/^<stdin>:1:2: warning: the key @_id makes the attribute _id; .*\n$/),
  });
});

test("the flags give namespaces and layout", async () => {
  const flags = ["--root", "{u}r", "--record", "{w}q:i", "--ns", "p=v", "--indent", "1"];
  expect(await runCommand(["from-json", ...flags], '{"a":{"@p:k":1},"q:b":1}')).toEqual(
    lines(
      '<r xmlns="u" xmlns:p="v">',
      ' <q:i xmlns:q="w">',
      '  <a p:k="1"/>',
      "  <q:b>1</q:b>",
      " </q:i>",
      "</r>",
    ),
  );
});

test.each(["", "--root 1", "--root r --record a=b", "--root r --record p:a", "--root r --ns 1=u"])(
  "from-json %s is bad usage",
  async (words) => {
    const args = words.split(" ").filter(Boolean);
    expect(await runCommand(["from-json", ...args], "{}")).toMatchObject({ status: 2, stdout: "" });
  },
);

test("it undoes select --ordered * --xmlns", async () => {
  const property = fc.asyncProperty(anyDocument.map(withoutLayout), async (xml) => {
    const json = await runCommand(["select", "/*", "--ordered", "*", "--xmlns"], xml);
    const { stdout } = await runCommand(["from-json", "--root", "a"], json.stdout);
    expect(withoutLayout(stdout)).toBe(withoutLayout(xml));
  });
  await fc.assert(property, { seed: 20261223, numRuns: 100 });
});
