import { createReadStream, readdirSync, symlinkSync } from "node:fs";
import { PassThrough } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { constants, gzipSync } from "node:zlib";
import {
  BaseReceiver,
  parseDocument,
  parseObject,
  parseStream,
  records,
  transform,
  XmlDocument,
} from "xmlpipe";
import { decompress, fileResolver, openFile } from "xmlpipe/node";
import { collect, cut, errorOf, textOf } from "../../../test/support";
import { temporaryFolder } from "../../../test/support/folder";
import { isPosix, posixTest } from "../../../test/support/system";

const XML = "<r><i>é</i></r>";
const path = temporaryFolder({
  "a.xml": XML,
  "packed.xml": gzipSync(XML),
  "cut.gz": gzipSync(XML).subarray(0, -6),
  "bad.xml": "<r>",
  "docs/sub/my part.xml": "inside",
  "docs-2/x": "outside",
  secret: "outside",
});
if (isPosix) {
  symlinkSync(path("secret"), path("docs/link"));
  symlinkSync(path("docs-2"), path("docs/folder-link"));
}
const texts = async (source) => (await collect(records(source, "i"))).map(({ text }) => text);

test("openFile reads plain files and gzip, by content and not by name", async () => {
  expect([await texts(openFile(path("a.xml"))), await texts(openFile(path("packed.xml")))]).toEqual([
    ["é"],
    ["é"],
  ]);
  expect(
    await texts(
      decompress(
        (async function* () {
          yield* cut(gzipSync(XML), 1);
        })(),
      ),
    ),
  ).toEqual(["é"]);
});

test.each([
  ["bad.xml", { code: "unexpected-end", systemId: path("bad.xml") }],
  ["cut.gz", { code: "bad-gzip", systemId: path("cut.gz") }],
  ["absent", { code: "ENOENT" }],
])("the failure of %s names the file", async (name, error) => {
  await expect(texts(openFile(path(name)))).rejects.toMatchObject(error);
});

test.each([parseDocument, parseObject, XmlDocument.parse])("%p says what to do with an open file", (read) => {
  expect(errorOf(() => read(openFile(path("a.xml"))))).toMatchObject({
    code: "bad-input",
    reason: expect.stringContaining("read it first"),
  });
});

test("leaving the loop releases the stream behind gunzip", async () => {
  const stream = new PassThrough();
  stream.write(gzipSync("<r><i/><i/>"));
  for await (const record of records(decompress(stream), "i")) if (record) break;
  expect(stream.destroyed).toBe(true);
});

describe.each([path("docs/a.xml"), pathToFileURL(path("docs/a.xml")).href, undefined])(
  "fileResolver, with the base %s,",
  (systemId) => {
    const read = (id) =>
      textOf(`<!DOCTYPE a [<!ENTITY e SYSTEM "${id}">]>\n<a>&e;</a>`, {
        systemId,
        resolveEntity: fileResolver(path("docs")),
      });

    test.each([
      "sub/my part.xml",
      "sub/my%20part.xml",
      "sub/../sub/my part.xml",
      path("docs/sub/my part.xml"),
    ])("reads %s", (id) => {
      expect(read(id)).toBe("inside");
    });

    test.each([
      "../secret",
      "%2e%2e/secret",
      "../docs-2/x",
      ...(isPosix ? ["link", "folder-link/x"] : []),
      "sub",
      "absent",
      path("secret"),
      pathToFileURL(path("secret")).href,
      "https://example.invalid/a.dtd",
    ])("refuses %s", (id) => {
      expect(errorOf(() => read(id))).toMatchObject({ code: "entity-refused", line: 2, column: 4 });
    });
  },
);

