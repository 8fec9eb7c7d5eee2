import { checkValue, either, FUNCTION, shorten, STRING, wrongValue, XmlError } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { sendNodes, walk, type XmlElement } from "@xmlpipe/tree";
import { matchValue, parseElementPath, type Path, withValues } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { EditOptions } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";
import { type Key, Marker, type MatchConsumer } from "./marker";

/** An expression, with the match as `.`, or a function of the match. Null, undefined and NaN stand for no key. */
export type KeySource = string | ((element: XmlElement) => string | number | null | undefined);

function asKey(value: unknown): Key {
  if (value === undefined || value === null || Number.isNaN(value)) return null;
  if (typeof value === "string" || typeof value === "number") return value;
  throw wrongValue(value, "a key", "a string or a number", "bad-option");
}

/** Gives each match the value of an expression, and warns if none had one. */
class ExpressionMarker extends Marker {
  private foundKey: boolean | null = null;

  constructor(
    consumer: MatchConsumer,
    path: Path,
    options: EditOptions,
    private readonly expression: string,
  ) {
    super(consumer, path, options, (tag) => {
      const key = asKey(matchValue(this.matcher.decided ?? tag));
      this.foundKey = this.foundKey === true || key !== null;
      consumer.keys.push(key);
    });
  }

  override open(): void {
    this.foundKey = null;
    super.open();
  }

  override close(): void {
    if (this.foundKey === false) {
      const reason = `the key ${shorten(this.expression)} has no value for any match, so nothing changes; write it as seen from the match, as in @id`;
      this.getPipelineConfiguration().warn(new XmlError("never-matches", reason));
    }
    super.close();
  }
}

/** Builds each match, for a function to find its key. */
class FunctionMarker extends TreeFilter {
  private readonly keys = new Map<unknown, Key>();

  constructor(
    private readonly consumer: MatchConsumer,
    path: Path,
    options: EditOptions,
    private readonly keyOf: (element: XmlElement) => unknown,
  ) {
    super(consumer, path, options, { exact: true });
  }

  protected finished(element: XmlElement): void {
    const { keyOf, keys, consumer } = this;
    keys.set(element, asKey(keyOf(element)));
    if (this.building.length > 0) return;
    walk([element], {
      enter(inner) {
        consumer.keys.push(keys.get(inner));
        return true;
      },
    });
    consumer.keys.reverse();
    keys.clear();
    sendNodes([element], consumer, this.outerContext);
  }
}

/** The stage whose taker is told the key of each match. `user` is the function that makes it. */
export function keyedStage(
  functionName: string,
  path: string,
  key: KeySource,
  options: EditOptions,
  makeConsumer: (next: Receiver) => MatchConsumer,
): Stage {
  const parsed = parseElementPath(path, functionName);
  checkValue(key, either(STRING, FUNCTION), `the second argument of ${functionName}`);
  if (typeof key === "function") {
    // The function may change what it is given.
    return editingStage(
      (next) => new FunctionMarker(makeConsumer(repairNamespaces()(next)), parsed, options, key),
    );
  }
  const keyed = withValues(parsed, key);
  return editingStage((next) => new ExpressionMarker(makeConsumer(next), keyed, options, key));
}
