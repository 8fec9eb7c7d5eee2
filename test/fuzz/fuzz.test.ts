import regressions from "../fixtures/fuzz.json";
import { casesFor } from "./cases";
import { check } from "./check";
import { withinSteps } from "../support/counted-build";
import { checkSchema, schemaCaseFor } from "./schemas";

test("a short seeded run finds no fault, among both good and bad documents", () => {
  const verdicts = Array.from({ length: 100 }, (_, seed) => [...casesFor(seed)].map(check)).flat();
  expect(
    Math.min(verdicts.filter(Boolean).length, verdicts.filter((verdict) => !verdict).length),
  ).toBeGreaterThan(300);
});

test.each(regressions)("$name", ({ wellFormed, ...item }) => {
  expect(check(item)).toBe(wellFormed);
});

test("a short seeded run finds no fault, among both good and bad schemas", () => {
  const results = Array.from({ length: 1500 }, (_, seed) => checkSchema(schemaCaseFor(seed)));
  expect(results.filter((valid) => valid === null).length).toBeGreaterThan(200);
  expect(results.filter((valid) => valid > 0).length).toBeGreaterThan(200);
});

test("a run is stopped at its bound on steps", () => {
  const copy = (x) => x.transformString(`<r>${"<a/>".repeat(1000)}</r>`, []).length;
  expect(withinSteps(1e6, copy)).toBe(4007);
  expect(() => withinSteps(1000, copy)).toThrow("bound on steps");
});
