import type { StepMatch } from "../options";
import type { StreamStep } from "./plan";

/** Returns a function that calls `onStep` for each step's first match in each namespace. */
export function stepReporter(onStep: (match: StepMatch) => void): (step: StreamStep, uri: string) => void {
  const seen: (Set<string> | undefined)[] = [];
  return ({ id, branch, next, test }, uri) => {
    const uris = (seen[id] ??= new Set());
    if (uris.has(uri)) return;
    uris.add(uri);
    onStep({ branch, last: next === null, plainName: test.plain === true ? test.localName : null, uri });
  };
}
