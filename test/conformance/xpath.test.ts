import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { collectMatches, countMatches, drop, transformString } from "xmlpipe";
import { feed } from "../support";
import { describeWith } from "../support/external";
import { temporaryFolder } from "../support/folder";

const { constantFrom: any, oneof, tuple } = fc;
const join = (...parts) =>
  tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((list) =>
    list.join(""),
  );
const name = any("a", "b", "c");
const word = any("x", "y", "xy", "1", "2", "10", " 1 ", "-1", "1.5", "é🌲");

const { content } = fc.letrec((tie) => ({
  content: fc
    .array(oneof({ maxDepth: 5 }, word, fc.constant("<!---->"), { arbitrary: tie("element"), weight: 5 }), {
      maxLength: 4,
      size: "max",
    })
    .map((parts) => parts.join("")),
  element: tuple(name, oneof(fc.constant(""), join(' k="', word, '"')), tie("content")).map(
    ([tag, k, inner]) => `<${tag} n="#"${k}>${inner}</${tag}>`,
  ),
}));
const documents = join('<a n="#">', content, content, "</a>").map((xml) =>
  xml.replace(/#/g, (_, at) => `n${at}`),
);

/** Paths whose predicates a stream can decide, or with `inMemory` any. */
function paths(inMemory) {
  const literal = oneof(join("'", word, "'"), any("0", "1", "2", "1.5", "-1", "''"));
  const nameTest = oneof(name, name, fc.constant("*"));
  const slash = any("/", "/", "//");
  const upward = inMemory
    ? any("../@k", "../b", "ancestor::a", "ancestor::*[2]/c", "/a/b", "@k/..")
    : any("../@k", "ancestor::a/@k", "ancestor::*[1]/@k");
  const { predicate } = fc.letrec((tie) => ({
    step: oneof(
      { maxDepth: 2, depthIdentifier: "p" },
      nameTest,
      join(nameTest, tie("predicate")),
      join(nameTest, "[last()]"),
    ),
    nodes: oneof(
      any(".", "@k", "@*", "text()", "text()[2]", ".//text()", ".//@k", "b | c"),
      tie("step"),
      join(tie("step"), slash, oneof(tie("step"), any("@k", "text()"))),
      join(".//", tie("step")),
      upward,
    ),
    value: oneof(
      literal,
      tie("nodes"),
      tie("nodes"),
      join(
        any("string", "number", "count", "normalize-space", "string-length", "name", "local-name"),
        "(",
        tie("nodes"),
        ")",
      ),
      any("string()", "number()", "normalize-space()", "string-length()", "name()", "local-name()"),
    ),
    test: oneof(
      { maxDepth: 2 },
      tie("nodes"),
      tuple(tie("value"), any("=", "=", "!=", " < ", " <= ", " > ", " >= "), tie("value")).map((parts) =>
        // Our less and greater compare text with a literal that is no number.
        parts
          .map((part) => (/[<>]/.test(parts[1]) && /^['"]/.test(part) ? `number(${part})` : part))
          .join(""),
      ),
      join(any("contains", "starts-with"), "(", tie("value"), ",", tie("value"), ")"),
      join("not(", tie("test"), ")"),
      join("(", tie("test"), any(") and (", ") or (", ") = ("), tie("test"), ")"),
    ),
    predicate: join("[", oneof({ arbitrary: tie("test"), weight: 5 }, any("1", "2", "count(b)")), "]"),
  }));
  const step = join(nameTest, oneof(fc.constant(""), predicate, predicate, join(predicate, predicate)));
  const last = inMemory ? any("", "[last()]", "/ancestor::b", "/*/..") : fc.constant("");
  const path = oneof(join("//", step, last), join("//", step, slash, step, last), join("/a/", step));
  return oneof(path, path, join(path, " | ", path));
}

const folder = temporaryFolder(
  Object.fromEntries(fc.sample(documents, { seed: 12, numRuns: 40 }).map((xml, i) => [`${i}.xml`, xml])),
);

/** What libxml2 selects with each path, as the elements' numbers. */
function expected(file, list) {
  const input = list.map((path) => `xpath (${path})/@n\n`).join("");
  const answers = execFileSync("xmllint", ["--shell", file], { input, encoding: "utf8", maxBuffer: 2 ** 28 })
    .split("/ > ")
    .slice(1, -1);
  expect(answers.filter((answer) => answer.startsWith("Object is a Node Set")).length).toBe(list.length);
  return answers.map((answer) => [...answer.matchAll(/content=(n\d+)/g)].map(([, number]) => number));
}

const xmllint =
  spawnSync("sh", ["-c", "command -v xmllint"], { encoding: "utf8" }).stdout.trim() || "xmllint";

describeWith(xmllint, "install xmllint to compare paths with libxml2's XPath")(
  "as libxml2's XPath does,",
  () => {
    function compare(inMemory, select) {
      let found = 0;
      for (let i = 0; i < 40; i++) {
        // Its shell reads no longer line.
        const list = fc
          .sample(paths(inMemory), { seed: i, numRuns: 100 })
          .filter((path) => path.length < 350);
        const xml = readFileSync(folder(`${i}.xml`), "utf8");
        expected(folder(`${i}.xml`), list).forEach((numbers, k) => {
          expect([xml, list[k], select(xml, list[k], numbers)]).toEqual([xml, list[k], numbers]);
          found += Number(numbers.length > 0);
        });
      }
      expect(found).toBeGreaterThan(1000);
    }

    function streamed(xml, path, size = Infinity) {
      const found = [];
      feed(
        xml,
        collectMatches(path, (match) => found.push(match)),
        { size },
      );
      return found;
    }
    const numbersOf = (elements) => elements.map(({ attributes }) => attributes.n);

    test("a stream selects, counts and drops", () => {
      compare(false, (xml, path, numbers) => {
        expect(feed(xml, countMatches(path)).count).toBe(numbers.length);
        const rest = transformString(xml, [drop(path)]);
        expect(numbers.filter((number) => rest.includes(`"${number}"`))).toEqual([]);
        return numbersOf(streamed(xml, path, path.length % 2 === 0 ? 3 : Infinity));
      });
    });

    test("a tree selects", () => {
      compare(true, (xml, path, numbers) => {
        const [root] = streamed(xml, "/*");
        expect(root.find(path)?.attributes.n).toBe(numbers[0]);
        return numbersOf(root.findAll(path));
      });
    });
  },
);
