import type { Atom, Comparison, Selection } from "../model";
import type { PathNode } from "../nodes";
import type { PathOptions } from "../options";
import { numberRuleOf, type ToNumber } from "../values";
import { inDocumentOrder } from "./order";

/** Where an unfinished stream may still add nodes to a node set. */
export const enum More {
  Nothing,
  /** Only after all the nodes found so far, in document order. */
  AtEnd,
  Anywhere,
}

/** What a path has selected. */
export class NodeSet {
  nodes: PathNode[] = [];
  /** How many nodes there are, if they are counted and not listed. */
  count = 0;
  more = More.Nothing;
  /** Whether `nodes` is in document order, without duplicates. */
  ordered = true;
  /** The text of each complete node; null until first needed. */
  texts: string[] | null = null;
  /** A comparison sees only this many leading nodes. Only a shared list sets the limit, again for each context node. */
  limit = Infinity;
  private firstIndexes: Map<Atom, number> | null = null;
  private ranges: number[][] | null = null;

  constructor(
    readonly selection: Selection,
    /** A node that contains all the selected nodes, if one is known. */
    private readonly top: PathNode | null,
    private readonly options: PathOptions,
  ) {}

  expect(more: More): void {
    if (more > this.more) this.more = more;
  }

  inOrder(): PathNode[] {
    if (!this.ordered && this.nodes.length > 1) {
      this.nodes = inDocumentOrder(this.nodes, this.top);
      this.texts = null;
    }
    this.ordered = true;
    return this.nodes;
  }

  /** How many elements on the way down to a node have a prefix, though the path names them without one. */
  prefixesBefore(match: PathNode): number {
    if (this.options.strictPaths === true) return 0;
    const { plainNames } = this.selection;
    let prefixed = 0;
    for (let node: PathNode | null = match; node !== null && node !== this.top; node = node.parent) {
      if (node.kind === "element" && node.name.prefix !== "" && plainNames.has(node.name.localName)) {
        prefixed++;
      }
    }
    return prefixed;
  }

  /**
   * Returns the first node, null if there is none, or undefined if that is not known yet. A node written without a
   * prefix wins, so that RSS's `link` is not `atom:link`.
   */
  first(): PathNode | null | undefined {
    const nodes = this.inOrder();
    if (nodes.length < 2 && this.more === More.Nothing) return nodes.at(0) ?? null;
    let best = null;
    let fewest = Infinity;
    for (let i = 0; i < nodes.length && fewest > 0; i++) {
      const prefixed = this.prefixesBefore(nodes[i]);
      if (prefixed < fewest) {
        best = nodes[i];
        fewest = prefixed;
      }
    }
    return this.more === More.Nothing || (this.more === More.AtEnd && fewest === 0) ? best : undefined;
  }

  /** The texts within the limit. */
  get textsInLimit(): readonly string[] {
    const texts = this.texts ?? [];
    return texts.length > this.limit ? texts.slice(0, this.limit) : texts;
  }

  /**
   * Returns the values that are enough to decide a comparison with `value`: for `=` an equal one, and for `<` or `>`
   * the least and the greatest. So a large set that many nodes compare themselves with is read only once.
   */
  candidatesFor(operator: Comparison, value: Atom, asText: boolean): readonly Atom[] {
    const texts = this.texts ?? [];
    if (texts.length < Math.max(8, this.nodes.length) || operator === "!=" || asText) {
      return this.textsInLimit;
    }
    const size = Math.min(texts.length, this.limit);
    if (operator !== "=") {
      this.ranges ??= rangesOf(texts, numberRuleOf(this.options));
      return this.ranges[size - 1] ?? [];
    }
    this.firstIndexes ??= firstIndexesOf(texts, numberRuleOf(this.options));
    const index = this.firstIndexes.get(value);
    return index !== undefined && index < size ? [value] : [];
  }
}

/** Maps each text, and its value as a number, to the index where it first occurs. */
function firstIndexesOf(texts: readonly string[], numberOf: ToNumber): Map<Atom, number> {
  const indexes = new Map<Atom, number>();
  for (let i = texts.length - 1; i >= 0; i--) indexes.set(texts[i], i).set(numberOf(texts[i]), i);
  return indexes;
}

/** For each index, the least and the greatest number up to that index; empty while there has been no number. */
function rangesOf(texts: readonly string[], numberOf: ToNumber): number[][] {
  let range: number[] = [];
  return texts.map((text) => {
    const number = numberOf(text);
    if (Number.isNaN(number) || (number >= range[0] && number <= range[1])) return range;
    return (range = [Math.min(number, ...range), Math.max(number, ...range)]);
  });
}
