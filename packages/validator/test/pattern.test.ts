import fc from "fast-check";
import { Pattern } from "../src/regex/pattern";

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("a", "b", ".", "[^a]", "[a-c]", "🌲", "()"),
    fc.tuple(tie("expression"), fc.constantFrom("", "|"), tie("expression")).map((parts) => parts.join("")),
    fc
      .tuple(tie("expression"), fc.constantFrom("?", "*", "+", "{2}", "{0,2}", "{2,}"))
      .map(([body, count]) => `(${body})${count}`),
  ),
}));

test("it matches what JavaScript's own expressions match", () => {
  const text = fc
    .array(fc.constantFrom("a", "b", "c", "🌲"), { maxLength: 5 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(
      expression,
      text,
      (source, value) => new Pattern(source).test(value) === new RegExp(`^(?:${source})$`, "u").test(value),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ["^a$", "^a$", "a"],
  ["[a-z-[aeiou]]+", "xyz", "xaz"],
  ["\\i\\c*", "_a-1", "1a"],
  ["\\p{IsGreek}\\P{Lu}\\d", "αa٣", "αA3"],
  ["(a*)*b", `${"a".repeat(100_000)}b`, "a".repeat(100_000)],
])("%s", (source, match, other) => {
  expect([match, other].map((text) => new Pattern(source).test(text))).toEqual([true, false]);
});

test.each([
  ["(a", "never closed"],
  ["a**", "character 3"],
  ["\\b", "no \\b"],
  ["((a{999}){999}){999}", "200,000"],
])("%s is refused", (source, reason) => {
  expect(() => new Pattern(source)).toThrow(reason);
});
