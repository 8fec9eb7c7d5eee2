import { join } from "node:path";
import { compileScript } from "../support/script";
import { EXTREME, HOSTILE } from "./documents";

const script = compileScript(join(__dirname, "run-document.ts"));

describe.each(["scanner", "saxes"])("with a 192 MB heap, on %s,", (parser) => {
  const run = (name) => script(["--max-old-space-size=192", "--expose-gc"], name, parser);

  test.each(Object.keys(HOSTILE))("a limit stops %s", (name) => {
    expect(run(name)).toMatchObject({
      name: "XmlError",
      code: "limit-exceeded",
      message: expect.stringContaining(HOSTILE[name][0]),
    });
  });

  test.each(Object.keys(EXTREME))("a document with %s is copied whole", (name) => {
    let length = 0;
    for (const chunk of EXTREME[name]()) length += chunk.length;
    // Only the innermost <a></a> gets shorter.
    expect(run(name)).toEqual({ result: name.includes("levels") ? length - 3 : length });
  });

  test("a kept record holds none of its input", () => {
    expect(run("kept records").result).toBeLessThan(5000);
  });

  test("endless new names in small documents leave the heap flat", () => {
    expect(run("endless names").result).toBeLessThan(5e6);
  });

  test("sortBy holds its records, and not the input around them", () => {
    expect(run("sparse records").result).toBeGreaterThan(16_000 * 20);
  });

  test("a kept clone does not hold its document", () => {
    expect(run("kept clones").result[0]).toBeLessThan(5000);
  });
});
