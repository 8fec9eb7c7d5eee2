import { BaseReceiver } from "@xmlpipe/receiver";
import { PARENT, shellsAround, type XmlElement } from "@xmlpipe/tree";
import { nameAbove, parseTreePath, type Path, type PathOptions, type Reach, reachesOf } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { TreeFilter } from "../match/tree-filter";

interface Level {
  readonly localName: string;
  /** Whether it stays in its parent after its end. */
  readonly stays: boolean;
  /** Whether all its content is kept until then. */
  keepsAll: boolean;
  /** What was held, and how many matches had come and were waiting, before it started. */
  readonly matches: number;
  readonly length: number;
  readonly waiting: number;
}

/**
 * Collects records that will be asked about their ancestors' content. Such a record waits for the ancestor's end. Nothing
 * shows that an element is such an ancestor until a match comes, so every element is built, and thrown away at its end
 * unless it is a match or a child that may be asked for.
 */
export class HoldingCollector extends TreeFilter {
  private levels: Level[] = [];
  private waiting: XmlElement[] = [];
  private matches = 0;
  /** The depth of the outermost element that the waiting matches need. */
  private holder = Infinity;
  private readonly children: ReadonlySet<string | null>;
  /** The names of the elements whose whole content may be needed; null stands for any. */
  private readonly wholes: ReadonlySet<string | null>;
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
    this.children = new Set(others.map(({ child }) => child));
    this.wholes = new Set(others.filter(({ child }) => child === null).map(nameOf));
  }

  override open(): void {
    this.levels = [];
    this.waiting = [];
    this.holder = Infinity;
    super.open();
  }

  /** Nothing that waits is complete: its ancestor has not ended. */
  flush(): void {}

  override characters(text: string, locationId: number, properties: number): void {
    if (this.levels.at(-1)?.keepsAll === true) super.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.levels.at(-1)?.keepsAll === true) super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.levels.at(-1)?.keepsAll === true) {
      super.processingInstruction(target, data, locationId, properties);
    }
  }

  protected override onward(): null {
    return null;
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    const { levels, waiting, wholes } = this;
    const localName = tag.name.localName.replace(/^.*:/, "");
    const stays = levels.at(-1)?.keepsAll === true || this.children.has(localName);
    const keepsAll = stays || selected || wholes.has(null) || wholes.has(localName);
    levels.push({
      localName,
      stays,
      keepsAll,
      length: this.heldLength,
      matches: this.matches,
      waiting: waiting.length,
    });
    super.enter(tag, true);
    if (!selected) return;
    if (this.needsLaterSiblings && levels.length > 1) levels[levels.length - 2].keepsAll = true;
    this.matches++;
    waiting.push(this.building[this.depth - 1]);
    this.holder = Math.min(this.holder, ...this.reaches.map((reach) => this.depthOf(reach)));
    this.blame(this.tags[this.holder - 1].locationId);
  }

  /** The depth of the ancestor that a reach means from the current element, or that element's own if there is none. */
  private depthOf({ ancestor, levels }: Reach): number {
    const named =
      this.levels.slice(0, -1).findIndex(({ localName }) => ancestor === "*" || ancestor === localName) + 1;
    const depth = (ancestor === null ? this.depth : named) - levels;
    return depth > 0 ? depth : this.depth;
  }

  protected finished(element: XmlElement): void {
    const level = this.levels.pop() as Level;
    if (this.depth === this.holder) {
      this.holder = Infinity;
      for (const match of this.waiting.splice(0)) this.deliver(match);
    }
    if (level.stays || this.waiting.length > level.waiting) return;
    // Its parent will not list it, and the matches in it may yet be asked about their ancestors.
    if (this.matches > level.matches) element[PARENT] = shellsAround(element);
    this.replaceLast([], level.length);
  }
}
