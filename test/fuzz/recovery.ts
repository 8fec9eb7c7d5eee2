import { deepStrictEqual, ok } from "node:assert";
import { createSaxesParser, transformString } from "xmlpipe";
import { attempt, outcome } from "./outcome";

function recovered(input, options) {
  const warnings = [];
  const result = outcome(input, {
    ...options,
    onWarning: ({ code, message }) => warnings.push(`${code} ${message}`),
  });
  // Characters are mended as they are decoded, which may be ahead of an error.
  return { ...result, warnings: result.error ? [] : warnings };
}

const placeOf = (message) => /^\S+ \S+/.exec(message)[0];

/** Their order may differ, and the names show what they bind. */
const withoutDeclarations = (events) => events.filter((event) => !event.startsWith("xmlns "));

/** Throws if recovery shows a fault on an input whose strict outcome is `strict`. */
export function checkRecovery(input, given, sizes, strict) {
  const options = { ...given, recover: true, multipleDocuments: sizes.length > 1 };
  const whole = recovered(input, options);
  deepStrictEqual(recovered(input, { ...options, size: sizes }), whole);
  const saxes = recovered(input, { ...options, parser: createSaxesParser, size: sizes });
  if (!saxes.error?.includes("maxTokenLength") || whole.error) {
    deepStrictEqual(whole.error ? Boolean(saxes.error) : saxes.events, whole.error ? true : whole.events);
  }
  if (!strict.error) {
    deepStrictEqual(whole.events, strict.events);
    return deepStrictEqual(whole.warnings, recovered(input, given).warnings);
  }
  if (whole.error) return;
  // A control character is mended first, so the markup that it spoilt may be read in another way.
  const wasSpoilt = whole.warnings.some((warning) => /^(forbidden-character|bad-encoding)/.test(warning));
  if (!strict.error.includes("`multipleDocuments`") && !wasSpoilt) {
    ok(strict.error.includes("`recover`"), `the error does not name recover: ${strict.error}`);
    ok(whole.warnings.map(placeOf).includes(placeOf(strict.error)), `no warning for ${strict.error}`);
  }

  const quiet = { ...options, limits: {}, onWarning() {} };
  const expected = outcome(input, quiet, false).events;
  for (const preserve of [false, true]) {
    const copy = attempt(() => transformString(input, [], { ...quiet, output: { preserve } }));
    // An entity can put a carriage return in a comment or instruction, where XML has no way to write it.
    if (copy.error?.startsWith("forbidden-character")) continue;
    ok(!copy.error, copy.error);
    // A faulty external file is still faulty when the copy is read.
    const recover = whole.warnings.some((warning) => /^\S+ (a\.dtd|e\.xml)/.test(warning));
    const again = outcome(copy.value, { ...quiet, recover }, false);
    ok(!again.error, `${again.error} in ${copy.value}`);
    if (!recover) deepStrictEqual(withoutDeclarations(again.events), withoutDeclarations(expected));
  }
}
