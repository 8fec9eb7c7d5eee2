import { indentAmongComments, indentUnitBetween, trailingIndentOf } from "@xmlpipe/filters";
import { indentOfTag, type Subtree, TagField } from "@xmlpipe/receiver";
import type { Context } from "@xmlpipe/tree";

/** After this many children, stop waiting for a child element that shows the indentation. */
const ENOUGH_CHILDREN = 64;

/** What is known so far about the indentation of an open element and its children. */
export class Outline {
  /** The namespaces in scope inside the element. */
  context: Context | null;
  /** Whether the element has ended. */
  isFinal = false;
  /**
   * Set when the element ends: the indentation of the end tag, if that tag starts a line or may be put on a new one.
   */
  closingIndent: string | null = null;
  /** The number of children so far, not counting text. */
  childCount = 0;
  /**
   * The indentation of a child element that starts a line, and that of a comment or an instruction. The element's is
   * preferred, because comments are often indented differently.
   */
  private elementIndent: string | null = null;
  private markupIndent: string | null = null;

  /** What the latest child that indents its own children has added. It counts if this element does not indent its own. */
  unitBelow = "";

  constructor(
    readonly parent: Outline | null,
    /** The element's own indentation, if it starts a line. */
    readonly indent: string | null,
    readonly locationId: number,
  ) {
    this.context = parent?.context ?? null;
  }

  /** Whether enough of the element has been read to choose the indentation of a new first child. */
  get isIndentKnown(): boolean {
    return this.isFinal || this.elementIndent !== null || this.childCount >= ENOUGH_CHILDREN;
  }

  /** The indentation of the start tag, or else of the end tag. */
  get margin(): string | null {
    return this.indent ?? this.closingIndent ?? (this.parent?.parent === null ? "" : null);
  }

  /** The indentation for a new child. */
  get childIndent(): string | null {
    const { elementIndent, markupIndent } = this;
    if (elementIndent === null && markupIndent !== null) {
      return indentAmongComments(markupIndent, this.margin, () => this.unitFor(null));
    }
    if (this.childCount > 0 || !this.isFinal) return elementIndent;
    return this.closingIndent === null ? null : this.closingIndent + this.unitFor(null);
  }

  /**
   * Notes a child that follows the text `gap`, and returns its indentation, or null if it does not start a line. With
   * `keepsFirst` the first indentation found is remembered; otherwise the latest.
   */
  addChild(gap: string, isElement: boolean, keepsFirst: boolean): string | null {
    const indent = trailingIndentOf(gap);
    const field = isElement ? "elementIndent" : "markupIndent";
    this.childCount++;
    if (isElement && this.parent !== null) {
      this.parent.unitBelow = indentUnitBetween(this.indent, indent) || this.parent.unitBelow;
    }
    if (indent !== null && (!keepsFirst || this[field] === null)) this[field] = indent;
    return indent;
  }

  /** Like `addChild`, for an element that the scanner has skipped. */
  addSubtree(subtree: Subtree, gap: string, keepsFirst: boolean): void {
    const { tags, tagsEnd } = subtree;
    const indent = this.addChild(gap, true, keepsFirst);
    for (let at = tagsEnd - TagField.Size; at > 0 && indent !== null; at -= TagField.Size) {
      if (tags[at + TagField.Depth] !== 1 || tags[at + TagField.Column] <= indent.length + 1) continue;
      const unit = indentUnitBetween(indent, indentOfTag(subtree, at));
      if (unit === null) continue;
      this.unitBelow = unit;
      return;
    }
  }

  /**
   * Returns one level of indentation: what a child's `indent` adds to this element's. Failing that, the ancestors are
   * compared in the same way. The default is two spaces.
   */
  unitFor(indent: string | null): string {
    return unitIn(this, indent);
  }
}

function unitIn(outline: Outline, indent: string | null): string {
  for (; outline.parent !== null; outline = outline.parent) {
    const outer = outline.margin;
    const unit = indentUnitBetween(outer, indent);
    if (unit !== null) return unit || outline.unitBelow;
    indent = outer;
  }
  return "  ";
}
