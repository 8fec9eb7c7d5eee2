import { type Context, marginIn, unitBetween } from "@xmlpipe/tree";

/** After this many children, an element is taken to have shown how they are indented. */
const ENOUGH_CHILDREN = 64;

/** What a stream has shown so far of how an open element is laid out. */
export class Outline {
  /** The namespaces in scope inside it. */
  context: Context | null;
  /** Whether nothing more will be learnt. */
  isFinal = false;
  /** At its end: the indentation of its end tag, if that starts a line or may be put on one. */
  closingIndent: string | null = null;
  /** How many children it has had, text apart. */
  childCount = 0;
  /** The indentation of a child element that starts a line, and of a comment or the like, which often stands out. */
  private elementIndent: string | null = null;
  private markupIndent: string | null = null;

  constructor(
    readonly parent: Outline | null,
    /** Its own indentation, if it starts a line. */
    readonly indent: string | null,
    readonly locationId: number,
  ) {
    this.context = parent?.context ?? null;
  }

  /** Whether the indentation of its first children can be told. */
  get isIndentKnown(): boolean {
    return this.isFinal || this.elementIndent !== null || this.childCount >= ENOUGH_CHILDREN;
  }

  /** The indentation for a new child. */
  get childIndent(): string | null {
    if (this.childCount > 0 || !this.isFinal) return this.elementIndent ?? this.markupIndent;
    return this.closingIndent === null ? null : this.closingIndent + this.unitFor(null);
  }

  /** Notes a child that comes after some text. `keepsFirst` says whether the first indentation counts, or the latest. */
  addChild(gap: string, isElement: boolean, keepsFirst: boolean): string | null {
    const indent = marginIn(gap);
    const field = isElement ? "elementIndent" : "markupIndent";
    this.childCount++;
    if (indent !== null && (!keepsFirst || this[field] === null)) this[field] = indent;
    return indent;
  }

  /** What one level adds in the file, going by children with this indentation and then by the ancestors. */
  unitFor(indent: string | null): string {
    return unitIn(this, indent);
  }
}

function unitIn(outline: Outline, indent: string | null): string {
  for (; outline.parent !== null; outline = outline.parent) {
    const outer = outline.indent ?? outline.closingIndent ?? (outline.parent.parent === null ? "" : null);
    const unit = unitBetween(outer, indent);
    if (unit !== null) return unit;
    indent = outer;
  }
  return "  ";
}
