import { PassThrough } from "node:stream";
import { setImmediate, setTimeout } from "node:timers/promises";
import { drop, transform, transformString, update } from "xmlpipe";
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
