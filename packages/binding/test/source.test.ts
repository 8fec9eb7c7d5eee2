import fc from "fast-check";
import { readTyped, typesOf, writeTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf } from "xmlpipe/validator";
import { misfits, sourceOf, typeErrors } from "../../../test/support/binding";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";
import { derived, holding, model, xsd } from "../../validator/test/support";

const schemaOf = (body) => compileSchema({ content: xsd(body) });
/** A content model in short form, whose leaves are strings. */
const strings = (content) =>
  model(
    content.replace(/\b([b-z]\d*)([?*])/g, "seq($1)$2").replace(/\b([b-z]\d*)\b/g, "$1[type='s:string']"),
  );
const exact = (body) => typesOf(schemaOf(body), { exact: true });
const keys = (letters) => sourceOf(Object.fromEntries([...letters].map((letter) => [letter, ""])));
const complex = (name, body) => `<s:complexType name="${name}">${body}</s:complexType>`;
const root = (type) => `<s:element name="a" type="${type}"/>`;

describe("with exact", () => {
  test.each([
    ["or(b c)", ["b", "c"], ["", "bc"]],
    ["or(b c)?", ["", "b"], ["bc"]],
    ["seq(or(b c) d or(e f))", ["bde", "cdf"], ["bd", "bcde", "be"]],
    ["or(seq(b c?) c)", ["b", "bc", "c"], [""]],
    ["or(seq(b or(c d)) e)", ["bc", "bd", "e"], ["b", "bcd", "be", "ce"]],
  ])("%s takes %j, and not %j", (content, good, bad) => {
    expect(misfits(exact(holding(strings(content))), [...good, ...bad].map(keys))).toEqual(bad.map(keys));
  });

  test("a substitution group is a choice", () => {
    const members = [..."bc"].map((name) => `<s:element name="${name}" substitutionGroup="head"/>`).join("");
    const body = `<s:element name="head" type="s:string" abstract="true"/>${members}
      ${holding('<s:sequence><s:element ref="head"/></s:sequence>')}`;
    expect(misfits(exact(body), ["b", "c", "", "bc"].map(keys))).toEqual(["", "bc"].map(keys));
  });

  test.each([
    ['<s:element name="a" type="s:int" fixed="01"/>', "1", "2"],
    ['<s:element name="a" type="s:NMTOKENS" fixed="x y"/>', '["x", "y"]', '["x"]'],
    [holding('<s:attribute name="k" type="s:boolean" fixed="1"/>'), '{ "@k": true }', '{ "@k": false }'],
    [
      `${complex("T", '<s:simpleContent><s:extension base="s:decimal"><s:attribute name="k"/></s:extension></s:simpleContent>')}
      <s:element name="a" type="T" fixed="1.0"/>`,
      '{ "#text": "1.0" }',
      '{ "#text": "2.0" }',
    ],
  ])("a fixed value is its literal: %#", (body, good, bad) => {
    expect(misfits(exact(body), [good, bad])).toEqual([bad]);
    expect(misfits(typesOf(schemaOf(body)), [good, bad])).toEqual([]);
  });

  test("a name with two fixed values takes both", () => {
    const tagged = (name) => `seq(${name}[type='s:string'] k[type='s:string' fixed='${name}'])`;
    const values = ['{ p: "", k: "p" }', '{ q: "", k: "q" }'];
    expect(misfits(exact(holding(model(`or(${tagged("p")} ${tagged("q")})`))), values)).toEqual([]);
  });

  test("the later of many choices keep their optional keys", () => {
    const numbers = Array.from({ length: 40 }, (_, i) => i);
    const source = exact(holding(strings(`seq(${numbers.map((i) => `or(b${i} c${i})`).join(" ")})`)));
    const good = Object.fromEntries(numbers.map((i) => [`b${i}`, ""]));
    const values = [good, { ...good, c39: "" }, { ...good, c0: "" }].map(sourceOf);
    expect(misfits(source, values)).toEqual([values[2]]);
  });

  test("every valid value fits, in any content model and in an extension of it", () => {
    const { group } = fc.letrec((tie) => ({
      part: fc.oneof({ maxDepth: 2 }, fc.constantFrom(..."bcde"), tie("group")),
      group: fc
        .tuple(
          fc.constantFrom("seq", "or", "or"),
          fc.array(fc.tuple(tie("part"), fc.constantFrom("", "", "", "", "", "?", "?", "*")), {
            minLength: 1,
            maxLength: 3,
          }),
        )
        .map(([kind, parts]) => `${kind}(${parts.map((part) => part.join("")).join(" ")})`),
    }));
    const words = [""];
    for (const word of words) if (word.length < 4) words.push(...[..."bcde"].map((name) => word + name));
    const documents = words.map((word) => `<a>${word.replace(/./g, "<$&/>")}</a>`);
    let unions = 0;
    for (const [base, own] of fc.sample(fc.tuple(group, group), { seed: 20270102, numRuns: 900 })) {
      let schema;
      try {
        schema = schemaOf(
          complex("B", strings(base)) + derived("D", "extension", "B", strings(own)) + root("D"),
        );
      } catch (error) {
        if (error.code === "bad-schema") continue;
        throw error;
      }
      const source = typesOf(schema, { exact: true });
      if (!source.includes("?: never")) continue;
      unions++;
      const valid = documents.filter((document) => faultsOf(schema, document).length === 0);
      const values = valid.map((document) => sourceOf(readTyped(schema, document)));
      expect([base, own, misfits(source, values)]).toEqual([base, own, []]);
    }
    expect(unions).toBeGreaterThan(10);
  });

  const path = temporaryFolder({ "a.xsd": xsd(holding(strings("or(b c)"))) });
  test("the command writes the same", async () => {
    expect((await runCommand(["types", path("a.xsd"), "--exact"])).stdout).toBe(
      exact(holding(strings("or(b c)"))),
    );
  });
});

