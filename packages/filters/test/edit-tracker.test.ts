import {
  chain,
  collectRecords,
  createParser,
  drop,
  insert,
  records,
  transform,
  transformString,
  unique,
  update,
  xml,
} from "xmlpipe";
import { collect, cut, warningsOf } from "../../../test/support";

const output = { preserve: true };
const EDITS = [
  ["insert", () => insert("(//a)[1]", xml`<n/>`, { at: "after" })],
  ["unique", () => unique("a", "@k")],
  ["drop", () => drop("(//a)[2]")],
];
const START = '<r>\n <q>\n  <a k="1"/>\n  <a k="1"/>\n </q>';
const spaceIn = (text) => text.replace(/<[^>]*>|\w/g, "");

describe.each(EDITS)("%s", (_, stage) => {
  test("changes no white space in an element whose text comes later, wherever the chunks are cut", async () => {
    const input = `${START}${"\n <z/>".repeat(2000)} words</r>`;
    const result = transformString(input, [stage()], { output });
    expect([result === input, spaceIn(result) === spaceIn(input)]).toEqual([false, true]);
    expect(String(Buffer.concat(await collect(transform(cut(input, 7), [stage()], { output }))))).toBe(
      result,
    );
  });

  test("warns if the text comes too late, and only then", () => {
    const codes = (end) =>
      warningsOf((options) =>
        transformString(`${START}${"\n <z/>".repeat(20_000)}${end}`, [stage()], { output, ...options }),
      ).map(({ code, remedies }) => `${code} ${remedies[0].value}`);
    expect([codes(" words</r>"), codes("</r>")]).toEqual([["late-text r"], []]);
  });

  test("does not wait for the root of a live stream", async () => {
    let [text, release] = ["", null];
    async function* source() {
      yield `${START}\n <last/>`;
      await new Promise((resolve) => (release = resolve));
      yield "</r>";
    }
    for await (const chunk of transform(source(), [stage()], { output })) {
      if ((text += Buffer.from(chunk)).includes("<last")) release();
    }
    expect(text).toBe(transformString(`${START}\n <last/></r>`, [stage()], { output }));
  });
});

describe("records behind a stage that holds them", () => {
  const stages = [insert("a", xml`<n/>`)];

  test("come while a live source is still sending, at any depth", async () => {
    let count = 0;
    async function* source() {
      yield "<env>\n <s>";
      while (count === 0) yield await new Promise((resolve) => setTimeout(resolve, 10, "\n  <a/>"));
      yield "\n </s>\n</env>";
    }
    for await (const a of records(source(), "a", { stages })) count += a.elements.length;
    expect(count).toBeGreaterThan(0);
  });

  test("come from a push parser without a further write, and a receiver's error is thrown by the next", async () => {
    let parser;
    const record = await new Promise((resolve) => {
      const take = (found) => {
        resolve(found);
        throw new Error("mine");
      };
      parser = createParser(chain(stages, collectRecords("last", take)));
      parser.write(`${START}\n <last/>`);
    });
    expect(record.name).toBe("last");
    expect(() => parser.write("</r>")).toThrow("mine");
  });

  test("come before a fault", async () => {
    const names = [];
    const reading = async () => {
      for await (const { name } of records(`${START}\n <last/></x>`, "last", { stages })) names.push(name);
    };
    await expect(reading()).rejects.toMatchObject({ code: "mismatched-tag" });
    expect(names).toEqual(["last"]);
  });
});

test("update goes by the text before its record, and warns of text after it", () => {
  const stages = [update("a", (a) => a.append(xml`<n/>`))];
  expect(transformString("<r>words\n <a/>\n</r>", stages)).toBe("<r>words\n <a><n/></a>\n</r>");
  const codes = (input) =>
    warningsOf((options) => transformString(input, stages, options)).map(({ code }) => code);
  expect([codes("<r>\n <a/>\n words</r>"), codes("<r><a/> words</r>")]).toEqual([["late-text"], []]);
});

test("layout: false counts for the stage that has it", () => {
  const input = "<r>\n <a/>\n <x/>\n <b/>\n</r>";
  const stages = [drop("a"), drop("b", { layout: false })];
  expect(transformString(input, stages, { output })).toBe("<r>\n <x/>\n \n</r>");
  expect(transformString(input, stages, { output: { ...output, layout: false } })).toBe(
    "<r>\n \n <x/>\n \n</r>",
  );
});

test.each([{ mixedContent: ["n"] }, { layout: false }])(
  "the output option %j counts for the stages too",
  (options) => {
    const content = () => xml`<n><b/><i/></n>`;
    for (const stage of [insert("r", content()), update("r", (r) => r.append(content()))]) {
      expect(transformString("<r>\n <a/>\n</r>", [stage], { output: options })).toContain("<n><b/><i/></n>");
    }
  },
);

test("a line goes where unique and drop remove neighbours", () => {
  const input = '<r>\n <a k="1"/>\n <b/>\n <a k="1"/>\n <c/>\n</r>';
  for (const stages of [
    [unique("a", "@k"), drop("b")],
    [drop("b"), unique("a", "@k")],
  ]) {
    expect(transformString(input, stages, { output })).toBe('<r>\n <a k="1"/>\n <c/>\n</r>');
  }
});
