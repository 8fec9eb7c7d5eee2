import { resolveIn } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { NO_NAME, type NodeName, type PathElement, type PathNode } from "@xmlpipe/xpath";
import { type Context } from "../context";
import { contextAround, contextInside, expandName } from "../names";
import {
  asNode,
  attributesOf,
  checked,
  checkNesting,
  leafText,
  NOT_KEPT,
  ORIGIN,
  PARENT,
  textOf,
} from "../nodes";
import { DOCUMENT, indexInParent, linkedAncestors } from "../parents";
import { isShell, type KeptChildren, keptIn } from "../shells";
import { standIn, type XmlElement } from "../xml-element";

/** An element of a tree as paths see it. Views are made as a search reaches them, and last for one call. */
export class View implements PathElement {
  readonly kind: PathElement["kind"];
  readonly complete = true;
  readonly name: NodeName;
  readonly context: Context | null;
  private children: (PathNode | undefined)[] | null = null;
  private entries: [name: string, value: string][] | null = null;
  /** The child that a path came up from, and its index. */
  private below: View | null = null;
  private belowIndex = 0;
  /** Set for a record's ancestor that has children. A path can reach one only from below. */
  private kept: KeptChildren | undefined = undefined;

  constructor(
    readonly element: XmlElement,
    /** The parent's view. Undefined for the element where a search starts, until a path goes up from there. */
    private above?: View,
    private knownIndex?: number,
    /** The number of views from the start of the search to this one, used to detect cycles. */
    private readonly depth = 1,
  ) {
    const isDocument = element.name === DOCUMENT;
    this.kind = isDocument ? "document" : "element";
    this.context = contextInside(
      element,
      above ? above.context : element[ORIGIN]?.context ? null : contextAround(element),
    );
    this.name = isDocument ? NO_NAME : expandName(element, null, this.context);
    checkNesting(depth, () => linkedAncestors(element).includes(element));
  }

  /** The view of the element where a search starts. */
  static of(element: XmlElement): View {
    return new View(checked(element));
  }

  get parent(): View | null {
    if (this.above !== undefined || this.kind === "document") return this.above ?? null;
    const parent = this.element[PARENT];
    if (parent !== null && this.index < 0 && isShell(parent)) this.knownIndex = keptIn(parent)?.length ?? 0;
    if (parent !== null && this.index >= 0) return (this.above = this.viewOfParent(parent, this.index));
    this.knownIndex = 0;
    return (this.above = this.document());
  }

  get index(): number {
    return (this.knownIndex ??= this.element[PARENT] === null ? 0 : indexInParent(this.element));
  }

  get lacksContent(): boolean {
    return this.kept === undefined && this.element.children === NOT_KEPT;
  }

  /** A document that has this element as its root. */
  document(): View {
    return this.viewOfParent(standIn(DOCUMENT, [this.element], null), 0);
  }

  get attributeCount(): number {
    return this.attributes.length;
  }

  attributeName(index: number): NodeName {
    return expandName(this.element, this.attributes[index][0], this.context);
  }

  attributeValue(index: number): string {
    return this.attributes[index][1];
  }

  isId(index: number): boolean {
    const read = this.element[ORIGIN]?.details?.attribute(this.attributes[index][0]);
    return ((read?.properties ?? 0) & ReceiverOptions.IS_ID) !== 0;
  }

  get childCount(): number {
    const { length } = this.kept ?? this.element.children;
    // A shell does not list the child that leads to the record. To a path, that child is its last.
    return this.below !== null && this.belowIndex === length ? length + 1 : length;
  }

  childAt(index: number): PathNode | null {
    if (this.below !== null && this.belowIndex === index) return this.below;
    const children = (this.children ??= new Array<PathNode>(this.kept === undefined ? this.childCount : 0));
    return (children[index] ??= this.nodeAt(index) as PathNode);
  }

  elementAt(index: number, localName: string | null): PathNode | null {
    if (this.kept !== undefined) return this.childAt(index);
    const child = this.element.children[index] as Partial<XmlElement> | string | null | undefined;
    if (typeof child === "string") return null;
    return localName === null || typeof child?.name !== "string" || child.name.endsWith(localName)
      ? this.childAt(index)
      : null;
  }

  warnIfTextIsMissing(): void {
    if (this.kept !== undefined) return this.noteSearch("#text");
    for (const child of this.element.children) leafText(asNode(child), this.element);
  }

  noteSearch(localName: string | null): void {
    const { below, kept } = this;
    if (kept === undefined || below === null) return;
    // Among several ancestors of one name, such as the statements of a file, a path is taken to mean the record's own.
    if (localName !== below.name.localName || below.kept === undefined) {
      kept.onSearch(localName, below.name.localName);
    }
    if (localName === null) below.noteSearch(null);
  }

  get text(): string {
    this.noteSearch(null);
    return textOf(this.element);
  }

  resolve(prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  private get attributes(): [name: string, value: string][] {
    return (this.entries ??= attributesOf(this.element));
  }

  private viewOfParent(parent: XmlElement, index: number): View {
    const above = new View(parent, undefined, undefined, this.depth + 1);
    above.kept = keptIn(parent);
    above.below = this;
    above.belowIndex = index;
    return above;
  }

  private nodeAt(index: number): PathNode | null {
    const child = asNode((this.kept?.elements ?? this.element.children)[index]);
    if (typeof child === "string") {
      // Edits leave strings side by side, so that each keeps its spelling. To a path they are one run.
      const { children } = this.element;
      let text = child;
      if (typeof children[index - 1] === "string") return null;
      for (let next = index + 1; typeof children[next] === "string"; next++) text += children[next] as string;
      return text === "" ? null : { kind: "text", parent: this, index, name: NO_NAME, text, complete: true };
    }
    const { kind } = child;
    if (kind === "skipped-entity") return null;
    if (kind === "element") {
      // A user may have pushed the child into `children` directly, which sets no parent link.
      child[PARENT] = this.element;
      return new View(child, this, index, this.depth + 1);
    }
    const [name, text] =
      kind === "comment" ? [NO_NAME, child.text] : [{ ...NO_NAME, localName: child.target }, child.data];
    return { kind, parent: this, index, name, text, complete: true };
  }
}

/** The view of an element, or of the one that a value belongs to. */
export const viewOf = (node: PathNode): View => (node instanceof View ? node : (node.parent as View));
