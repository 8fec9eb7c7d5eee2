import fc from "fast-check";
import { ContentModel } from "../src/content/model";

const leaf = (name) => ({ kind: "leaf", label: name, matches: (other) => other === name });
const range = fc
  .tuple(fc.nat(3), fc.constantFrom(0, 1, 2, Infinity))
  .map(([min, more]) => ({ min, max: Math.max(1, min + more) }));
const { particle } = fc.letrec((tie) => ({
  particle: fc
    .tuple(
      range,
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("a", "b").map(leaf),
        fc.record({
          kind: fc.constantFrom("sequence", "choice"),
          particles: fc.array(tie("particle"), { minLength: 1, maxLength: 2 }),
        }),
      ),
    )
    .map(([occurs, term]) => ({ ...occurs, term })),
}));

/** The indexes at which a particle can end, by trying every way. */
function ends({ min, max, term }, names, starts) {
  const once = (from) => {
    if (term.kind === "leaf") return from.filter((i) => names[i] === term.label).map((i) => i + 1);
    if (term.kind === "choice") return term.particles.flatMap((part) => ends(part, names, from));
    return term.particles.reduce((at, part) => ends(part, names, at), from);
  };
  const found = new Set(min === 0 ? starts : []);
  for (let count = 1, at = starts; count <= Math.min(max, min + names.length); count++) {
    at = [...new Set(once(at))];
    if (count >= min) for (const i of at) found.add(i);
  }
  return [...found];
}

const accepts = (model, names) =>
  names.reduce((state, name) => state?.step(name)?.state, model.start)?.mayEnd === true;

test("it accepts just what trying every way accepts, also where the model is ambiguous", () => {
  let accepted = 0;
  fc.assert(
    fc.property(particle, fc.array(fc.constantFrom("a", "a", "b"), { maxLength: 7 }), (top, names) => {
      const expected = ends(top, names, [0]).includes(names.length);
      accepted += Number(expected);
      expect(accepts(new ContentModel(top), names)).toBe(expected);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(300);
});

test("a large maximum is counted, and not unrolled", () => {
  const model = new ContentModel({
    min: 0,
    max: 1e9,
    term: { kind: "sequence", particles: [{ min: 20_000, max: 20_000, term: leaf("a") }] },
  });
  expect([19_999, 20_000, 20_001].map((length) => accepts(model, Array(length).fill("a")))).toEqual([
    false,
    true,
    false,
  ]);
});

test("the rivals in a long run of optional parts are listed once", () => {
  const particles = Array.from({ length: 500 }, (_, i) => ({ min: 0, max: 1, term: leaf(`e${i}`) }));
  expect(
    [...new ContentModel({ min: 1, max: 1, term: { kind: "sequence", particles } }).rivals()].flat().length,
  ).toBeLessThan(1500);
});
