import { checkOptions, checkValue, detach, FUNCTION, STRINGS } from "@xmlpipe/core";
import { BaseReceiver, type Receiver } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import {
  parseElementPath,
  parsePath,
  parseStreamExpression,
  parseTreePath,
  type Path,
  PATH_OPTIONS,
  type PathOptions,
  reachesOf,
} from "@xmlpipe/xpath";
import { withLookahead } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import type { PathFilter } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";
import { HoldingCollector } from "./holding-collector";
import { collectValue } from "./value-collector";

type Match = XmlElement | string;

/** Delivers what a path selects, in document order. A match inside a record waits for the end of that record. */
class MatchCollector extends TreeFilter {
  private waiting: Match[] = [];
  private selectedText = "";

  constructor(
    path: Path,
    options: PathOptions,
    private readonly deliver: (match: Match) => void,
  ) {
    super(new BaseReceiver(), path, options, {});
  }

  override open(): void {
    this.waiting = [];
    this.selectedText = "";
    super.open();
  }

  /** Delivers the complete matches. After an error, the records that are still open are left out. */
  flush(): void {
    if (this.waiting.length === 0) return;
    const { building, waiting } = this;
    this.waiting = [];
    const open = building.length > 0 ? new Set<Match>(building) : null;
    for (const match of waiting) if (open?.has(match) !== true) this.deliver(match);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length > 0) super.characters(text, locationId, properties);
    if (!this.selects("text")) return;
    if (this.building.length === 0) {
      if (this.selectedText === "") this.size.start(locationId);
      this.size.add(text.length);
    }
    this.selectedText += text;
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.endSelectedText();
    super.comment(text, locationId, properties);
    if (this.selects("comment")) this.found(text);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.endSelectedText();
    super.processingInstruction(target, data, locationId, properties);
    if (this.selects("instruction", target)) this.found(data);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.selects("text")) this.warnOfSkipped(name, locationId);
    this.endSelectedText();
    super.skippedEntity(name, locationId);
  }

  override close(): void {
    super.close();
    this.endSelectedText();
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    this.endSelectedText();
    super.enter(tag, selected);
    if (selected) this.waiting.push(this.building[this.building.length - 1]);
    if (!this.path.selectsValues) return;
    for (const index of this.matcher.selectedAttributes(tag)) this.found(tag.attributeValue(index));
  }

  protected override leave(): void {
    this.endSelectedText();
    super.leave();
  }

  protected finished(): void {
    if (this.building.length === 0) this.flush();
  }

  private endSelectedText(): void {
    if (this.selectedText === "") return;
    this.found(this.selectedText);
    this.selectedText = "";
  }

  private found(value: string): void {
    this.waiting.push(detach(value));
    this.finished();
  }
}

/** Returns a receiver that builds each top-level element as a tree. */
export function collectRoots(options: PathOptions, deliver: (root: XmlElement) => void): Receiver {
  return new MatchCollector(parsePath("/*", ""), options, (root) => deliver(root as XmlElement));
}

/** Returns a receiver that calls `deliver` with each element or value that a parsed path selects. */
export function collect(
  path: Path,
  options: PathOptions,
  deliver: (match: Match) => void,
): Receiver & { flush(): void } {
  return collectorWithLookahead(new MatchCollector(path, options, deliver));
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
  options: PathOptions = {},
): Receiver {
  checkValue(onRecord, FUNCTION, "the second argument of collectRecords");
  return collect(parseElementPath(path, "collectRecords"), options, (match) => onRecord(match as XmlElement));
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
  checkValue(onMatch, FUNCTION, "the second argument of collectMatches");
  checkOptions(options, { ...PATH_OPTIONS, fields: STRINGS });
  const { fields: given, ...pathOptions } = options;
  const parsed = parseStreamExpression(path);
  if (parsed.expression.kind !== "path") {
    return Object.assign(collectValue(parsed, pathOptions, onMatch), { flush() {} });
  }
  const fields = given ?? [];
  const reaches = fields.flatMap((field) => reachesOf(parseTreePath(field).expression));
  if (reaches.length === 0) return collect(parsePath(path, "collectMatches"), pathOptions, onMatch);
  return collectorWithLookahead(
    new HoldingCollector(parseElementPath(path, "a field"), pathOptions, fields, reaches, onMatch),
  );
}
