import { deepStrictEqual } from "node:assert";
import { collectRecords, createSaxesParser, transformString } from "xmlpipe";
import { feed } from "../support";
import { checkChain } from "./chains";
import { attempt, outcome } from "./outcome";
import { checkRecovery } from "./recovery";
import { checkSaving } from "./saving";

function checkPath(input, options, path) {
  const select = (path) => {
    const found = [];
    feed(
      input,
      collectRecords(path, (record) => found.push(record)),
      options,
    );
    return found;
  };
  const streamed = attempt(() => select(path));
  const roots = select("/*");
  const inTree = attempt(() => roots[0]?.findAll(path));
  // In a stream, a relative side of a union starts anywhere.
  if (streamed.error || path.includes("|") || roots.length !== 1) return;
  const places = (elements) => elements.map(({ name, line, column }) => [name, line, column]);
  deepStrictEqual(places(streamed.value), places(inTree.value), "a path selects other elements in a tree");
}

/** Throws if a case shows a fault. Returns whether its document is well-formed. */
export function check({ text, hex, sizes = [1], options: given = {}, files = {}, path = "/*", chains = [] }) {
  const input = text ?? Buffer.from(hex, "hex");
  const options = {
    ...given,
    onWarning() {},
    resolveEntity: ({ systemId }) => (Object.hasOwn(files, systemId) ? files[systemId] : null),
  };
  const whole = outcome(input, options);
  checkRecovery(input, options, sizes, whole);
  deepStrictEqual(outcome(input, { ...options, size: sizes }), whole);

  const saxes = outcome(input, { ...options, parser: createSaxesParser });
  deepStrictEqual(outcome(input, { ...options, parser: createSaxesParser, size: sizes }), saxes);
  // The listed differences: saxes bounds text too, and may name another of two faults.
  if (!saxes.error?.includes("maxTokenLength") || whole.error)
    deepStrictEqual(whole.error ? Boolean(saxes.error) : saxes, whole.error ? true : whole);
  if (whole.error) return false;

  const unlimited = { ...options, limits: {} };
  const copy = attempt(() => transformString(input, [], unlimited));
  // An entity can put a carriage return in a comment or instruction, where XML has no way to write it.
  if (!copy.error?.startsWith("forbidden-character"))
    deepStrictEqual(outcome(copy.value, unlimited, false), outcome(input, unlimited, false));
  checkPath(input, unlimited, path);
  checkSaving(input, unlimited);
  for (const chain of chains) checkChain(input, unlimited, sizes, chain);
  return true;
}
