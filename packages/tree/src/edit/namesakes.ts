// Whether a new element's children get lines: they do, unless its nearest namesake has its children on one line.
import { countWhile } from "@xmlpipe/core";
import { trailingIndentOf } from "@xmlpipe/filters";
import { ORIGIN, walk } from "../nodes";
import { linkedAncestors } from "../parents";
import { isShell } from "../shells";
import type { XmlElement } from "../xml-element";
import { isElement } from "./children";
import { NEAR } from "./space-policy";

/** A parsed element that has child elements. */
interface Sample {
  readonly line: number;
  readonly isOneLine: boolean;
}

/** For the top of each tree, its samples by name, sorted by line. They are listed once, so a loop of edits stays linear. */
const samplesByTree = new WeakMap<XmlElement, Map<string, Sample[]>>();

function samplesIn(top: XmlElement): Map<string, Sample[]> {
  let byName = samplesByTree.get(top);
  if (byName !== undefined) return byName;
  samplesByTree.set(top, (byName = new Map<string, Sample[]>()));
  const run = top[ORIGIN]?.context?.run;
  walk([top], {
    enter({ name, line, children, [ORIGIN]: origin }) {
      const first = children.findIndex((child) => isElement(child));
      if (first < 0) return false;
      if (line < 0 || origin?.context?.run !== run) return true;
      const sample = { line, isOneLine: trailingIndentOf(children[first - 1]) === null };
      if (byName.get(name)?.push(sample) === undefined) byName.set(name, [sample]);
      return true;
    },
  });
  for (const samples of byName.values()) samples.sort((a, b) => a.line - b.line);
  return byName;
}

/** The line of the input that a place is near: that of the parsed element before it, or else of one around it. */
function lineAt(path: readonly XmlElement[], index: number): number {
  const before = path[0].children.slice(Math.max(index - NEAR, 0), index).filter(isElement);
  return [...before.reverse(), ...path].find(({ line }) => line > 0)?.line ?? 0;
}

/** Returns a test of whether a name is written on one line near the child at `index` of `parent`. */
export function oneLineTestAt(parent: XmlElement, index: number): (name: string) => boolean {
  const path = [parent, ...linkedAncestors(parent, true).filter((above) => !isShell(above))];
  const top = path[path.length - 1];
  const here = lineAt(path, index);
  return (name) => {
    const samples = samplesIn(top).get(name);
    if (samples === undefined) return top[ORIGIN]?.details?.surroundings?.oneLineNames.has(name) === true;
    const next = countWhile(samples, ({ line }) => line <= here);
    const isNextNearer =
      next === 0 || (next < samples.length && samples[next].line - here < here - samples[next - 1].line);
    return samples[isNextNearer ? next : next - 1].isOneLine;
  };
}
