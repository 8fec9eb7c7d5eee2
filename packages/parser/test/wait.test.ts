import { setImmediate } from "node:timers/promises";
import { ContentHandlerProxy, parse, parseStream, records, tee, transform, XMLReader } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";

/** A receiver whose handler has each element saved by a function that returns a promise. */
function saving(save, events = {}) {
  const proxy = new ContentHandlerProxy({
    startElement: (_, name) => proxy.getPipelineConfiguration().waitFor(save(name)),
    ...events,
  });
  return proxy;
}

describe.each([
  ["parseStream", (source, receiver, options) => parseStream(source, receiver, options)],
  ["transform", (source, receiver, options) => collect(transform(source, [tee(receiver)], options))],
  [
    "records",
    (source, receiver, options) => collect(records(source, "a", { ...options, stages: [tee(receiver)] })),
  ],
])("%s", (_, run) => {
  test("awaits a promise before it reads on, before it closes and before it ends", async () => {
    const log = [];
    const save = (name) => setImmediate().then(() => log.push(`saved ${name}`));
    function* source() {
      for (const chunk of ["<r>", "<a/></r>"]) yield (log.push(`read ${chunk}`), chunk);
    }
    const receiver = saving(save, {
      endDocument: () => receiver.getPipelineConfiguration().waitFor(save("all")),
    });
    await run(source(), receiver);
    expect(log).toEqual(["read <r>", "saved r", "read <a/></r>", "saved a", "saved all"]);
  });

  test("fails with the first rejection, and does not close the receiver", async () => {
    const endDocument = jest.fn();
    await expect(
      run(
        "<r><a/></r>",
        saving((name) => Promise.reject(name), { endDocument }),
      ),
    ).rejects.toBe("r");
    expect(endDocument).not.toHaveBeenCalled();
  });

  test("lets what is under way end before it reports bad XML", async () => {
    const saved = [];
    await expect(
      run(
        "<r></x>",
        saving((name) => setImmediate().then(() => saved.push(name))),
      ),
    ).rejects.toThrow("end tag");
    expect(saved).toEqual(["r"]);
  });

  test("can be aborted while it waits", async () => {
    const options = { signal: AbortSignal.timeout(10) };
    await expect(
      run(
        "<r/>",
        saving(() => new Promise(() => {})),
        options,
      ),
    ).rejects.toMatchObject({ name: "TimeoutError" });
  });
});

test("a synchronous run cannot wait", () => {
  expect(
    errorOf(() =>
      parse(
        "<a/>",
        saving(async () => {}),
      ),
    ).code,
  ).toBe("cannot-wait");
});

test("the handler of an XMLReader can hold it back", async () => {
  const [reader, saved] = [new XMLReader(), []];
  reader.setContentHandler({
    startElement: (_, name) => reader.waitFor(setImmediate().then(() => saved.push(name))),
  });
  await reader.parseStream("<a/>");
  expect(saved).toEqual(["a"]);
});
