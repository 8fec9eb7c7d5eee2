import * as x from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { collect } from "../../../test/support";

const XML = '<r xmlns:p="u"><a k="1">t</a><a k="2"><b/></a></r>';
const SCHEMA = compileSchema({
  content: '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>',
});

/** A filter that forgets to pass on the nth call of a method. */
const forgetting = (method, nth) => (next) => {
  let count = 0;
  return Object.assign(new x.ProxyReceiver(next), {
    [method]: (...args) => ++count === nth || next[method](...args),
  });
};

const before = (make) => (stage) => x.transformString(XML, [stage, make()]);
const WRITERS = {
  transformString: (stage) => x.transformString(XML, [stage]),
  transform: (stage) => collect(x.transform(XML, [stage])),
  preserve: (stage) => x.transformString(XML, [stage], { output: { preserve: true } }),
  update: before(() => x.update("a", () => {})),
  "a predicate": before(() => x.drop("a[b]")),
  sortBy: before(() => x.sortBy("a", "@k")),
  insert: before(() => x.insert("a", "x")),
  stripWhitespace: before(() => x.stripWhitespace()),
  validate: before(() => validate(SCHEMA)),
};
const READERS = {
  records: (stage, options) => collect(x.records(XML, "a", { stages: [stage], ...options })),
  "records with a predicate": (stage, options) =>
    collect(x.records(XML, "a[b]", { stages: [stage], ...options })),
  parseDocument: (stage, options) => x.parseDocument(XML, { stages: [stage], ...options }),
  parseObject: (stage, options) => x.parseObject(XML, { stages: [stage], namespaces: true, ...options }),
};

describe.each([
  ["open", 1],
  ["startElement", 1],
  ["startElement", 4],
  ["startContent", 1],
  ["startContent", 4],
  ["endElement", 1],
])("a filter that forgets %s number %d gets an error that names the method, before", (method, nth) => {
  test.each(Object.entries({ ...WRITERS, ...READERS }))("%s", async (_, job) => {
    await expect(async () => job(forgetting(method, nth))).rejects.toMatchObject({
      code: "event-order",
      message: expect.stringContaining(`${method} must come first`),
    });
  });
});

test.each(Object.entries(WRITERS))(
  "a filter that forgets close is an error before %s, whose output would be cut short",
  async (_, job) => {
    await expect(async () => job(forgetting("close", 1))).rejects.toThrow("must call super.close()");
  },
);

test.each(Object.entries(READERS))(
  "a filter that forgets close gets a warning before %s, whose result is whole",
  async (_, job) => {
    const messages = [];
    const result = await job(forgetting("close", 1), { onWarning: ({ message }) => messages.push(message) });
    expect([result, messages]).toEqual([
      await job((next) => next),
      [expect.stringContaining("super.close()")],
    ]);
  },
);

test("a stage may close late, or send the stream elsewhere", async () => {
  class Late extends x.ProxyReceiver {
    close() {
      this.getPipelineConfiguration().waitFor(
        new Promise((resolve) => setTimeout(resolve, 5)).then(() => super.close()),
      );
    }
  }
  expect(Buffer.concat(await collect(x.transform("<a/>", [(next) => new Late(next)]))).toString()).toBe(
    "<a/>",
  );
  expect(x.transformString("<a/>", [() => new x.BaseReceiver()])).toBe("");
});

const codesOf = (run) => {
  const codes = [];
  run({ onWarning: ({ code }) => codes.push(code) });
  return codes;
};

test("in a chain of one's own, a serializer that is never closed warns", () => {
  const run = (stages) =>
    codesOf((options) => x.parse(XML, x.chain(stages, new x.XmlSerializer(() => {})), options));
  expect([run([forgetting("close", 1)]), run([])]).toEqual([["event-order"], []]);
});

test("a filter with an async method gets a warning", () => {
  const late = (next) => Object.assign(new x.ProxyReceiver(next), { async characters() {} });
  expect(codesOf((options) => x.transformString(XML, [late], options))).toEqual(["not-awaited"]);
});

test.each(
  Object.entries({ ...WRITERS, ...READERS }).filter(([name]) => !/stripWhitespace|parseObject/.test(name)),
)("text that sendContent puts inside a start tag is an error before %s", async (_, job) => {
  const early = (next) =>
    Object.assign(new x.ProxyReceiver(next), {
      startElement(...event) {
        next.startElement(...event);
        x.sendContent(next, "text");
      },
    });
  await expect(async () => job(early)).rejects.toThrow(
    "sendContent is out of order: startContent must come first",
  );
});

test.each([false, true])(
  "a DOCTYPE is not written inside an element that a filter has added (preserve: %s)",
  (preserve) => {
    const wrapping = (next) =>
      Object.assign(new x.ProxyReceiver(next), {
        startDocument(properties) {
          next.startDocument(properties);
          next.startElement(next.getPipelineConfiguration().getNamePool().allocate("", "", "w"), -1, 0, 0);
          next.startContent();
        },
      });
    expect(() => x.transformString("<!DOCTYPE r><r/>", [wrapping], { output: { preserve } })).toThrow(
      "documentType is out of order",
    );
  },
);
