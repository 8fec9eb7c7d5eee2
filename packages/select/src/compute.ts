import { errorAt } from "@xmlpipe/errors";
import { shorten } from "@xmlpipe/lexical";
import { matchValue, parsePath, type PathOptions, toText, withValues } from "@xmlpipe/path";
import type { Stage } from "@xmlpipe/receiver";
import { settingStage } from "./set-value";

/** `setValue`, to the value that an expression has with each match as `.`. It holds what that expression needs. */
export function compute(path: string, expression: string, options: PathOptions = {}): Stage {
  const parsed = withValues(parsePath(path, "--compute"), expression);
  let warnedAt = 0;
  return settingStage(parsed, options, (stage, locationId, node, attribute) => {
    const value = node && matchValue(node, attribute);
    if ((value === null || Number.isNaN(value)) && locationId !== warnedAt) {
      const result = value === null ? "selects nothing here, so the value is empty" : "gives NaN here";
      const warning = errorAt(
        stage,
        (warnedAt = locationId),
        "bad-value",
        `${shorten(expression)} ${result}`,
      );
      stage.getPipelineConfiguration().warn(warning);
    }
    return toText(value ?? "");
  });
}
