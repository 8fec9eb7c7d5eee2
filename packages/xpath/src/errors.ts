import { type Remedy, shorten, XmlError } from "@xmlpipe/core";
import { hasPrefix, type PipelineConfiguration, warningOnce } from "@xmlpipe/receiver";
import type { ParsedPath } from "./model";
import { boundUri, type PathOptions } from "./options";

const BIND_PREFIX: Remedy[] = [{ option: "prefixes", lead: "to bind it," }];

/** Creates an error or warning about a path as a whole. */
export function pathError(code: string, { text }: ParsedPath, reason: string, remedies?: Remedy[]): XmlError {
  return new XmlError(code, `the path ${shorten(text)} ${reason}`, { remedies });
}

/** Throws if the path uses a variable that has no value, or under `strictPaths` a prefix that is not bound. */
export function checkPath(path: ParsedPath, options: PathOptions): void {
  const { variables } = options;
  for (const name of path.variables) {
    if (variables && Object.hasOwn(variables, name)) continue;
    throw pathError("bad-path", path, `uses $${shorten(name)}, which has no value`, [
      { option: "variables", lead: "to give it one," },
    ]);
  }
  checkStrictPrefixes(path, options);
}

/** Under `strictPaths`, throws if the path uses a prefix that is not bound. */
export function checkStrictPrefixes(path: ParsedPath, options: PathOptions): void {
  if (options.strictPaths !== true) return;
  for (const prefix of path.prefixes) {
    if (boundUri(prefix, options) !== null) continue;
    const reason = `uses the prefix ${shorten(prefix)}, and a strict path does not look prefixes up in the document`;
    throw pathError("bad-path", path, reason, BIND_PREFIX);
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

/** Warns that `<` or `>` has compared a number with a word, by code points. */
export function warnOfNumberAsText(
  pipe: PipelineConfiguration,
  path: ParsedPath,
  number: string,
  word: string,
): void {
  warnOnce(pipe, `number ${path.text}`, () => {
    const reason = `compares the number ${shorten(number.trim())} as text, since "${shorten(word)}" is not a number`;
    return pathError("number-as-text", path, reason);
  });
}

/** Whether a prefix is bound by the option `prefixes`, or anywhere in the input that has been read. */
export const isKnownPrefix = (pipe: PipelineConfiguration, prefix: string, options: PathOptions): boolean =>
  boundUri(prefix, options) !== null || hasPrefix(pipe.getConfiguration().getNamePool(), prefix);

/** Warns that nothing binds a prefix of a path. Call this only when the whole input has been read. */
export function warnOfUnknownPrefix(pipe: PipelineConfiguration, path: ParsedPath, prefix: string): void {
  const reason = `uses the prefix ${shorten(prefix)}, which the document never declares`;
  warnOnce(pipe, `prefix ${prefix}`, () => pathError("unknown-prefix", path, reason, BIND_PREFIX));
}
