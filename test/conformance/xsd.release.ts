import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BaseReceiver, parse, XmlError } from "xmlpipe";
import { fileResolver } from "xmlpipe/node";
import { compileSchema, validate, validateDtd } from "xmlpipe/validator";
import { corpusFile, SCAP_SCHEMA, SCHEMAS } from "../../bench/corpus";
import { placeOf } from "../../scripts/outside-material";
import { numbers } from "../fuzz/cases";
import { describeWith, describeWithMaterial } from "../support/external";
import { temporaryFolder } from "../support/folder";
import { runBindingSuite } from "./binding-suite";
import reasons from "./xsd-misses.json";
import { runXsdSuite } from "./xsd-suite";

const ORACLE = placeOf("XERCES_ORACLE");

describeWithMaterial("XSDTESTS")("the XML Schema suite", () => {
  test("misses only the cases that have a listed reason, which are fewer than Xerces-J's", () => {
    const { totals, misses } = runXsdSuite();
    const right = (kind) => totals[kind] - misses.filter((miss) => miss.kind === kind).length;
    expect(misses.map(({ id }) => id).sort()).toEqual(Object.values(reasons).flat().sort());
    expect(right("schemas")).toBeGreaterThan(14_282);
    expect(right("instances")).toBeGreaterThan(24_833);
  }, 300_000);

  test("its valid instances keep the binding's law, but for three kinds that are refused", () => {
    const { total, misses } = runBindingSuite();
    const kinds = {};
    for (const { id, why } of misses) {
      const isList = id.includes("-list-") && why.includes("the pattern");
      const kind = isList
        ? "a list's pattern"
        : (/declares no root|XML cannot hold/.exec(why)?.[0] ?? `${id}: ${why}`);
      kinds[kind] = (kinds[kind] ?? 0) + 1;
    }
    expect([total, kinds]).toEqual([
      13_916,
      { "a list's pattern": 75, "declares no root": 7, "XML cannot hold": 3 },
    ]);
  }, 300_000);
});

/** Changes in one place, each as what it looks for and what it makes of a match. */
const CHANGES = [
  [/ (?!xmlns)[\w:-]+="[^"<]*"(?=[^<]*>)/g, () => ""],
  [/(?<= (?!xmlns)[\w:-]+=")[^"<]*(?="[^<]*>)/g, (text) => `${text} x`],
  [/(?<= (?!xmlns)[\w:-]+=")[^"<]*(?="[^<]*>)/g, (text) => `${text}7`],
  [/<([\w:-]+)( [^<>]*)?(\/>|>[^<]*<\/\1>)/g, () => ""],
  [/<([\w:-]+)( [^<>]*)?(\/>|>[^<]*<\/\1>)/g, (text) => text + text],
  [/<\/[\w:-]+>/g, (text) => `x${text}`],
  [/<[\w:-]+(?=[ >])/g, (text) => `${text} extra="1"`],
];

describeWith(SCHEMAS, "run npm run corpus to fetch real schemas")("real schemas", () => {
  describeWithMaterial("XERCES_ORACLE")("beside Xerces-J", () => {
    const path = temporaryFolder({});

    test.each([
      ["scap", SCAP_SCHEMA, 20],
      ["xccdf", join(SCHEMAS, "xccdf/1.2/xccdf_1.2.xsd"), 90],
      ["oval", join(SCHEMAS, "oval/5.11/oval-definitions-schema.xsd"), 90],
      ["mime", "dtd", 50],
      ["kanjidic2", "dtd", 6],
    ])(
      "%s is valid, and changes to it get Xerces' verdict",
      (name, grammar, count) => {
        const stage =
          grammar === "dtd"
            ? validateDtd()
            : validate(
                compileSchema(
                  { content: readFileSync(grammar), systemId: grammar },
                  { resolveEntity: fileResolver(SCHEMAS) },
                ),
              );
        const original = readFileSync(corpusFile(name), "utf8");
        const below = numbers(count);
        const ours = Array.from({ length: count + 1 }, (_, i) => {
          const [pattern, change] = CHANGES[i % CHANGES.length];
          pattern.lastIndex = 5000 + below(original.length - 50_000);
          const { 0: text, index } = pattern.exec(original);
          const xml =
            i === 0
              ? original
              : original.slice(0, index) + change(text) + original.slice(index + text.length);
          writeFileSync(path(`${i}.xml`), xml);
          try {
            parse(xml, stage(new BaseReceiver()));
            return "valid";
          } catch (error) {
            if (!(error instanceof XmlError)) throw error;
            return "invalid";
          }
        });
        const lines = execFileSync(ORACLE, ["validate", grammar, ...ours.map((_, i) => path(`${i}.xml`))], {
          encoding: "utf8",
        })
          .trimEnd()
          .split("\n");
        expect(ours[0]).toBe("valid");
        expect(ours).toContain("invalid");
        expect(ours.flatMap((verdict, i) => (lines[i].startsWith(verdict) ? [] : [lines[i]]))).toEqual([]);
      },
      300_000,
    );
  });
});
