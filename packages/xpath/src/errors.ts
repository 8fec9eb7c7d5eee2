import { type Remedy, shorten, XmlError } from "@xmlpipe/core";
import { type PipelineConfiguration, warningOnce } from "@xmlpipe/receiver";
import type { ParsedPath } from "./model";
import type { PathOptions } from "./options";

/** Creates an error or warning about a path as a whole. */
export function pathError(code: string, { text }: ParsedPath, reason: string, remedies?: Remedy[]): XmlError {
  return new XmlError(code, `the path ${shorten(text)} ${reason}`, { remedies });
}

/** Throws if the path uses a variable that the option `variables` does not define. */
export function checkVariables(path: ParsedPath, { variables }: PathOptions): void {
  for (const name of path.variables) {
    if (variables && Object.hasOwn(variables, name)) continue;
    throw pathError("bad-path", path, `uses $${shorten(name)}, which has no value`, [
      { option: "variables", lead: "to give it one," },
    ]);
  }
}

const warnOnce = /* @__PURE__ */ warningOnce(100);

/** Warns, once for each run, about a path that is valid XPath but cannot be what the user meant. */
export function warnAboutPath(pipe: PipelineConfiguration, path: ParsedPath, reason: string): void {
  warnOnce(pipe, path.text, () => pathError("never-matches", path, reason));
}

export function warnOfPositionZero(pipe: PipelineConfiguration, path: ParsedPath): void {
  if (path.countsFromZero) warnAboutPath(pipe, path, "asks for position 0, but positions count from 1");
}
