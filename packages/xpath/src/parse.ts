import type { ParsedPath, PathBranch, Selection } from "./model";
import { type Path, plan } from "./stream/plan";
import { PathParser } from "./syntax/parser";
import { PathReader } from "./syntax/reader";
import { valueSteps } from "./syntax/steps";

/** Returns the path's expression, or throws if it does not select nodes. `callerName` goes in the error message. */
export function requireSelection({ expression, text }: ParsedPath, callerName: string): Selection {
  if (expression.kind === "path") return expression;
  return new PathReader(text).fail(`${callerName} needs a path, and this is a single value`, 0);
}

/** Parses any expression for a stream. A syntax error throws an XmlError with its position in the text. */
export function parseStreamExpression(text: string): ParsedPath {
  return new PathParser(text, true).parse();
}

/** Parses a path for a stream. */
export function parsePath(text: string, callerName: string): Path {
  const parsed = parseStreamExpression(text);
  return plan(parsed, requireSelection(parsed, callerName));
}

/** Parses the path of a stage that changes what it selects. */
export function parseEditPath(text: string, callerName: string): Path {
  const path = parsePath(text, callerName);
  const step = valueSteps(path.expression).find(({ axis }) => axis === "namespace");
  if (step === undefined) return path;
  const remedy = "to change a namespace, set @xmlns:prefix";
  return new PathReader(text).fail(`a namespace node cannot be changed; ${remedy}`, step.at);
}

/** Parses a stream's path that must select elements. */
export function parseElementPath(text: string, callerName: string): Path {
  const path = parsePath(text, callerName);
  const step = valueSteps(path.expression).at(0);
  if (step === undefined) return path;
  return new PathReader(text).fail(`${callerName} needs elements, and this step selects a value`, step.at);
}

/** Programs use the same few paths on every record. */
const treePathCache = new Map<string, ParsedPath>();

/** Parses an expression that starts at an element in memory. */
export function parseTreePath(text: string): ParsedPath {
  let path = treePathCache.get(text);
  if (path === undefined) {
    if (treePathCache.size >= 256) treePathCache.clear();
    path = new PathParser(text, false).parse();
    treePathCache.set(text, path);
  }
  return path;
}

/**
 * Returns the sides of a path's `|`, for a tool that explains paths. An expression with a single value, such as
 * `count(a)`, has none. An invalid path throws an XmlError with the position of the mistake.
 */
export function describePath(path: string): readonly PathBranch[] {
  return new PathParser(path, false).parse().branches;
}
