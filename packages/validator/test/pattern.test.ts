import fc from "fast-check";
import { Pattern } from "../src/regex/pattern";

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("a", "b", ".", "[^a]", "[a-c]", "🌲", "()"),
    fc.tuple(tie("expression"), fc.constantFrom("", "|"), tie("expression")).map((parts) => parts.join("")),
    fc
      .tuple(tie("expression"), fc.constantFrom("?", "*", "+", "{2}", "{0,2}", "{2,}", "{2,3}"))
      .map(([body, count]) => `(${body})${count}`),
  ),
}));

test.each([256, 1])(
  "with counts above %d counted, it matches what JavaScript's own expressions match",
  (largest) => {
    const text = fc
      .array(fc.constantFrom("a", "b", "c", "🌲"), { maxLength: 7 })
      .map((parts) => parts.join(""));
    fc.assert(
      fc.property(
        expression,
        text,
        (source, value) =>
          new Pattern(source, largest).test(value) === new RegExp(`^(?:${source})$`, "u").test(value),
      ),
      { seed: 1, numRuns: 3000 },
    );
  },
);

test.each(
  [
    ["^a$", "^a$", "a"],
    ["[a-z-[aeiou]]+", "xyz", "xaz"],
    ["\\i\\c*", "_a-1", "1a"],
    ["\\p{IsGreek}\\P{Lu}\\d", "αa٣", "αA3"],
    [".{1,100000}", "a".repeat(100_000), "a".repeat(100_001)],
    ["([0-9a-f]{2}){300000}", "0f".repeat(300_000), "0f".repeat(299_999)],
    ["(.{1,100000}\\n?){1,3}", "a\nb\nc", "a\nb\nc\nd"],
    ["(a?){1000000}b", "aab", "aa"],
    ["(a*)*b", `${"a".repeat(100_000)}b`, "a".repeat(100_000)],
  ].map((row) => [row[0], row]),
)("%s", (_, [source, match, other]) => {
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
