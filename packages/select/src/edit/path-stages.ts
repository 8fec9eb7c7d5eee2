import { BaseReceiver, type Stage } from "@xmlpipe/receiver";
import { parseElementPath, parseEditPath } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { type EditOptions, PathFilter, type TagReceiver, Unmatched } from "../match/path-filter";

class Dropper extends PathFilter {
  protected override readonly mayRemoveRoot = true;
  /** The depth of the element being dropped, or 0. */
  private droppedDepth = 0;
  private readonly nowhere = new BaseReceiver();

  override open(): void {
    this.droppedDepth = 0;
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

  protected override bypassTarget(): TagReceiver {
    return this.droppedDepth === 0 ? this.next : this.nowhere;
  }

  protected override unmatched(): Unmatched {
    return this.droppedDepth === 0 ? Unmatched.PassedOn : Unmatched.Dropped;
  }

  protected override neverReadsUnmatched(): boolean {
    return true;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) {
      this.releaseProlog(false);
      this.noteRemoval();
      this.droppedDepth ||= this.depth;
    }
    if (this.droppedDepth !== 0) return;
    if (this.path.selectsValues) {
      for (const index of this.matcher.selectedAttributes(tag)) tag.attributes.removeAttribute(index);
    }
    tag.sendTo(this.next);
  }

  protected leave(): void {
    if (this.droppedDepth === 0) this.next.endElement();
    else if (this.droppedDepth === this.depth) this.droppedDepth = 0;
  }

  protected passesContent(): boolean {
    return this.droppedDepth === 0;
  }
}

class Keeper extends PathFilter {
  /** The depth of the element being kept, or 0. */
  private keptDepth = 0;
  /** How many of the open elements have been passed on. An ancestor is sent only once something inside it is kept. */
  private sentDepth = 0;

  override open(): void {
    this.keptDepth = this.sentDepth = 0;
    super.open();
  }

  protected override bypassTarget(): TagReceiver | null {
    return this.keptDepth === 0 ? null : this.next;
  }

  protected override unmatched(): Unmatched {
    return this.keptDepth === 0 ? Unmatched.Dropped : Unmatched.PassedOn;
  }

  protected override neverReadsUnmatched(): boolean {
    return true;
  }

  protected enter(_tag: OpenTag, selected: boolean): void {
    if (selected) this.keptDepth ||= this.depth;
    if (this.keptDepth === 0 && this.depth > 1) return;
    while (this.sentDepth < this.depth) this.tags[this.sentDepth++].sendTo(this.next);
  }

  protected leave(): void {
    if (this.keptDepth === this.depth) this.keptDepth = 0;
    if (this.sentDepth < this.depth) return;
    this.sentDepth--;
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return this.keptDepth !== 0;
  }
}

class Unwrapper extends PathFilter {
  protected override readonly mayRemoveRoot = true;
  /** For each open element, whether it was removed. */
  private readonly removed: boolean[] = [];

  protected override bypassTarget(): TagReceiver | null {
    return this.depth > 0 && this.removed[this.depth - 1] ? null : this.next;
  }

  protected override unmatched(): Unmatched {
    return this.bypassTarget() === null ? Unmatched.Read : Unmatched.PassedOn;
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
    if (selected) this.releaseProlog(false);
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
 * If you drop or unwrap the root, the DOCTYPE is left out too, with a warning, so that the output can be read as a
 * fragment.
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
  const parsed = parseEditPath(path, "drop");
  return editingStage((next) => new Dropper(next, parsed, options));
}

/**
 * Keeps only the selected elements, inside the tags of their ancestors. The root always stays.
 *
 * The DOCTYPE stays too. The text and white space around the matches are dropped.
 */
export function keep(path: string, options: EditOptions = {}): Stage {
  const parsed = parseElementPath(path, "keep");
  return editingStage((next) => new Keeper(next, parsed, options));
}

/** Removes the tags of the selected elements, and keeps their content. */
export function unwrap(path: string, options: EditOptions = {}): Stage {
  const parsed = parseElementPath(path, "unwrap");
  return editingStage((next) => new Unwrapper(next, parsed, options));
}
