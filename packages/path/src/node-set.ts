import type { Atom, Comparison, Selection } from "./model";
import type { PathNode } from "./nodes";
import { inDocumentOrder } from "./order";
import { toNumber } from "./values";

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
  private distinct: Set<Atom> | null = null;
  private extremes: number[] | null = null;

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
      if (prefixed < fewest) [best, fewest] = [nodes[i], prefixed];
    }
    return this.more === More.Nothing || (this.more === More.AtEnd && fewest === 0) ? best : undefined;
  }

  /** Those of its texts that can settle a comparison with a value. So a set that many nodes ask about is read only once. */
  rivalsOf(operator: Comparison, value: Atom, asText: boolean): readonly Atom[] {
    const texts = this.texts ?? [];
    if (texts.length < Math.max(8, this.nodes.length) || operator === "!=") return texts;
    if (operator === "=") {
      return (this.distinct ??= new Set<Atom>([...texts, ...texts.map(toNumber)])).has(value) ? [value] : [];
    }
    if (asText) return texts;
    const numbers = this.extremes ?? texts.map(toNumber).filter((number) => !Number.isNaN(number));
    return (this.extremes ??= numbers
      .sort((a, b) => a - b)
      .filter((_, i) => i === 0 || i === numbers.length - 1));
  }
}
