import { XmlError } from "@xmlpipe/core";
import type { Stage } from "@xmlpipe/receiver";
import { type EditOptions, setValue, update } from "@xmlpipe/select";
import type { XmlElement } from "@xmlpipe/tree";
import { parseTreePath } from "@xmlpipe/xpath";
import { UsageError } from "../failures";

/** Where a step of a path starts and ends in its text. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * The steps of a path that name elements. A last attribute or `text()` step is left out, since `setValue` creates
 * those itself.
 */
function elementSteps(path: string): Span[] {
  const { expression } = parseTreePath(path);
  if (expression.kind !== "path" || typeof expression.from !== "string") {
    throw new UsageError(`--put needs a simple path such as a/b/@c, and ${path} is not one`);
  }
  const steps = expression.steps.filter(({ text }) => text !== "");
  const last = steps.at(-1);
  if (last?.axis === "attribute" || (last?.type === "text" && last.predicates.length === 0)) steps.pop();
  return steps.map(({ at, text }) => ({ start: at, end: at + text.length }));
}

/**
 * Follows the path as far as it exists, and creates the rest. For `a/b/c`, if only `a` matches, `b/c` is created in
 * the first `a`.
 */
function ensureIn(
  root: XmlElement,
  path: string,
  steps: readonly Span[],
  warn: (fault: string, first: XmlElement) => void,
): void {
  const { end } = steps[steps.length - 1];
  // As in a stream, a relative path starts at any depth, and `.` is the root.
  const start = path.startsWith("/") ? "" : path.startsWith(".") ? "/*/" : "//";
  for (const step of [...steps].reverse()) {
    const leading = path.slice(0, step.end);
    const parents = root.evaluate(start + leading) as XmlElement[];
    if (parents.length === 0) continue;
    if (step.end === end) return;
    const missing = path.slice(step.end, end).trim().slice("/".length);
    parents[0].ensure(missing);
    if (parents.length > 1) {
      const fault = `--put made ${missing} only in the first of ${parents.length} matches of ${leading}`;
      warn(`${fault}; to choose one, add a predicate such as [1]; to add to each, use --append`, parents[0]);
    }
    return;
  }
  // No step matched. An absolute path then names a different root, so nothing can be created.
  if (start !== "" || path.startsWith("//")) root.ensure(path.slice(steps[0].start, end));
}

/** The stages for `--put PATH=VALUE`. */
export function put(path: string, value: string, options: EditOptions): Stage[] {
  const setter = setValue(path, value, options);
  const trimmed = path.trim();
  const steps = elementSteps(trimmed);
  if (steps.length === 0) return [setter];
  const maker: Stage = (next) => {
    const warn = (fault: string, { line, column }: XmlElement): void => {
      const place = { systemId: next.getSystemId(), line, column };
      next.getPipelineConfiguration().warn(new XmlError("ambiguous-parent", fault, place));
    };
    return update("/*", (root) => ensureIn(root, trimmed, steps, warn), { ...options, onStep: undefined })(
      next,
    );
  };
  return [maker, setter];
}
