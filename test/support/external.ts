import { existsSync } from "node:fs";
import { howToSupply, isExpected, placeOf } from "../../scripts/outside-material";

/** `describe` for a suite that needs a file from outside the project. In CI, a missing one is a failure. */
export function describeWith(path, advice, isRequired = true) {
  if (existsSync(path)) return describe;
  if (isRequired && process.env.XMLPIPE_REQUIRE_ALL) throw new Error(`${path} is missing: ${advice}`);
  process.stderr.write(`Skipping a suite: ${advice}\n`);
  return (name) => describe(name, () => test.skip(advice, () => {}));
}

/** The same for what CI cannot fetch, each named by its variable. CI demands only what was meant to be there. */
export function describeWithMaterial(...variables) {
  const choices = variables.map((name) => describeWith(placeOf(name), howToSupply(name), isExpected(name)));
  return choices.find((choice) => choice !== describe) ?? describe;
}
