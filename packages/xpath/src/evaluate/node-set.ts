import type { Atom, Comparison, Selection } from "../model";
import type { PathNode } from "../nodes";
import { toNumber } from "../values";
import { inDocumentOrder } from "./order";

/** What may yet be added to the nodes that were found. */
export const enum More {
  Nothing,
  /** Nodes that come later in the document than all these. */
  AtEnd,
  Anywhere,
}

/** What a path has selected. */
export class NodeSet {
  nodes: PathNode[] = [];
  more = More.Nothing;
  /** Whether they are in document order, each once. */
  ordered = true;
  /** The text of those that are complete, once it has been needed. */
  texts: string[] | null = null;
  /** How many of the first nodes a comparison is to see. Only a row sets it, anew for each node that asks. */
  limit = Infinity;
  private firstIndexes: Map<Atom, number> | null = null;
  private ranges: number[][] | null = null;

  constructor(
    readonly selection: Selection,
    /** The node that all of them lie within, if that is known. */
    private readonly top: PathNode | null,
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

  /** How many prefixed elements a plain name has led through, on the way to a node. */
  prefixesBefore(match: PathNode): number {
    const { plainNames } = this.selection;
    let prefixed = 0;
    for (let node: PathNode | null = match; node !== null && node !== this.top; node = node.parent) {
      if (node.kind === "element" && node.name.prefix !== "" && plainNames.has(node.name.localName)) {
        prefixed++;
      }
    }
    return prefixed;
  }

  /** The first node, if that is known. One that is written without a prefix wins, so that RSS's `link` is not `atom:link`. */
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

  /** Those of its texts that can settle a comparison with a value. So a set that many nodes ask about is read only once. */
  candidatesFor(operator: Comparison, value: Atom, asText: boolean): readonly Atom[] {
    const texts = this.texts ?? [];
    if (texts.length < Math.max(8, this.nodes.length) || operator === "!=" || asText) {
      return this.textsInLimit;
    }
    const size = Math.min(texts.length, this.limit);
    if (operator !== "=") {
      this.ranges ??= rangesOf(texts);
      return this.ranges[size - 1] ?? [];
    }
    this.firstIndexes ??= firstIndexesOf(texts);
    const index = this.firstIndexes.get(value);
    return index !== undefined && index < size ? [value] : [];
  }
}

/** Where each text, and each number that one stands for, comes first. */
function firstIndexesOf(texts: readonly string[]): Map<Atom, number> {
  const indexes = new Map<Atom, number>();
  for (let i = texts.length - 1; i >= 0; i--) indexes.set(texts[i], i).set(toNumber(texts[i]), i);
  return indexes;
}

/** For each text, the least and the greatest number up to there, if there is any. */
function rangesOf(texts: readonly string[]): number[][] {
  let range: number[] = [];
  return texts.map((text) => {
    const number = toNumber(text);
    if (Number.isNaN(number) || (number >= range[0] && number <= range[1])) return range;
    return (range = [Math.min(number, ...range), Math.max(number, ...range)]);
  });
}
