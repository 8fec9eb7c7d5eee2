import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { countMatches, parse, transform, XmlDocument } from "xmlpipe";
import { collect, cut, logOf, PARSERS } from "../support";
import { describeWithMaterial } from "../support/external";
import { countSkipped, wantsAll } from "../support/skipping";
import { miss, optionsFor, readCases, SUITE } from "./suite";

describeWithMaterial("XMLCONF")("the W3C suite", () => {
  const cases = readCases();

  test("has 2,240 cases that apply, 424 with an output and 307 with external entities", () => {
    const count = (key) => cases.filter((item) => item[key]).length;
    expect([cases.length, count("output"), count("external")]).toEqual([2240, 424, 307]);
  });

  const list = join(SUITE, "../cases/w3c.json");
  (existsSync(list) ? test : test.skip)("is read as the independent list of its cases reads it", () => {
    const listed = JSON.parse(readFileSync(list, "utf8"));
    const inSuite = (path) => path && join(SUITE, path);
    expect(cases.map((item) => ({ ...item, valid: undefined }))).toEqual(
      listed.map((item) => ({ ...item, file: inSuite(item.file), output: inSuite(item.output) })),
    );
  });

  test("gives the same errors and warnings when the scanner skips", () => {
    const skipped = countSkipped();
    const outcome = (first, input, options) => {
      const seen = [];
      try {
        parse(input, first(countMatches("absent")), {
          ...options,
          onWarning: ({ message }) => seen.push(message),
        });
      } catch (error) {
        seen.push(error.message);
      }
      return seen;
    };
    for (const item of cases) {
      const input = readFileSync(item.file);
      const own = optionsFor(item);
      expect([item.id, outcome(skipped.stage, input, own)]).toEqual([item.id, outcome(wantsAll, input, own)]);
      // Only an inner element with known names is skipped. So wrap the case's root, and enter its words as names first.
      const body = input.toString().replace(/^[^]*\]\s*>\s*(?=<[^/])|^<\?xml.*?\?>/, "");
      const names = [...new Set(body.match(/[A-Za-z_][\w.-]*/g))]
        .filter((name) => name !== "xmlns")
        .slice(0, 500);
      const wrapped = `<r>${names.map((name) => `<${name} ${name}=""/>`).join("")}${body}</r>`;
      expect([item.id, outcome(skipped.stage, wrapped)]).toEqual([item.id, outcome(wantsAll, wrapped)]);
    }
    expect(skipped.count).toBeGreaterThan(cases.length / 2);
  });

  describe.each(PARSERS)("on %s", (_, parser) => {
    test.each([
      ["whole", Infinity],
      ["byte by byte", 1],
    ])("passes, fed %s", (_, size) => {
      const misses = cases
        .map((item) => [item.id, miss(item, { parser, size })])
        .filter(([, why]) => why !== null);
      expect(misses).toEqual([]);
    });

    test("gives the same events with recover, and no warning, where it is well-formed", () => {
      for (const item of cases.filter(({ wellFormed }) => wellFormed)) {
        const read = (recover) => {
          const warnings = [];
          const options = {
            ...optionsFor(item),
            parser,
            recover,
            positions: true,
            onWarning: (warning) => warnings.push(warning.message),
          };
          return [item.id, logOf(readFileSync(item.file), options), warnings];
        };
        expect(read(true)).toEqual(read(false));
      }
    });

    test("is saved byte for byte as an XmlDocument", () => {
      const misses = cases.filter((item) => {
        if (!item.wellFormed) return false;
        const input = readFileSync(item.file);
        return !input.equals(
          XmlDocument.parse(input, { ...optionsFor(item), parser, onWarning() {} }).toBytes(),
        );
      });
      expect(misses.map(({ id }) => id)).toEqual([]);
    });

    test.each([Infinity, 1, 7])("is preserved byte for byte, in chunks of %d", async (size) => {
      const misses = [];
      for (const item of cases.filter(({ wellFormed }) => wellFormed)) {
        const input = readFileSync(item.file);
        const options = { ...optionsFor(item), parser, onWarning() {}, output: { preserve: true } };
        const output = await collect(transform(cut(input, size), [], options)).then(Buffer.concat, String);
        if (typeof output === "string" || !input.equals(output))
          misses.push([item.id, String(output).slice(0, 300)]);
      }
      expect(misses).toEqual([]);
    });
  });
});
