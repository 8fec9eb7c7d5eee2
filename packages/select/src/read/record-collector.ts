import { checkOptions, checkValue, FUNCTION, STRINGS } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import {
  checkStrictPrefixes,
  type Expression,
  parseElementPath,
  parsePath,
  parseStreamExpression,
  parseTreePath,
  type Path,
  PATH_OPTIONS,
  type PathOptions,
  reachesOf,
} from "@xmlpipe/xpath";
import { markingKept } from "../match/kept-elements";
import { withLookahead } from "../match/lookahead";
import type { PathFilter } from "../match/path-filter";
import { ContextCollector } from "./context-collector";
import { FieldCollector } from "./field-collector";
import { HoldingCollector } from "./holding-collector";
import { type Match, MatchCollector } from "./match-collector";
import { collectValue } from "./value-collector";

/** Returns a receiver that builds each top-level element as a tree. */
export function collectRoots(options: PathOptions, deliver: (root: XmlElement) => void): Receiver {
  return new MatchCollector(parsePath("/*", ""), options, (root) => deliver(root as XmlElement));
}

/** What records can see of their surroundings. */
export interface ContextOptions {
  /**
   * Paths of elements outside the records, such as a feed's title. Each is kept while its parent is open. A record's
   * ancestors have those that came before the record as their children, so that `../title` finds one. Default: none.
   *
   * Records share their context elements, so do not change those. All that is kept at one time must fit in
   * `maxRecordLength`. You get a warning if no record can see a context element, or if a path looks for something
   * that was not kept.
   */
  readonly context?: readonly string[];
}

/** Returns a receiver that calls `deliver` with each element or value that a parsed path selects. */
export function collect(
  path: Path,
  options: PathOptions,
  deliver: (match: Match) => void,
): Receiver & { flush(): void } {
  return collectorWithLookahead(new MatchCollector(path, options, deliver));
}

/** Like `collect` for a path of elements, with the option `context`. */
export function collectElements(
  path: Path,
  options: PathOptions & ContextOptions,
  deliver: (record: XmlElement) => void,
): Receiver & { flush(): void } {
  checkOptions(options, { context: STRINGS });
  const { context, ...pathOptions } = options;
  const deliverMatch = deliver as (match: Match) => void;
  if (!context || context.length === 0) return collect(path, pathOptions, deliverMatch);
  // Each is parsed alone first, so that an error shows only the path that has it.
  for (const each of context) parseElementPath(each, "context");
  const collector = new ContextCollector(path, pathOptions, deliverMatch);
  const head = markingKept(
    withLookahead(collector),
    parseElementPath(context.join(" | "), "context"),
    pathOptions,
  );
  return Object.assign(head, { flush: () => collector.flush() });
}

/** Parses `text`, and returns the path if it selects only elements; otherwise null. */
export function elementPathIn(text: string): Path | null {
  if (parseStreamExpression(text).expression.kind !== "path") return null;
  const path = parsePath(text, "collectMatches");
  return path.selectsValues ? null : path;
}

/** Like `withLookahead`, but the result also has the collector's `flush`. */
export function collectorWithLookahead(
  collector: PathFilter & { flush(): void },
): Receiver & { flush(): void } {
  const head = withLookahead(collector);
  return head === collector ? collector : Object.assign(head, { flush: () => collector.flush() });
}

/**
 * A receiver that calls a function with each element that a path selects. It is like `records`, but is synchronous
 * and works with any source of events.
 */
export function collectRecords(
  path: string,
  onRecord: (record: XmlElement) => void,
  options: PathOptions & ContextOptions = {},
): Receiver {
  checkValue(onRecord, FUNCTION, "the second argument of collectRecords");
  return collectElements(parseElementPath(path, "collectRecords"), options, onRecord);
}

/** How to read the path, and which other paths will be evaluated on its matches. */
export interface MatchOptions extends PathOptions {
  /**
   * Paths that you will evaluate on each match. If one needs an ancestor's content, as `../buyer` does, that ancestor
   * is held in memory as the record, and the matches inside it are delivered when it ends. What such a path finds in
   * the ancestor is looked up once for all those matches. Default: none.
   */
  readonly fields?: readonly string[];
}

/**
 * Like `collectRecords`, but the path may also select values, which are delivered as strings. A match inside another
 * waits for the end of the outer one, so after an error call `flush` to get the matches that were complete. An
 * expression with a single value, such as `sum(//price)`, gives one string at the end of each document.
 */
export function collectMatches(
  path: string,
  onMatch: (match: XmlElement | string) => void,
  options: MatchOptions = {},
): Receiver & { flush(): void } {
  return collectWith(
    (selection, pathOptions) => collect(selection, pathOptions, onMatch),
    path,
    onMatch,
    options,
  );
}

/** Like `collectMatches`, but a match may lack the children that no path of `fields` looks at. */
export function collectForFields(
  path: string,
  onMatch: (match: XmlElement | string) => void,
  options: MatchOptions,
): Receiver & { flush(): void } {
  return collectWith(
    (selection, pathOptions, fields) =>
      collectorWithLookahead(new FieldCollector(selection, pathOptions, fields, onMatch)),
    path,
    onMatch,
    options,
  );
}

/** Chooses the collector. `plainCollector` is for a path that selects nodes, with fields that stay inside them. */
function collectWith(
  plainCollector: (path: Path, options: PathOptions, fields: Expression[]) => Receiver & { flush(): void },
  path: string,
  onMatch: (match: XmlElement | string) => void,
  options: MatchOptions,
): Receiver & { flush(): void } {
  checkValue(onMatch, FUNCTION, "the second argument of collectMatches");
  checkOptions(options, { ...PATH_OPTIONS, fields: STRINGS });
  const { fields: given, ...pathOptions } = options;
  const parsed = parseStreamExpression(path);
  if (parsed.expression.kind !== "path") {
    return Object.assign(collectValue(parsed, pathOptions, onMatch), { flush() {} });
  }
  const fields = given ?? [];
  for (const field of fields) checkStrictPrefixes(parseTreePath(field), pathOptions);
  const expressions = fields.map((field) => parseTreePath(field).expression);
  const reaches = expressions.flatMap(reachesOf);
  if (reaches.length === 0) {
    return plainCollector(parsePath(path, "collectMatches"), pathOptions, expressions);
  }
  return collectorWithLookahead(
    new HoldingCollector(parseElementPath(path, "a field"), pathOptions, fields, reaches, onMatch),
  );
}
