import { PassThrough } from "node:stream";
import { parseDocument, records, serialize, transform, XmlElement, XmlSerializer, XmlWriter } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";

const textOf = async (chunks) => String(Buffer.concat(await collect(chunks)));
const url = (n) => XmlElement.fromObject("url", { loc: `/?a&n=${n}` });

test("the root's own children come first, and made elements take its namespace", async () => {
  const root = new XmlElement("set", { xmlns: "urn:s" }, [new XmlElement("head")]);
  expect(
    await textOf(serialize(root, [url(1), { kind: "comment", text: "c" }], { indent: 1, declaration: true })),
  ).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<set xmlns="urn:s">\n <head/>\n <url>\n  <loc>/?a&amp;n=1</loc>\n </url>\n <!--c-->\n</set>\n',
  );
});

test("records keep their own namespaces under another root", async () => {
  const found = records('<r xmlns:p="urn:p"><p:a/><b/></r>', "r/*");
  expect(await textOf(serialize(new XmlElement("all", { xmlns: "urn:s", "xmlns:p": "urn:p" }), found))).toBe(
    '<all xmlns="urn:s" xmlns:p="urn:p"><p:a/><b xmlns=""/></all>',
  );
});

test.each(["sync", "async"])(
  "a %s cursor is read only as fast as the chunks are taken, and is closed",
  async (kind) => {
    let [count, closed] = [0, false];
    function* rows() {
      try {
        for (;;) yield url(count++);
      } finally {
        closed = true;
      }
    }
    const cursor =
      kind === "sync"
        ? rows()
        : (async function* () {
            yield* rows();
          })();
    for await (const chunk of serialize(new XmlElement("set"), cursor)) if (chunk) break;
    expect([count < 5000, closed]).toEqual([true, true]);
  },
);

test("a cursor that fails leaves no whole document", async () => {
  async function* rows() {
    for (let i = 0; i < 5000; i++) yield url(i);
    throw new Error("mine");
  }
  let output = "";
  const reading = async () => {
    for await (const chunk of serialize(new XmlElement("set"), rows())) output += Buffer.from(chunk);
  };
  await expect(reading()).rejects.toThrow("mine");
  expect(output).toMatch(/^<set><url>(?!.*<\/set>)/);
});

test.each([
  ["serialize", (stream) => serialize(new XmlElement("stream"), stream), new XmlElement("m")],
  ["transform", (stream) => (stream.write("<stream>"), transform(stream, [])), "<m/>"],
])(
  "%s hands on a chat's start tag, and each message, while it waits for the next",
  async (_, start, message) => {
    const stream = new PassThrough({ objectMode: true });
    const chunks = start(stream)[Symbol.asyncIterator]();
    async function receive(expected) {
      let text = "";
      while (text.length < expected.length) text += Buffer.from((await chunks.next()).value);
      expect(text).toBe(expected);
    }
    await receive("<stream>");
    stream.write(message);
    await receive("<m/>");
    stream.end(typeof message === "string" ? "</stream>" : undefined);
    await receive("</stream>");
  },
);

describe("a writer", () => {
  let output, serializer, writer;
  beforeEach(() => {
    output = "";
    serializer = new XmlSerializer((chunk) => (output += Buffer.from(chunk)));
    writer = new XmlWriter(serializer).startElement("{urn:s}stream", { to: "x" });
  });

  test.each(["writer", "serializer"])("hands over its open start tag when the %s is flushed", (which) => {
    (which === "writer" ? writer : serializer).flush();
    expect(output).toBe('<stream xmlns="urn:s" to="x">');
  });

  test("takes nodes, in the namespaces of the place", () => {
    writer.node(url(1)).node("<").node(parseDocument("<a/>")).endElement().close();
    expect(output).toBe(
      '<stream xmlns="urn:s" to="x"><url><loc>/?a&amp;n=1</loc></url>&lt;<a xmlns=""/></stream>',
    );
  });

  test("cannot be closed after a node has failed half-way", () => {
    expect(errorOf(() => writer.node(new XmlElement("a", {}, [null]))).code).toBe("bad-argument");
    expect(errorOf(() => writer.endElement()).reason).toMatch(/has failed/);
  });
});