describe("a derived type", () => {
  const WILDCARD = '<s:anyAttribute processContents="skip"/>';
  test.each([
    [
      "extension",
      strings("seq(b)"),
      strings("seq(c)"),
      "interface D extends B {\n  c: string;\n}",
      "bc",
      "c",
    ],
    ["extension", strings("seq(b)") + WILDCARD, "", "interface D extends B {}", "b", ""],
    [
      "restriction",
      strings("seq(b c?)"),
      strings("seq(b c)"),
      "interface D extends B {\n  c: string;\n}",
      "bc",
      "b",
    ],
    [
      "restriction",
      strings("seq(b c d?)"),
      strings("seq(b c)"),
      'interface D extends Omit<B, "d"> {}',
      "bc",
      "bcd",
    ],
    ["restriction", strings("seq(b* c?)"), strings("seq(b)"), "interface D {\n  b: string;\n}", "b", "bc"],
    [
      "restriction",
      strings("seq(b)") + WILDCARD,
      strings("seq(b)"),
      "interface D {\n  b: string;\n}",
      "b",
      "",
    ],
  ])("by %s says only what is new: %#", (method, base, own, declaration, good, bad) => {
    const schema = schemaOf(complex("B", base) + derived("D", method, "B", own) + root("D"));
    for (const source of [typesOf(schema), typesOf(schema, { exact: true })]) {
      expect(source).toContain(declaration);
      expect(misfits(source, [good, bad].map(keys))).toEqual([keys(bad)]);
    }
  });

  test("does not take a list of one literal for a string", () => {
    const list = `<s:simpleType><s:list><s:simpleType><s:restriction base="s:token"><s:enumeration value="x"/>
      </s:restriction></s:simpleType></s:list></s:simpleType>`;
    const base = complex("B", [..."jkl"].map((name) => `<s:attribute name="${name}"/>`).join(""));
    const body =
      base + derived("D", "restriction", "B", `<s:attribute name="k">${list}</s:attribute>`) + root("D");
    expect(misfits(typesOf(schemaOf(body)), ['{ "@k": ["x"] }'])).toEqual([]);
  });

  test("inherits its base's choice", () => {
    const source = exact(
      complex("B", strings("or(b c)")) + derived("D", "extension", "B", strings("or(d e)")) + root("D"),
    );
    expect(source.match(/ b: string/g)).toHaveLength(1);
    expect(misfits(source, ["be", "cd", "bcd", "b"].map(keys))).toEqual(["bcd", "b"].map(keys));
  });

  test("may omit keys even if the schema has a type named Omit", () => {
    const body =
      complex("Omit", strings("seq(b c d?)")) + derived("D", "restriction", "Omit", strings("seq(b c)"));
    expect(misfits(typesOf(schemaOf(body + root("D"))), ["bc", "bcd"].map(keys))).toEqual([keys("bcd")]);
  });

  test("in a long chain makes the source grow only with the chain", () => {
    const chain = (length) => {
      let body = complex("T0", strings("seq(b0?)")) + root("T0");
      for (let i = 1; i < length; i++) {
        body += `${derived(`T${i}`, "extension", `T${i - 1}`, strings(`seq(b${i}?)`))}<s:element name="r${i}" type="T${i}"/>`;
      }
      return schemaOf(body);
    };
    const schema = chain(200);
    const source = typesOf(schema);
    expect(source.length / typesOf(chain(100)).length).toBeLessThan(2.2);
    const value = { "@xsi:type": "T199", b0: "", b199: "" };
    expect(readTyped(schema, writeTyped(schema, "a", value))).toEqual(value);
    expect(typeErrors(source, [["a", sourceOf(value)]])).toEqual([]);
  });
});
