import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { decompress, drop, records, transformStream } from "xmlpipe";
import { collect } from "../../../test/support";

test("it works in pipeThrough", async () => {
  const output = new Blob(["<a><b/>", "é</a>"]).stream().pipeThrough(transformStream([drop("b")]));
  expect(String(Buffer.concat(await collect(output)))).toBe("<a>é</a>");
});

test("it works in Node's pipeline, which hears of a fault", async () => {
  let output = "";
  const sink = () => new Writable({ write: (chunk, _, done) => done(void (output += chunk)) });
  await pipeline(Readable.from(["<a><b/>", "é</a>"]), transformStream([drop("b")]), sink());
  expect(output).toBe("<a>é</a>");
  for (const input of [["<a>", "</b>", "more", "more"], ["<a>"]]) {
    await expect(pipeline(Readable.from(input), transformStream([]), sink())).rejects.toMatchObject({
      name: "XmlError",
    });
  }
});

test("cancelling the output cancels the input, which is not read ahead", async () => {
  let [pulls, cancelled] = [0, null];
  const done = new Promise((resolve) => (cancelled = resolve));
  const input = new ReadableStream({
    pull: (controller) => controller.enqueue(pulls++ === 0 ? "<r>" : "<i/>"),
    cancel: cancelled,
  });
  for await (const chunk of input.pipeThrough(transformStream([]))) if (chunk) break;
  await done;
  expect(pulls).toBeLessThan(10);
});

test("decompress takes a File, and passes on its name", async () => {
  const file = (xml) => decompress(new File([gzipSync(xml), "\n"], "a.xml.gz"));
  expect(await collect(records(file("<a/>"), "a"))).toMatchObject([{ name: "a" }]);
  await expect(collect(records(file("<a>"), "a"))).rejects.toMatchObject({ systemId: "a.xml.gz" });
});