describe("gzip", () => {
  // Long enough for several chunks, and hard to compress.
  const TEXT = Array.from({ length: 40_000 }, (_, i) => ((i * 2654435761) % 2 ** 32).toString(36)).join();
  const PACKED = gzipSync(TEXT);
  const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

  async function inflated(bytes, size) {
    const chunks = [];
    const read = async () => {
      for await (const chunk of decompress(cut(bytes, size))) chunks.push(chunk);
    };
    const code = await read().catch((error) => error.code);
    return [String(Buffer.concat(chunks)) === TEXT, code];
  }

  describe.each([Infinity, 4099])("in chunks of %p", (size) => {
    test.each([
      ["a line end", join(PACKED, "\n")],
      ["CR LF", join(PACKED, "\r\n")],
      ["zeros between members", join(gzipSync(TEXT.slice(0, 9)), [0, 0], gzipSync(TEXT.slice(9)), [0])],
      [
        "all optional fields",
        join(
          PACKED.subarray(0, 3),
          [30],
          PACKED.subarray(4, 10),
          [1, 0],
          "xname\0note\0cc",
          PACKED.subarray(10),
        ),
      ],
    ])("is read whole with %s", async (_, bytes) => {
      expect(await inflated(bytes, size)).toEqual([true, undefined]);
    });

    test.each([
      ["other bytes", join(PACKED, "<!-- log -->")],
      ["a wrong checksum", join(PACKED.subarray(0, -8), [1, 2, 3, 4], PACKED.subarray(-4))],
      ["a truncation", PACKED.subarray(0, -8)],
      ["a damaged block", join(gzipSync(TEXT, { finishFlush: constants.Z_SYNC_FLUSH }), [0xff, 0xff])],
      ["a damaged second member", join(PACKED, PACKED.subarray(0, 10), [0xff, 0xff])],
    ])("gives all that was inflated before %s", async (_, bytes) => {
      expect(await inflated(bytes, size)).toEqual([true, "bad-gzip"]);
    });
  });
});

test.each([
  ["bzip2", "425a68393141592653598a"],
  ["xz", "fd377a585a000004e6d6b446"],
  ["zstd", "28b52ffd0458210000"],
])("%s is named, with the pipe that reads it", async (name, hex) => {
  await expect(texts(Buffer.from(hex, "hex"))).rejects.toMatchObject({
    code: "not-xml",
    reason: expect.stringContaining(`${name} -dc FILE |`),
  });
});

describe.each([
  ["openFile", openFile],
  ["a stream", createReadStream],
  ["decompress", (file) => decompress(createReadStream(file))],
])("a run on %s that ends before its first read", (_, open) => {
  const descriptors = () => readdirSync("/dev/fd").length;

  posixTest.each(["a.xml", "absent"])("lets go of %s", async (name) => {
    const before = descriptors();
    await expect(collect(records(open(path(name)), "["))).rejects.toMatchObject({ code: "bad-path" });
    await expect(
      parseStream(open(path(name)), new BaseReceiver(), { signal: AbortSignal.abort("no") }),
    ).rejects.toBe("no");
    const unread = transform(open(path(name)), []);
    await unread[Symbol.asyncIterator]().return();
    for (let tries = 0; tries < 3 || (tries < 500 && descriptors() > before); tries++) await setTimeout(10);
    expect(descriptors()).toBeLessThanOrEqual(before);
  });
});

test("a stream that fails before it is read fails the run, and not the process", async () => {
  const stream = createReadStream(path("absent"));
  const found = records(stream, "i");
  await new Promise((resolve) => stream.on("close", resolve));
  await expect(collect(found)).rejects.toMatchObject({ code: "ENOENT" });
});

test.each([[""], ["<r>"], [gzipSync("<r>").subarray(0, 12)]])(
  "an abort releases a source that stalls after %p",
  async (start) => {
    const [stream, cancel] = [new PassThrough(), jest.fn()];
    stream.write(start);
    const web = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from(start)), cancel });
    for (const source of [stream, web]) {
      const run = collect(records(decompress(source), "i", { signal: AbortSignal.timeout(20) }));
      await expect(run).rejects.toMatchObject({ name: "TimeoutError" });
    }
    expect([stream.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
  },
);

test("a timeout ends a run whose input is in memory", async () => {
  function* endless() {
    for (yield "<r>"; ;) yield "<i/>".repeat(1000);
  }
  await expect(
    parseStream(endless(), new BaseReceiver(), { signal: AbortSignal.timeout(20) }),
  ).rejects.toMatchObject({ name: "TimeoutError" });
});
