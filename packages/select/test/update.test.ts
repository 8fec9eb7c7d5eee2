import { PassThrough } from "node:stream";
import { setImmediate, setTimeout } from "node:timers/promises";
import { drop, parseDocument, split, transform, transformString, update, XmlElement } from "xmlpipe";
import { checked, collect, cut, errorOf } from "../../../test/support";

const items = (count, text = (i) => i) =>
  `<r>${Array.from({ length: count }, (_, i) => `<i>${text(i)}</i><!--${i}-->`).join("")}</r>`;
const run = async (source, ...stages) =>
  String(Buffer.concat(await collect(transform(source, checked(stages)))));

test.each([
  [1, Infinity],
  [4, Infinity],
  [4, 3],
])("%d updates at a time, in chunks of %d, keep document order", async (concurrency, size) => {
  let [running, most] = [0, 0];
  async function change(item) {
    most = Math.max(most, ++running);
    for (let turns = (item.text * 7) % 5; turns >= 0; turns--) await setImmediate();
    item.text *= 2;
    running--;
  }
  expect(await run(cut(items(50), size), update("i", change, { concurrency }))).toBe(items(50, (i) => 2 * i));
  expect(most).toBe(concurrency);
});

test("an inner element is done before the outer starts, and a function may be async only at times", async () => {
  const count = (i) => (i.attributes.n = String(i.findAll(".//@n").length));
  const change = (i) => (i.find("i") === undefined ? setImmediate().then(() => count(i)) : count(i));
  expect(await run("<r><i><i/><i/></i><i/></r>", update("i", change, { concurrency: 2 }))).toBe(
    '<r><i n="2"><i n="0"/><i n="0"/></i><i n="0"/></r>',
  );
});

test("two async stages and a predicate work in a row", async () => {
  const adding = (path, mark) =>
    update(path, async (i) => (i.text += await setImmediate(mark)), { concurrency: 3 });
  expect(
    await run(cut(items(20), 40), adding("i", "a"), drop("none[x]"), adding("i[contains(., 'a')]", "b")),
  ).toBe(items(20, (i) => `${i}ab`));
});

test.each(["<i/>", "<other/>"])("the run stops reading %s while an update is slow", async (piece) => {
  let [read, finish] = [0, null];
  function* source() {
    for (yield "<r><i slow=''/>"; read < 5000; read++) yield piece;
    yield "</r>";
  }
  const output = run(
    source(),
    update("i", (i) => "slow" in i.attributes && new Promise((resolve) => (finish = resolve)), {
      concurrency: 2,
    }),
  );
  await setTimeout(20);
  expect(read).toBeLessThan(500);
  finish();
  expect((await output).length).toBe('<r><i slow=""/></r>'.length + 5000 * piece.length);
});

test("a record comes out, and a rejection fails the run, while the source is stalled", async () => {
  const source = new PassThrough();
  const change = async (i) => (await setImmediate(i.text === "bad")) && Promise.reject(new Error("mine"));
  source.write("<r><i>1</i>");
  let output = "";
  const reading = async () => {
    for await (const chunk of transform(source, [update("i", change, { concurrency: 5 })])) {
      if ((output += Buffer.from(chunk)).endsWith("</i>")) source.write("<i>bad</i>");
    }
  };
  await expect(reading()).rejects.toThrow("mine");
  expect([output, source.destroyed]).toEqual(["<r><i>1</i>", true]);
});

test("after a fault in the input, no further update starts", async () => {
  const change = jest.fn(() => setImmediate());
  await expect(run("<r><i/><i/></r><", update("i", change))).rejects.toMatchObject({
    code: "unexpected-end",
  });
  await expect(run("<r><i/><i/></x>", update("i", change.mockClear()))).rejects.toMatchObject({
    code: "mismatched-tag",
  });
  await setImmediate();
  expect(change).toHaveBeenCalledTimes(1);
});

test("a synchronous run says which functions can wait", () => {
  const stage = update("a", () => Promise.reject(new Error("unheard")));
  expect(errorOf(() => transformString("<a/>", [stage]))).toMatchObject({
    code: "cannot-wait",
    reason: expect.stringContaining("parseStream, transform or records"),
  });
});

describe.each([false, true])("with preserve %s, a declaration that is set", (preserve) => {
  const set = (xml, change, path = "/*") =>
    transformString(xml, [update(path, change)], { output: { preserve } });

  test.each([
    ["<svg><g><h/></g></svg>", "xmlns", '<svg xmlns="urn:2"><g><h/></g></svg>'],
    [
      '<r xmlns="urn:1"><a xmlns:q="urn:q"><b/></a><c xmlns="urn:1"><d/></c></r>',
      "xmlns",
      '<r xmlns="urn:2"><a xmlns:q="urn:q"><b/></a><c xmlns="urn:1"><d/></c></r>',
    ],
    [
      '<p:r xmlns:p="urn:1" p:k="1"><p:a p:k="2"/></p:r>',
      "xmlns:p",
      '<p:r xmlns:p="urn:2" p:k="1"><p:a p:k="2"/></p:r>',
    ],
  ])("counts for the names that relied on the old one in %s", (xml, name, expected) => {
    expect(set(xml, (root) => (root.attributes[name] = "urn:2"))).toBe(expected);
    expect(transformString(xml, [update("/*", () => {})], { output: { preserve } })).toBe(xml);
  });

  test("replaces one that is inherited, and may be empty", () => {
    expect(set('<r xmlns="urn:1"><a><b/></a><c/></r>', (a) => (a.attributes.xmlns = ""), "a")).toBe(
      '<r xmlns="urn:1"><a xmlns=""><b/></a><c/></r>',
    );
  });

  test("can be used below", () => {
    const change = (root) => {
      root.attributes["xmlns:t"] = "urn:t";
      root.find(".//b").attributes["t:x"] = "1";
      expect([root.find(".//b").toXml(), root.find(".//@Q{urn:t}x")]).toEqual([
        '<b xmlns:t="urn:t" t:x="1"/>',
        "1",
      ]);
    };
    expect(set("<r><a><b/></a></r>", change)).toBe('<r xmlns:t="urn:t"><a><b t:x="1"/></a></r>');
  });

  test("does not move what came from elsewhere, or what a new element is put around", () => {
    const change = (root) => {
      root.attributes.xmlns = "urn:2";
      root.children.push(parseDocument("<n/>"));
    };
    expect(set("<r/>", change)).toBe('<r xmlns="urn:2"><n xmlns=""/></r>');
    const wrap = (root) => (root.children = [new XmlElement("w", { xmlns: "urn:w" }, root.children)]);
    expect(set("<r><a/></r>", wrap)).toBe('<r><w xmlns="urn:w"><a xmlns=""/></w></r>');
  });
});

test("an async function changes nothing for the documents that a later stage sees", async () => {
  const run = async (change) => {
    const stages = [update("i", change), split("i", 1), drop("/a[2]")];
    return Buffer.concat(
      await collect(transform("<a><i>1</i><i>2</i></a>".repeat(2), stages, { multipleDocuments: true })),
    ).toString();
  };
  expect(await run(async () => {})).toBe(await run(() => {}));
});

test("under preserve, a new element takes the habits of the one before it, but not its stray white space", () => {
  const add = update("r", (r) => r.children.push(new XmlElement("n", { k: "2" })));
  expect(transformString("<r><a k='1'\n></a ></r>", [add], { output: { preserve: true } })).toBe(
    "<r><a k='1'\n></a ><n k='2'></n></r>",
  );
});
