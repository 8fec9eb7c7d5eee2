import fc from "fast-check";
import * as x from "xmlpipe";
import { collect, cut } from "../../../test/support";

const strict = {
  onWarning: (warning) => {
    throw warning;
  },
};
const read = (input, path, context, options = {}) =>
  collect(x.records(input, path, { context, ...strict, ...options }));
const textsOf = (records, path) =>
  records.map((record) =>
    record
      .findAll(path)
      .map(({ text }) => text)
      .join(""),
  );

test("a record has the context of its own ancestors, and only what came before it", async () => {
  const input = "<r><c><t>A</t><i/><t>B</t><i/></c><c><i/></c><c><t>C</t><i/></c></r>";
  const items = await read(input, "i", ["c/t"]);
  expect(textsOf(items, "../t")).toEqual(["A", "AB", "", "C"]);
  expect(textsOf(items, "preceding-sibling::t[1]")).toEqual(["A", "B", "", "C"]);
});

test("paths go up and down through the ancestors", async () => {
  const input = '<d xmlns="u"><h><id>M</id></h><s><acct><iban>DE1</iban></acct><e k="1"/></s></d>';
  const [entry] = await read(input, "e", ["h", "s/acct[iban]"]);
  expect(
    entry.pick({ id: "../../h/id", iban: "ancestor::d/s/acct/iban", own: "../e/@k", top: "/e/@k" }),
  ).toEqual({ id: "M", iban: "DE1", own: "1", top: "1" });
  expect([entry.parent, entry.evaluate("count(/e)"), entry.clone().find("../acct").text]).toEqual([
    null,
    1,
    "DE1",
  ]);
  expect(entry.find("../acct").toXml()).toBe('<acct xmlns="u"><iban>DE1</iban></acct>');
});

test("records can be each other's context, as they were read", () => {
  const previous = [];
  const onRecord = (record) => {
    previous.push(record.pick({ text: "preceding-sibling::i[1]" }).text);
    record.text = "changed";
  };
  x.parse("<r><i>1</i><i>2</i></r>", x.collectRecords("i", onRecord, { context: ["i"] }), strict);
  expect(previous).toEqual([null, "1"]);
});

test("without the option, the error names it", async () => {
  const [item] = await read("<r><t/><i/></r>", "i", undefined);
  expect(() => item.find("../t")).toThrow("the option context");
});

test.each([
  "../link",
  "preceding-sibling::link",
  "../late",
  "following-sibling::i",
  "../*",
  "..//deep",
  "preceding::deep",
  "../text()",
  "string(..)",
])(
  "%s looks for what was not kept, and gets one warning, whether that has been read yet or not",
  async (path) => {
    for (const size of [1, Infinity]) {
      const codes = [];
      const input = cut("<r>x<t/><link><deep/></link><i/><i/><late/></r>", size);
      for await (const item of x.records(input, "i", {
        context: ["t"],
        onWarning: ({ code }) => codes.push(code),
      }))
        item.evaluate(path);
      expect(codes).toEqual(["never-matches"]);
    }
  },
);

test("a path through the record's own ancestors gets no warning, nor one for a child that there is not", async () => {
  const entries = await read("<d><s><a>1</a><e/></s><s><a>2</a><e/></s></d>", "e", ["s/a"]);
  expect([textsOf(entries, "ancestor::d/s/a"), textsOf(entries, "../none")]).toEqual([
    ["1", "2"],
    ["", ""],
  ]);
});

test("a path from a record reads no more of what is kept than it needs", async () => {
  const items = await read(`<r id="1">${"<h>x</h><i/>".repeat(100)}</r>`, "i", ["h"]);
  const slice = jest.spyOn(Array.prototype, "slice");
  for (const item of items) item.pick({ id: "../@id", heading: "preceding-sibling::h[1]" });
  const copies = slice.mock.contexts.filter((list) => list[0]?.name === "h" && list.length === 100);
  slice.mockRestore();
  expect(copies).toHaveLength(0);
});

test.each([
  ["<r><h><id/></h><i/></r>", "h/id"],
  ["<r><i/><id/></r>", "id"],
])("a context that no record gets is a warning: %s", async (input, path) => {
  await expect(read(input, "i", [path])).rejects.toThrow("no record has <id> as its context");
});

test("a context that holds a record, or is no element, is an error", async () => {
  await expect(read("<r><c><i/></c></r>", "i", ["c"])).rejects.toThrow("<c> cannot be kept as context");
  await expect(read("<r/>", "i", ["@k"])).rejects.toMatchObject({ code: "bad-path" });
  await expect(read("<r/>", "i", "t")).rejects.toMatchObject({ code: "bad-option" });
});

test("maxRecordLength counts what is kept at one time", async () => {
  const [options, group] = [{ limits: { maxRecordLength: 100 } }, "<t>0123456789</t><i/>"];
  expect(await read(`<r>${`<c>${group}</c>`.repeat(50)}</r>`, "i", ["t"], options)).toHaveLength(50);
  await expect(read(`<r>${group.repeat(50)}</r>`, "i", ["t"], options)).rejects.toThrow(
    "the context that starts here",
  );
});

test("each record finds what it would in the whole tree, cut off behind it, wherever the chunks are cut", async () => {
  const { content } = fc.letrec((tie) => ({
    content: fc
      .array(
        fc.oneof(
          { maxDepth: 3 },
          fc.constant("<i/>"),
          fc.nat(9).map((n) => `<t>${n}</t>`),
          tie("content").map((inner) => `<c>${inner}</c>`),
        ),
        { maxLength: 4 },
      )
      .map((parts) => parts.join("")),
  }));
  const property = fc.asyncProperty(content, fc.constantFrom(3, Infinity), async (inner, size) => {
    const input = `<r>${inner}</r>`;
    const items = await read(cut(input, size), "i", ["t"], { onWarning() {} });
    expect(textsOf(items, "ancestor::*/t")).toEqual(
      textsOf(x.parseDocument(input).findAll("//i"), "ancestor-or-self::*/preceding-sibling::t"),
    );
  });
  await fc.assert(property, { seed: 20261225, numRuns: 200 });
});

test("a path that looks past its record gets a warning", async () => {
  const reasons = [];
  const options = { context: ["s"], onWarning: ({ reason }) => reasons.push(reason) };
  for await (const key of x.records("<d><key/><s/><key/><s/></d>", "key", options)) {
    key.find("following-sibling::s[1]");
  }
  expect(reasons).toEqual([expect.stringMatching(/looks past the record in <d>/)]);
});
