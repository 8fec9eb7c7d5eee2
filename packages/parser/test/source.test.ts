import { parseDocument, records } from "xmlpipe";
import { collect, utf8 } from "../../../test/support";

const texts = async (source, options = {}) =>
  (await collect(records(source, "a", options))).map(({ text }) => text);
const response = (body, init) =>
  Object.defineProperty(new Response(body, init), "url", { value: "https://example.invalid/a.xml" });

test("a Blob, an ArrayBuffer and a Response are sources", async () => {
  const sources = [new Blob(["<a>", "é</a>"]), utf8("<a>é</a>").buffer, new Response("<a>é</a>")];
  expect(await Promise.all(sources.map((source) => texts(source)))).toEqual([["é"], ["é"], ["é"]]);
});

test("a Response's charset is the encoding, unless the option says otherwise", async () => {
  const latin = () =>
    response(Buffer.from("<a>\x80</a>", "latin1"), {
      headers: { "content-type": 'text/xml; Charset="windows-1252"' },
    });
  expect([await texts(latin()), await texts(latin(), { encoding: "iso-8859-1" })]).toEqual([["€"], ["\x80"]]);
});

test("a Response and a File name themselves in errors", async () => {
  await expect(texts(response("<a>"))).rejects.toMatchObject({ systemId: "https://example.invalid/a.xml" });
  await expect(texts(new File(["<a>"], "mine.xml"))).rejects.toMatchObject({ systemId: "mine.xml" });
});

test("a status that is not 2xx is an error, and the body is let go", async () => {
  const cancel = jest.fn();
  await expect(
    texts(response(new ReadableStream({ cancel }), { status: 404, statusText: "Not Found" })),
  ).rejects.toMatchObject({
    code: "http-status",
    message: "https://example.invalid/a.xml: the server answered 404 Not Found",
  });
  expect(cancel).toHaveBeenCalled();
});

test("a Response that has been read is refused", async () => {
  const used = new Response("<a/>");
  await used.text();
  await expect(texts(used)).rejects.toMatchObject({ code: "bad-input" });
});

test.each(["orders.xml", "../my data/dump.xml.gz", "C:\\data\\a.RSS", "https://example.invalid/feed?page=2"])(
  "%s in place of the XML is pointed out",
  async (name) => {
    const error = { code: "text-outside-root", message: expect.stringContaining("openFile") };
    await expect(texts(name)).rejects.toMatchObject(error);
    expect(() => parseDocument(name)).toThrow(expect.objectContaining(error));
    expect(await texts(name, { fragment: true })).toEqual([]);
  },
);
