import { BaseReceiver } from "@xmlpipe/receiver";
import { PARENT, shellsAround, type XmlElement } from "@xmlpipe/tree";
import { nameAbove, parseTreePath, type Path, type PathOptions, type Reach, reachesOf } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { TreeFilter } from "../match/tree-filter";

/** How much of an open element is kept. */
interface ElementState {
  readonly localName: string;
  /** Whether the element stays among its parent's children after it ends. */
  readonly stays: boolean;
  /** Whether all its content, including text, is kept while the element is open. */
  keepsAll: boolean;
  /** The values of `matchCount`, `size.length` and `waiting.length` before the element started. */
  readonly matchesBefore: number;
  readonly lengthBefore: number;
  readonly waitingBefore: number;
}

/**
 * Collects records whose fields need an ancestor's content, as `../buyer` does. Such a record is delivered when that
 * ancestor ends. Whether an element is such an ancestor is unknown until a match comes. So every element is built,
 * and is discarded at its end unless it is a match or a field may need it.
 */
export class HoldingCollector extends TreeFilter {
  private states: ElementState[] = [];
  private waiting: XmlElement[] = [];
  private matchCount = 0;
  /** The depth of the outermost element that the waiting matches need. */
  private holderDepth = Infinity;
  /** The local names of the children that a field may need from an ancestor. */
  private readonly neededChildren: ReadonlySet<string | null>;
  /** The names of the elements whose whole content may be needed; null stands for any. */
  private readonly neededWhole: ReadonlySet<string | null>;
  private readonly needsLaterSiblings: boolean;

  constructor(
    path: Path,
    options: PathOptions,
    fields: readonly string[],
    private readonly reaches: readonly Reach[],
    private readonly deliver: (match: XmlElement) => void,
  ) {
    super(new BaseReceiver(), path, options, {
      fields: fields.filter((field) => reachesOf(parseTreePath(field).expression).length > 0),
    });
    const nameOf = ({ ancestor, levels }: Reach): string | null => {
      if (ancestor === null) return nameAbove(path, levels);
      return levels > 0 || ancestor === "*" ? null : ancestor;
    };
    const others = reaches.filter(
      ({ later, ancestor, levels }) => later !== true || ancestor !== null || levels > 1,
    );
    this.needsLaterSiblings = others.length < reaches.length;
    this.neededChildren = new Set(others.map(({ child }) => child));
    this.neededWhole = new Set(others.filter(({ child }) => child === null).map(nameOf));
  }

  override open(): void {
    this.states = [];
    this.waiting = [];
    this.holderDepth = Infinity;
    super.open();
  }

  /** Does nothing. A waiting match is incomplete, because its ancestor has not ended. */
  flush(): void {}

  override characters(text: string, locationId: number, properties: number): void {
    if (this.states.at(-1)?.keepsAll === true) super.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.states.at(-1)?.keepsAll === true) super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.states.at(-1)?.keepsAll === true) {
      super.processingInstruction(target, data, locationId, properties);
    }
  }

  protected override bypassTarget(): null {
    return null;
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    const { states, waiting, neededWhole } = this;
    const localName = tag.name.localName.replace(/^.*:/, "");
    const stays = states.at(-1)?.keepsAll === true || this.neededChildren.has(localName);
    const keepsAll = stays || selected || neededWhole.has(null) || neededWhole.has(localName);
    states.push({
      localName,
      stays,
      keepsAll,
      lengthBefore: this.size.length,
      matchesBefore: this.matchCount,
      waitingBefore: waiting.length,
    });
    super.enter(tag, true);
    if (!selected) return;
    if (this.needsLaterSiblings && states.length > 1) states[states.length - 2].keepsAll = true;
    this.matchCount++;
    waiting.push(this.building[this.depth - 1]);
    this.holderDepth = Math.min(this.holderDepth, ...this.reaches.map((reach) => this.depthOf(reach)));
    this.size.locationId = this.tags[this.holderDepth - 1].locationId;
  }

  /**
   * Returns the depth of the ancestor that a `Reach` refers to from the current element, or the current depth if
   * there is none.
   */
  private depthOf({ ancestor, levels }: Reach): number {
    const namedDepth =
      this.states.slice(0, -1).findIndex(({ localName }) => ancestor === "*" || ancestor === localName) + 1;
    const depth = (ancestor === null ? this.depth : namedDepth) - levels;
    return depth > 0 ? depth : this.depth;
  }

  protected finished(element: XmlElement): void {
    const state = this.states.pop() as ElementState;
    if (this.depth === this.holderDepth) {
      this.holderDepth = Infinity;
      for (const match of this.waiting.splice(0)) this.deliver(match);
    }
    if (state.stays || this.waiting.length > state.waitingBefore) return;
    // The element is removed from its parent below, but the matches inside it still need their ancestors.
    if (this.matchCount > state.matchesBefore) element[PARENT] = shellsAround(element);
    this.replaceLast([], state.lengthBefore);
  }
}
