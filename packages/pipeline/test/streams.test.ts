import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { BaseReceiver, drop, parseStream, records, Recorder, tee, transform, transformString } from "xmlpipe";
import { collect, cut, errorOf, logOf, PARSERS, utf8 } from "../../../test/support";

/** A source that counts what is read, and notes its release. */
function watched(chunks, failAt = -1, error = null) {
  const state = { read: 0, released: false };
  state.source = (async function* () {
    try {
      for (const chunk of chunks) {
        if (state.read++ === failAt) throw error;
        yield chunk;
      }
    } finally {
      state.released = true;
    }
  })();
  return state;
}

const ITEMS = ["<r>", ...Array.from({ length: 50 }, (_, i) => `<i>${i}</i>`), "</r>"];
const READERS = [
  ["records", (source, options) => records(source, "i", options)],
  ["transform", (source, options) => transform(source, [], options)],
];

describe.each(PARSERS)("on %s", (_, parser) => {
  test("a slow consumer gets each record once, in order, and nothing is read ahead", async () => {
    const state = watched(ITEMS);
    let n = 0;
    for await (const record of records(state.source, "i", { parser })) {
      await setImmediate();
      expect([record.text, state.read]).toEqual([String(n), n++ + 2]);
    }
    expect(n).toBe(50);
  });

  test("nested records come in document order", async () => {
    expect(
      (await collect(records("<r><i>1<i>2<i>3</i></i></i><i>4</i></r>", "i", { parser }))).map(
        ({ text }) => text,
      ),
    ).toEqual(["123", "23", "3", "4"]);
  });

  test("what was complete before a fault comes before the error", async () => {
    const seen = [];
    const run = async () => {
      for await (const record of records("<r><i>1</i><i>open<i>2</i></r>", "i", { parser }))
        seen.push(record.text);
    };
    await expect(run()).rejects.toMatchObject({ code: "mismatched-tag" });
    expect(seen).toEqual(["1", "2"]);
  });
});

test("transform works in Node's pipeline, at the pace of the destination", async () => {
  const state = watched(ITEMS);
  let text = "";
  let lead = 0;
  const slow = new Writable({
    highWaterMark: 1,
    write(chunk, _encoding, done) {
      text += chunk;
      lead = Math.max(lead, state.read - text.split("</i>").length);
      void setImmediate().then(done);
    },
  });
  await pipeline(state.source, (source) => transform(source, [drop("i[1]")]), slow);
  expect(text).toBe(ITEMS.join("").replace("<i>0</i>", ""));
  expect(lead).toBeLessThanOrEqual(2);
});

test("transform reads and feeds web streams", async () => {
  const output = ReadableStream.from(transform(new Blob(["<a>é<b/></a>"]).stream(), [drop("b")]));
  expect(String(Buffer.concat(await collect(output)))).toBe("<a>é</a>");
});

test("one huge chunk is still worked through in steps", async () => {
  const chunks = await collect(transform(`<a>${"<b/>".repeat(100_000)}</a>`, []));
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(2 ** 17);
});

describe.each(READERS)("%s", (_, read) => {
  test("leaving the loop releases each kind of source, without an error", async () => {
    const [generator, node, cancel] = [watched(ITEMS), Readable.from(ITEMS), jest.fn()];
    const web = new ReadableStream({
      start: (controller) => ITEMS.forEach((item) => controller.enqueue(item)),
      cancel,
    });
    for (const source of [generator.source, node, web])
      for await (const item of read(source)) if (item) break;
    expect([
      generator.released,
      generator.read < 4,
      node.destroyed,
      cancel.mock.calls.length,
      web.locked,
    ]).toEqual([true, true, true, 1, false]);
  });

  test("an abort ends a read that would never return, and releases the source", async () => {
    const cancel = jest.fn();
    const node = new PassThrough();
    for (const source of [
      node,
      new ReadableStream({ cancel }),
      (async function* () {
        yield await new Promise(() => {});
      })(),
    ]) {
      const controller = new AbortController();
      const reading = collect(read(source, { signal: controller.signal }));
      await setImmediate();
      controller.abort("enough");
      await expect(reading).rejects.toBe("enough");
    }
    expect([node.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
  });

  test("a bad option releases a source that was never read", async () => {
    const node = new PassThrough();
    await expect(collect(read(node, { encoding: "klingon" }))).rejects.toMatchObject({ code: "bad-option" });
    expect(node.destroyed).toBe(true);
  });
});

test("parseStream honours a signal that is aborted already", async () => {
  await expect(parseStream("<a/>", new BaseReceiver(), { signal: AbortSignal.abort("no") })).rejects.toBe(
    "no",
  );
});

describe.each(PARSERS)("a failure at each step, on %s,", (_, parser) => {
  const XML =
    '<!DOCTYPE r [<!ENTITY e "<i/>"><!ENTITY u SYSTEM "u" NDATA n>]><r xmlns="u" k="1">t&e;<![CDATA[c]]><?p?><i/></r><!--c-->';
  const CHUNKS = cut(utf8(XML), 9);
  const error = new Error("the user's own");

  async function expectCleanFailure(state, stages, take = () => {}) {
    const output = [];
    const run = async () => {
      for await (const chunk of transform(state.source, stages, { parser })) {
        take();
        output.push(chunk);
      }
    };
    await expect(run()).rejects.toBe(error);
    // A generator that was never started has nothing to release.
    expect(state.released || state.read === 0).toBe(true);
    expect(errorOf(() => logOf(Buffer.concat(output))).name).toBe("XmlError");
  }

  test("of a receiver reaches the caller, releases the source and leaves no whole document", async () => {
    const recorder = new Recorder();
    transformString(XML, [tee(recorder)]);
    expect(recorder["events"].end).toBeGreaterThan(20);
    for (let n = 0; n < recorder["events"].end; n++) {
      let count = 0;
      const failing = Object.assign(new Recorder(), {
        relay() {
          if (count++ === n) throw error;
        },
      });
      await expectCleanFailure(watched(CHUNKS), [tee(failing)]);
    }
  });

  test("of the source does too", async () => {
    for (let n = 0; n <= CHUNKS.length; n++) await expectCleanFailure(watched([...CHUNKS, ""], n, error), []);
  });

  test("of the destination does too", async () => {
    const { length } = await collect(transform(CHUNKS, [], { parser }));
    for (let n = 0; n < length; n++) {
      let count = 0;
      await expectCleanFailure(watched(CHUNKS), [], () => {
        if (count++ === n) throw error;
      });
    }
  });
});

test("an output option among the parse options gets one warning, which says where it belongs", () => {
  const reasons = [];
  const options = Object.freeze({
    preserve: true,
    encoding: "UTF-8",
    onWarning: ({ reason }) => reasons.push(reason),
  });
  expect(transformString("<a />", [], options)).toBe("<a/>");
  expect(reasons).toEqual([expect.stringContaining("{ output: { preserve: … } }")]);
});
