import { checkValue, either, FUNCTION, shorten, STRING, wrongValue, XmlError } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { sendNodes, walk, type XmlElement } from "@xmlpipe/tree";
import { matchValue, parseElementPath, type Path, withValues } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import { Marker } from "../match/marker";
import type { EditOptions } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";
import { type Key, type MatchConsumer } from "./match-consumer";

/** An expression, with the match as `.`, or a function of the match. Null, undefined and NaN stand for no key. */
export type KeySource = string | ((element: XmlElement) => string | number | null | undefined);

function asKey(value: unknown): Key {
  if (value === undefined || value === null || Number.isNaN(value)) return null;
  if (typeof value === "string" || typeof value === "number") return value;
  throw wrongValue(value, "a key", "a string or a number", "bad-option");
}

/** Uses the value of an expression as the key of each match. Warns if there were matches but none had a key. */
class ExpressionMarker extends Marker {
  /** Whether any match has had a key; null until the first match. */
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

/** Builds each match as a tree, and calls the user's function for its key. */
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
    // The consumer pops one entry for each start tag, so list all the elements and reverse the order.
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

/** Makes a stage of a marker and a consumer, which gets the key of each match. `functionName` is for error messages. */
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
    // The function may change the element, so namespaces may need repair.
    return editingStage(
      (next) => new FunctionMarker(makeConsumer(repairNamespaces()(next)), parsed, options, key),
    );
  }
  const keyed = withValues(parsed, key);
  return editingStage((next) => new ExpressionMarker(makeConsumer(next), keyed, options, key));
}
