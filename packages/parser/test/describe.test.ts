import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { records } from "xmlpipe";
import { decompress } from "xmlpipe/node";
import { collect } from "../../../test/support";

const textOf = async (source) => (await collect(records(source, "i")))[0].text;
const LATIN = Buffer.from("<i>café</i>", "latin1");
const UTF8 = Buffer.from("<i>café</i>");

test.each([
  ["text/xml; charset=iso-8859-1", LATIN],
  ['text/xml;CHARSET="iso\\-8859-1"', LATIN],
  ["text/xml; charset='iso-8859-1'", LATIN],
  ['application/soap+xml; action="urn:x;charset=latin1"; charset=utf-8', UTF8],
  ['text/xml; note="a \\"; charset=latin1"', UTF8],
  ["text/xml; x-charset=latin1; charset=", UTF8],
  ["application/x-gzip; charset=iso-8859-1", UTF8],
])("a Request and a Response are read by %s", async (type, body) => {
  const headers = { "content-type": type };
  expect(await textOf(new Response(body, { headers }))).toBe("café");
  expect(await textOf(new Request("http://127.0.0.1/", { method: "POST", body, headers }))).toBe("café");
});

test.each([
  ["a gzip file", gzipSync(UTF8), {}],
  ["a body that was compressed for transport", gzipSync(LATIN), { "content-encoding": "gzip" }],
  ["packed XML", gzipSync(LATIN), { "content-type": "application/atom+xml; charset=iso-8859-1" }],
  ["a body that is not compressed", LATIN, {}],
])("decompress applies a charset only to what it describes: %s", async (_, body, more) => {
  const headers = { "content-type": "text/plain; charset=iso-8859-1", ...more };
  expect(await textOf(decompress(new Response(body, { headers })))).toBe("café");
});

test("a charset that is not known is a warning, and the document's own encoding counts", async () => {
  const codes = [];
  const response = new Response(UTF8, {
    headers: { "content-type": "application/octet-stream; charset=binary" },
  });
  const [{ text }] = await collect(records(response, "i", { onWarning: ({ code }) => codes.push(code) }));
  expect([text, codes]).toEqual(["café", ["unknown-encoding"]]);
});

test("chunks may be ArrayBuffers", async () => {
  expect(await textOf([new Uint8Array(UTF8).buffer])).toBe("café");
});

test("a Request that has been read is refused", async () => {
  const request = new Request("http://127.0.0.1/", { method: "POST", body: "<i/>" });
  await request.text();
  await expect(textOf(request)).rejects.toThrow("the body of this Request has been read already");
});

/** Posts as many clients do, which read no answer until they have sent all. Returns the status and the body. */
async function post(body, handle, header = "X-None: 1") {
  const server = createServer(async (request, response) => {
    const text = await handle(request).catch(({ code }) => ((response.statusCode = 400), code));
    response.end(`${text}.`);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const socket = connect(server.address().port, "127.0.0.1").pause();
  try {
    socket.write(`POST / HTTP/1.1\r\nHost: a\r\n${header}\r\nContent-Length: ${body.length}\r\n\r\n`);
    await new Promise((resolve, reject) => socket.on("error", reject).write(body, resolve));
    let answer = "";
    for await (const chunk of socket) if ((answer += chunk).endsWith(".")) break;
    return `${answer.split(" ")[1]} ${answer.split("\r\n\r\n")[1]}`;
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

describe.each([0, 5_000_000])("with %i more elements in the body, a server can answer", (count) => {
  const rest = `${"<i/>".repeat(count)}</r>`;

  test("after bad XML, compressed or not", async () => {
    expect(await post(`<r><a></b>${rest}`, textOf)).toBe("400 mismatched-tag.");
    const unpacking = (request) => textOf(decompress(request));
    expect(await post(gzipSync(`<r><a></b>${rest}`, { level: 0 }), unpacking)).toBe("400 mismatched-tag.");
  });

  test("after leaving the loop", async () => {
    const first = async (request) => {
      for await (const { text } of records(request, "i")) return text;
    };
    expect(await post(`<r><i>1</i>${rest}`, first)).toBe("200 1.");
  });

  test("after a failure before the first read", async () => {
    expect(await post(`<r>${rest}`, (request) => collect(records(request, "[")))).toBe("400 bad-path.");
  });
});

test("a Node request's charset counts", async () => {
  expect(await post(LATIN, textOf, "Content-Type: text/xml; charset=iso-8859-1")).toBe("200 café.");
});
