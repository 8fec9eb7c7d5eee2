import { addIfNew, usesPrefix } from "@xmlpipe/core";
import { INTERNAL, type PipelineConfiguration } from "@xmlpipe/receiver";
import { isKnownPrefix, type ParsedPath, warnOfUnknownPrefix } from "@xmlpipe/xpath";
import type { RecordRun } from "../context";
import { walk } from "../nodes";
import { linkedAncestors } from "../parents";
import type { XmlElement } from "../xml-element";
import { View } from "./view";

/** For each run, the prefixes that have been looked for. A search goes through a whole tree, so it is made only once. */
const checkedPrefixes = new WeakMap<PipelineConfiguration, Set<string>>();

/** Whether a prefix is bound anywhere in an element's tree, which may have parts that the run did not read. */
function isInTree(element: XmlElement, prefix: string): boolean {
  const top = linkedAncestors(element, true).at(-1) ?? element;
  let found = View.of(element).resolve(prefix) !== "";
  const hasPrefix = (name: string): boolean => usesPrefix(name, prefix);
  walk([top], {
    enter: ({ name, attributes }) => !(found ||= hasPrefix(name) || Object.keys(attributes).some(hasPrefix)),
  });
  return found;
}

/** Warns of each prefix of a path that nothing binds. A later record may yet declare it, so this waits for the end of the input. */
export function checkPrefixes(element: XmlElement, path: ParsedPath, { pipe, options }: RecordRun): void {
  const checked = checkedPrefixes.get(pipe) ?? new Set();
  checkedPrefixes.set(pipe, checked);
  for (const prefix of path.prefixes) {
    if (!addIfNew(checked, prefix) || isKnownPrefix(pipe, prefix, options) || isInTree(element, prefix)) {
      continue;
    }
    const check = (): void => {
      if (!isKnownPrefix(pipe, prefix, options)) warnOfUnknownPrefix(pipe, path, prefix);
    };
    if (pipe[INTERNAL].isReading) pipe[INTERNAL].finalChecks.add(check);
    else check();
  }
}
