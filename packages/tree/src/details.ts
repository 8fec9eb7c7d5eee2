// The parts of events that a tree does not show, such as locations and CDATA boundaries. They are stored beside an
// element, and sent again for whatever has not changed.
import type { Declarations } from "@xmlpipe/buffers";
import type { ValueParts } from "@xmlpipe/receiver";
import type { MarkupNode, XmlNode } from "./xml-element";

/** The event of an attribute. */
export interface AttributeDetails {
  readonly name: string;
  readonly nameCode: number;
  readonly typeCode: number;
  readonly value: string;
  readonly locationId: number;
  readonly properties: number;
  readonly parts: ValueParts | null;
}

/** The event of a piece of a run of text. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly locationId: number;
  readonly properties: number;
  /** The entity's name for the start of an entity, null for the end of one, and undefined for text. */
  readonly entity: string | null | undefined;
}

/** A run of text with its events. An empty run is not among the children; it belongs before the child at `index`. */
export interface MarkedText {
  readonly index: number;
  readonly text: string;
  readonly spans: readonly Span[];
  /**
   * The siblings that the run was parsed between. After an edit, they distinguish it from other runs with equal text.
   */
  readonly previous?: XmlNode;
  readonly next?: XmlNode;
}

/** What a stream knows of the elements around a record. Their text is not in the record's tree. */
export interface Surroundings {
  /** The names whose latest element, up to the record's end, had its children on one line. */
  readonly oneLineNames: ReadonlySet<string>;
  /** Whether the record's parent has `Keep.Including`, so that the white space beside the record is content. */
  readonly isBesideInclusion: boolean;
  /** Whether none of those elements has had text so far, so that white space may be treated as layout. */
  allowLayout(): boolean;
  /** The same, but also true under `layout: false`, which does not forbid putting a node past some white space. */
  allowMove(): boolean;
  /** Records that an edit has changed white space because `allowLayout` returned true. */
  noteChange(): void;
}

export class Details {
  attributes: AttributeDetails[] | null = null;
  declarations: Declarations | null = null;
  texts: MarkedText[] | null = null;
  /** True if the element is known to have no CDATA and no white space from a reference, which saves a look at its texts. */
  hasOnlyPlainText = false;
  /** The location ids of the children that are comments, instructions or skipped entities. */
  locations: Map<MarkupNode, number> | null = null;
  /** For a record that starts a line: its indentation, and (`unit`) how much that adds to its parent's indentation. */
  indent?: string;
  unit?: string;
  /** For a record that goes back into the stream. */
  surroundings?: Surroundings;

  constructor(
    readonly nameCode = -1,
    readonly typeCode = -1,
    readonly locationId = 0,
    readonly properties = 0,
  ) {}

  /** The element's runs of text, as far as their events are known. */
  markedTexts(): readonly MarkedText[] | null {
    return this.texts;
  }

  /** The location id of a child that is a comment, an instruction or a skipped entity. */
  locationOf(node: MarkupNode): number | undefined {
    return this.locations?.get(node);
  }

  /** Finds an attribute by name. `index` is a hint, and is tried first. */
  attribute(name: string, index = 0): AttributeDetails | undefined {
    const { attributes } = this;
    if (attributes === null) return undefined;
    return index < attributes.length && attributes[index].name === name
      ? attributes[index]
      : attributes.find((each) => each.name === name);
  }
}

/**
 * The marked texts that are still among the children, in order, with their current indexes. After an edit, a run is
 * matched by its old neighbors, then by its old index, and last by its text alone.
 */
export function placeTexts(
  texts: readonly MarkedText[],
  children: readonly XmlNode[],
): readonly MarkedText[] {
  const isAtItsIndex = ({ index, text }: MarkedText): boolean =>
    text === "" ? index <= children.length && typeof children[index] !== "string" : children[index] === text;
  if (texts.every(isAtItsIndex)) return texts;
  const placed: (MarkedText | undefined)[] = [];
  const unplaced = new Set(texts);
  for (const side of ["previous", "next"] as const) {
    const byNeighbor = new Map([...unplaced].map((run) => [run[side], run]));
    for (let i = 0; i <= children.length; i++) {
      const text = typeof children[i] === "string" ? children[i] : "";
      // An empty run is not a child, so the node after it is the one at its own index.
      const nextIndex = text === "" ? i : i + 1;
      const run = byNeighbor.get(children[side === "previous" ? i - 1 : nextIndex]);
      if (!run || !(side in run) || run.text !== text || placed[i] !== undefined || !unplaced.has(run)) {
        continue;
      }
      unplaced.delete(run);
      placed[i] = run;
    }
  }
  const moved = new Map<XmlNode, MarkedText[]>();
  for (const run of [...unplaced].reverse()) {
    const withSameText = moved.get(run.text);
    if (placed[run.index] === undefined && isAtItsIndex(run)) placed[run.index] = run;
    else if (withSameText === undefined) moved.set(run.text, [run]);
    else withSameText.push(run);
  }
  children.forEach((child, i) => (placed[i] ??= moved.get(child)?.pop()));
  // An edit may have removed an entity's start without its end, or the reverse, so drop all entity boundaries.
  return placed.flatMap((run, index) =>
    run === undefined
      ? []
      : [{ index, text: run.text, spans: run.spans.filter(({ entity }) => entity === undefined) }],
  );
}
