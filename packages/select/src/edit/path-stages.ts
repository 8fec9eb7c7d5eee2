import { BaseReceiver, type Stage } from "@xmlpipe/receiver";
import { parseElementPath, parsePath } from "@xmlpipe/xpath";
import { stageOf } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { type EditOptions, type Onward, PathFilter } from "../match/path-filter";

class Dropper extends PathFilter {
  protected override readonly mayRemoveRoot = true;
  /** The depth of the element being dropped, or 0. */
  private droppedAt = 0;
  private readonly nowhere = new BaseReceiver();

  override open(): void {
    this.droppedAt = 0;
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (!this.selects("text")) super.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.selects("comment")) this.noteRemoval();
    else super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.selects("instruction", target)) this.noteRemoval();
    else super.processingInstruction(target, data, locationId, properties);
  }

  protected override onward(): Onward {
    return this.droppedAt === 0 ? this.next : this.nowhere;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) {
      this.settleProlog(false);
      this.noteRemoval();
      this.droppedAt ||= this.depth;
    }
    if (this.droppedAt !== 0) return;
    if (this.path.selectsValues) {
      for (const index of this.matcher.selectedAttributes(tag)) tag.attributes.removeAttribute(index);
    }
    tag.sendTo(this.next);
  }

  protected leave(): void {
    if (this.droppedAt === 0) this.next.endElement();
    else if (this.droppedAt === this.depth) this.droppedAt = 0;
  }

  protected passesContent(): boolean {
    return this.droppedAt === 0;
  }
}

class Keeper extends PathFilter {
  /** The depth of the element being kept, or 0. */
  private keptAt = 0;
  /** How many of the open elements have been passed on. An ancestor waits until something in it is kept. */
  private sent = 0;

  override open(): void {
    this.keptAt = this.sent = 0;
    super.open();
  }

  protected override onward(): Onward | null {
    return this.keptAt === 0 ? null : this.next;
  }

  protected enter(_tag: OpenTag, selected: boolean): void {
    if (selected) this.keptAt ||= this.depth;
    if (this.keptAt === 0 && this.depth > 1) return;
    while (this.sent < this.depth) this.tags[this.sent++].sendTo(this.next);
  }

  protected leave(): void {
    if (this.keptAt === this.depth) this.keptAt = 0;
    if (this.sent < this.depth) return;
    this.sent--;
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return this.keptAt !== 0;
  }
}

class Unwrapper extends PathFilter {
  protected override readonly mayRemoveRoot = true;
  /** For each open element, whether it was removed. */
  private readonly removed: boolean[] = [];

  protected override onward(): Onward | null {
    return this.depth > 0 && this.removed[this.depth - 1] ? null : this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { depth, removed } = this;
    removed[depth - 1] = selected;
    // The children take over the declarations, which their text and attribute values may need too.
    if (depth > 1 && removed[depth - 2]) {
      for (const [prefix, uri] of this.tags[depth - 2].namespaces) {
        if (!tag.namespaces.has(prefix)) tag.namespaces.set(prefix, uri);
      }
    }
    if (selected) this.settleProlog(false);
    else tag.sendTo(this.next);
  }

  protected leave(): void {
    if (this.removed[this.depth - 1]) this.noteRemoval();
    else this.next.endElement();
  }

  protected passesContent(): boolean {
    return true;
  }
}

/**
 * Removes what a path selects: elements with all that they hold, attributes, text, comments or instructions.
 *
 * @example
 * ```ts
 * import { drop, transformString } from "xmlpipe";
 *
 * console.log(transformString('<user pin="1"><name>Ann</name><card/></user>', [drop("card | @pin")]));
 * ```
 *
 * ```text
 * <user><name>Ann</name></user>
 * ```
 */
export function drop(path: string, options: EditOptions = {}): Stage {
  const parsed = parsePath(path, "drop");
  return stageOf((next) => new Dropper(next, parsed, options));
}

/** Keeps only the selected elements, inside the tags of their ancestors. The root always stays. */
export function keep(path: string, options: EditOptions = {}): Stage {
  const parsed = parseElementPath(path, "keep");
  return stageOf((next) => new Keeper(next, parsed, options));
}

/** Removes the tags of the selected elements, and keeps their content. */
export function unwrap(path: string, options: EditOptions = {}): Stage {
  const parsed = parseElementPath(path, "unwrap");
  return stageOf((next) => new Unwrapper(next, parsed, options));
}
