import {
  describePath,
  type EditOptions,
  setValue,
  type Stage,
  update,
  type XmlElement,
} from "@xmlpipe/pipeline";
import { UsageError } from "./failures";
import { outsideBrackets } from "./flags";

/** Makes the element of a path, in the first match of its longest leading part, unless the path has a match. */
function ensureIn(root: XmlElement, steps: readonly string[]): void {
  const isAbsolute = steps[0] === "";
  for (let count = steps.length; count > Number(isAbsolute); count--) {
    if (steps[count - 1] === "") continue;
    const start = isAbsolute ? "" : steps[0] === "." ? "/*/" : "//";
    const [found] = root.evaluate(start + steps.slice(0, count).join("/")) as (XmlElement | undefined)[];
    if (found === undefined) continue;
    if (count < steps.length) found.ensure(steps.slice(count).join("/"));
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
  return [update("/*", (root) => ensureIn(root, steps), { ...options, onStep: undefined }), setter];
}
