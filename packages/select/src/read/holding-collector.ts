import { BaseReceiver } from "@xmlpipe/receiver";
import { PARENT, shellsAround, type XmlElement } from "@xmlpipe/tree";
import { nameAbove, parseTreePath, type Path, type PathOptions, type Reach, reachesOf } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { TreeFilter } from "../match/tree-filter";

interface ElementState {
  readonly localName: string;
  /** Whether it stays in its parent after its end. */
  readonly stays: boolean;
  /** Whether all its content is kept until then. */
  keepsAll: boolean;
  /** What was held, and how many matches had come and were waiting, before it started. */
  readonly matchesBefore: number;
  readonly lengthBefore: number;
  readonly waitingBefore: number;
}

/**
 * Collects records that will be asked about their ancestors' content. Such a record waits for the ancestor's end. Nothing
 * shows that an element is such an ancestor until a match comes, so every element is built, and thrown away at its end
 * unless it is a match or a child that may be asked for.
 */
export class HoldingCollector extends TreeFilter {
  private states: ElementState[] = [];
  private waiting: XmlElement[] = [];
  private matchCount = 0;
  /** The depth of the outermost element that the waiting matches need. */
  private holderDepth = Infinity;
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

  /** Nothing that waits is complete: its ancestor has not ended. */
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
      lengthBefore: this.heldLength,
      matchesBefore: this.matchCount,
      waitingBefore: waiting.length,
    });
    super.enter(tag, true);
    if (!selected) return;
    if (this.needsLaterSiblings && states.length > 1) states[states.length - 2].keepsAll = true;
    this.matchCount++;
    waiting.push(this.building[this.depth - 1]);
    this.holderDepth = Math.min(this.holderDepth, ...this.reaches.map((reach) => this.depthOf(reach)));
    this.setRecordLocation(this.tags[this.holderDepth - 1].locationId);
  }

  /** The depth of the ancestor that a reach means from the current element, or that element's own if there is none. */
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
    // Its parent will not list it, and the matches in it may yet be asked about their ancestors.
    if (this.matchCount > state.matchesBefore) element[PARENT] = shellsAround(element);
    this.replaceLast([], state.lengthBefore);
  }
}
