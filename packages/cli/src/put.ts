import {
  describePath,
  type EditOptions,
  setValue,
  type Stage,
  update,
  type XmlElement,
  XmlError,
} from "@xmlpipe/pipeline";
import { UsageError } from "./failures";
import { outsideBrackets } from "./flags";

/** Makes the element of a path, in the first match of its longest leading part, unless the path has a match. */
function ensureIn(
  root: XmlElement,
  steps: readonly string[],
  warn: (fault: string, first: XmlElement) => void,
): void {
  const isAbsolute = steps[0] === "";
  for (let count = steps.length; count > Number(isAbsolute); count--) {
    if (steps[count - 1] === "") continue;
    const start = isAbsolute ? "" : steps[0] === "." ? "/*/" : "//";
    const [leading, missing] = [steps.slice(0, count).join("/"), steps.slice(count).join("/")];
    const parents = root.evaluate(start + leading) as XmlElement[];
    if (parents.length === 0) continue;
    if (count === steps.length) return;
    parents[0].ensure(missing);
    if (parents.length > 1) {
      const fault = `--put made ${missing} only in the first of ${parents.length} matches of ${leading}`;
      warn(`${fault}; to choose one, add a predicate such as [1]; to add to each, use --append`, parents[0]);
    }
    return;
  }
  // A path that names another root has no place to start from.
  if (!isAbsolute || steps[1] === "") root.ensure(steps.slice(isAbsolute ? 2 : 0).join("/"));
}

/** The stages for `--put PATH=VALUE`. */
export function put(path: string, value: string, options: EditOptions): Stage[] {
  const setter = setValue(path, value, options);
  if (describePath(path).length > 1) throw new UsageError(`--put takes one path, and ${path} has several`);
  const cuts = [-1, ...outsideBrackets(path, "/"), path.length];
  const steps = cuts.slice(1).map((end, i) => path.slice(cuts[i] + 1, end).trim());
  // The setter adds an attribute or a text by itself.
  if (/^(@|attribute::|text\(\)$)/.test(steps[steps.length - 1])) steps.pop();
  if (steps.length === 0 || steps.at(-1) === "") return [setter];
  const maker: Stage = (next) => {
    const warn = (fault: string, { line, column }: XmlElement): void => {
      const place = { systemId: next.getSystemId(), line, column };
      next.getPipelineConfiguration().warn(new XmlError("ambiguous-parent", fault, place));
    };
    return update("/*", (root) => ensureIn(root, steps, warn), { ...options, onStep: undefined })(next);
  };
  return [maker, setter];
}
