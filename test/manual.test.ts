import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pagesOf, samplesOf } from "../scripts/samples";

const ROOT = join(__dirname, "..");
const pages = [...pagesOf(ROOT), ["CONTRIBUTING.md", readFileSync(join(ROOT, "CONTRIBUTING.md"), "utf8")]];

test("the README links to every page", () => {
  const [[, readme], ...others] = pages;
  expect(others.map(([page]) => page).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

test("the doc comments' examples are among the samples that are run", () => {
  const examples = samplesOf(ROOT).filter(({ name }) => !/-md-\d+$/.test(name));
  expect(examples.length).toBeGreaterThanOrEqual(20);
  expect(examples.filter(({ output }) => output === undefined)).toEqual([]);
});

test("the manual names every code of an error or a warning", () => {
  const codes = readFileSync(join(ROOT, "packages/core/src/errors/codes.ts"), "utf8").match(
    /(?<=")[a-z-]+(?=")/g,
  );
  const page = readFileSync(join(ROOT, "docs/parsing.md"), "utf8");
  expect(codes.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
