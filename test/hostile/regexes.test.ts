// A regular expression's steps cannot be counted, and no test looks at the clock. So this looks for the forms that make one
// quadratic: a repetition at its start that is tried anew from each character of a long run, and that what follows can fail.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const PACKAGES = join(__dirname, "../../packages");
const STARTS_WITH_REPETITION = /^\/\(*(?:\[(?:\\.|[^\]\\])*\]|\\.|[^\\[(^])[*+]\)*(?![/|)])/;

function regexesIn(file) {
  const found = [];
  const visit = (node) =>
    void (ts.isRegularExpressionLiteral(node) ? found.push(node.text) : ts.forEachChild(node, visit));
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  return found;
}

const isRisky = (regex) => STARTS_WITH_REPETITION.test(regex) && !/\/\w*y\w*$/.test(regex);

test.each([
  ["/ +$/gm", true],
  ["/[^\\n]*$/", true],
  ["/\\s*[(|)]/", true],
  ["/(?<! ) +$/", false],
  ["/^.*:/", false],
  ["/\\s+/g", false],
])("%s is taken for quadratic: %s", (regex, expected) => {
  expect(isRisky(regex)).toBe(expected);
});

test("no regular expression in the source is quadratic on a long run of one character", () => {
  const regexes = readdirSync(PACKAGES).flatMap((name) => {
    const folder = join(PACKAGES, name, "src");
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
    return files.flatMap((file) => regexesIn(join(folder, file)).map((regex) => [`${name}/${file}`, regex]));
  });
  expect(regexes.length).toBeGreaterThan(100);
  expect(regexes.filter(([, regex]) => isRisky(regex))).toEqual([]);
});
