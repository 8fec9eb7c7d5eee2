import { errorAt, shorten, trimSpace } from "@xmlpipe/core";
import type { Stage } from "@xmlpipe/receiver";
import { valueSettingStage } from "@xmlpipe/select";
import { type Atom, matchValue, parseEditPath, type PathOptions, toText, withValues } from "@xmlpipe/xpath";

/**
 * The warning for a suspicious result, with advice, or null. `inexact` is a number that was rounded during the
 * evaluation.
 */
function warningFor(value: Atom | null, inexact: string | null): string | null {
  const narrow = "to leave such matches alone, add a predicate to the path";
  if (value === null) return `selects nothing here, so the value is empty; ${narrow}`;
  if (typeof value === "number" && !Number.isFinite(value)) return `gives ${toText(value)} here; ${narrow}`;
  if (inexact === null) return null;
  if (inexact.endsWith("Infinity")) return `meets ${inexact} here; ${narrow}`;
  // Rounding to a whole number does not need the last decimals.
  if (Number.isSafeInteger(value) && /^\s*-?\d{0,15}\./.test(inexact)) return null;
  const fault = `may be inexact here, since ${shorten(trimSpace(inexact))} has more than the 15 digits that XPath's numbers keep`;
  return `${fault}; for exact arithmetic, use the library's update`;
}

/**
 * The stage for `--compute`. Like `setValue`, but the value is the result of `expression`, with each match as `.`. The
 * stage buffers as much of the document as the expression needs.
 */
export function compute(path: string, expression: string, options: PathOptions = {}): Stage {
  const parsed = withValues(parseEditPath(path, "--compute"), expression);
  let warnedAt = 0;
  return valueSettingStage(parsed, options, (stage, locationId, node, attribute) => {
    const { evaluator } = stage.matcher;
    const value = node && matchValue(node, attribute);
    const warning = warningFor(value, evaluator.inexact);
    evaluator.inexact = null;
    if (warning !== null && locationId !== warnedAt) {
      warnedAt = locationId;
      stage
        .getPipelineConfiguration()
        .warn(errorAt(stage, locationId, "bad-value", `${shorten(expression)} ${warning}`));
    }
    return toText(value ?? "");
  });
}
