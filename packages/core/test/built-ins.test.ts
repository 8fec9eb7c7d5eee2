/** @jest-environment jsdom */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as x from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { collect } from "../../../test/support";

describe("in Jest's jsdom environment, which lacks TextDecoder,", () => {
  test("text and bytes are read and written", async () => {
    expect(globalThis.TextDecoder).toBeUndefined();
    expect(x.parseDocument(Buffer.from("\uFEFF<a>é</a>", "utf16le")).toXml()).toBe("<a>é</a>");
    const output = { preserve: true, encoding: "windows-1252" };
    const chunks = await collect(x.transform(`<a>${"é".repeat(3000)}</a>`, [], { output }));
    expect(x.parseDocument(Buffer.concat(chunks), { parser: x.createSaxesParser }).text).toBe(
      "é".repeat(3000),
    );
  });

  test("a schema validates", () => {
    const content =
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>';
    const stages = [validate(compileSchema({ content }))];
    expect(x.parseDocument("<a>7</a>", { stages }).toObject({ typed: true })).toBe(7);
  });

  test("transformStream has its streams", async () => {
    const { readable, writable } = x.transformStream([]);
    const writer = writable.getWriter();
    void writer.write("<a></a>").then(() => writer.close());
    expect(Buffer.concat(await collect(readable)).toString()).toBe("<a/>");
  });
});

test("saxes loads after a program has looked at a pipe", () => {
  const script = `const x = require("xmlpipe"); require("fs").fstatSync(1);
    console.log(x.transformString("<a/>", [], { parser: x.createSaxesParser }))`;
  const result = spawnSync(process.execPath, ["-e", script], {
    cwd: join(__dirname, "../../.."),
    encoding: "utf8",
  });
  expect(result.stdout + result.stderr).toBe("<a/>\n");
});
