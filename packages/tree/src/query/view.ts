import { asText, resolveIn } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { NO_NAME, type NodeName, type PathElement, type PathNode } from "@xmlpipe/xpath";
import { type Context } from "../context";
import { contextAround, contextInside, expandName, type WrittenScope, writtenScopeInside } from "../names";
import {
  asNode,
  checked,
  checkNesting,
  FIRST_CHECKED_DEPTH,
  leafText,
  NOT_KEPT,
  ORIGIN,
  PARENT,
  textOf,
} from "../nodes";
import { DOCUMENT, indexInParent, linkedAncestors } from "../parents";
import { isShell, type KeptChildren, keptIn } from "../shells";
import { standIn, XmlElement } from "../xml-element";

const COLON = 0x3a;

/** How a step such as `..` reached an element from one of its children. */
interface Ascent {
  /** The child that it came from, and its index. */
  readonly below: View;
  readonly index: number;
  /** Set for a record's ancestor that has children. A path can reach one only from below. */
  readonly kept: KeptChildren | undefined;
}

/** Whether an element surely has no elements in it. */
const isLeaf = ({ children }: Partial<XmlElement>): boolean =>
  Array.isArray(children) &&
  (children.length === 0 || (children.length === 1 && typeof children[0] === "string"));

/** Whether a child is an element that cannot have this local name. */
function hasOtherName(child: Partial<XmlElement> | null | undefined, localName: string | null): boolean {
  if (localName === null || !(child instanceof XmlElement) || typeof child.name !== "string") return false;
  const { name } = child;
  // A longer name can match only if it is a prefix, a colon and the local name.
  return name.length <= localName.length
    ? name !== localName
    : name.charCodeAt(name.length - localName.length - 1) !== COLON;
}

/** For an element with more children than this, a view does work only for the children that a path visits. */
const LONG_LIST = 64;

/**
 * An element of a tree as paths see it: the element, and the way by which a search reached it. A view is made only for
 * an element that may match or lead to a match, and lasts for one call. It is also its own name, and works out the
 * namespaces only if a path asks for them.
 */
export class View implements PathElement, NodeName {
  readonly kind: PathElement["kind"];
  answers: PathElement["answers"] = undefined;
  private children: (PathNode | undefined)[] | null = null;
  private knownContext: Context | null | undefined = undefined;
  private knownScope: WrittenScope | null = null;
  private attributeNames: string[] | null = null;
  /** Set if a path came up from a child. Few views have it, so it is kept apart. */
  private ascent: Ascent | null = null;
  private warnsLazily = false;

  constructor(
    readonly element: XmlElement,
    /** The parent's view. Undefined for the element where a search starts, until a path goes up from there. */
    private above?: View,
    private knownIndex?: number,
    /** The number of views from the start of the search to this one, used to detect cycles. */
    private readonly depth = 1,
  ) {
    this.kind = element.name === DOCUMENT ? "document" : "element";
    if (above === undefined) {
      this.knownContext = contextInside(element, element[ORIGIN]?.context ? null : contextAround(element));
    }
    if (depth >= FIRST_CHECKED_DEPTH) checkNesting(depth, () => linkedAncestors(element).includes(element));
  }

  /** The view of the element where a search starts. */
  static of(element: XmlElement): View {
    return new View(checked(element));
  }

  get complete(): true {
    return true;
  }

  get name(): NodeName {
    return this.kind === "document" ? NO_NAME : this;
  }

  get localName(): string {
    const { name } = this.element;
    return name.includes(":") ? expandName(this.element, null, null).localName : name;
  }

  get prefix(): string {
    return this.element.name.includes(":") ? expandName(this.element, null, null).prefix : "";
  }

  get uri(): string {
    return expandName(this.element, null, this.context).uri;
  }

  /** The namespaces in scope inside the element. */
  get context(): Context | null {
    if (this.knownContext !== undefined) return this.knownContext;
    const pending: View[] = [this];
    let outer = this.above as View;
    for (; outer.knownContext === undefined; outer = outer.above as View) pending.push(outer);
    return pending.reduceRight(
      (context, view) => (view.knownContext = contextInside(view.element, context)),
      outer.knownContext,
    );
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
    return this.ascent?.kept === undefined && this.element.children === NOT_KEPT;
  }

  /** A document that has this element as its root. */
  document(): View {
    return this.viewOfParent(standIn(DOCUMENT, [this.element], null), 0);
  }

  get attributeCount(): number {
    return this.attributes.length;
  }

  attributeName(index: number): NodeName {
    const name = this.attributes[index];
    return name.includes(":")
      ? expandName(this.element, name, this.context)
      : { prefix: "", uri: "", localName: name };
  }

  attributeValue(index: number): string {
    const name = this.attributes[index];
    const value: unknown = this.element.attributes[name];
    return typeof value === "string" ? value : asText(value, `the value of ${name}`);
  }

  isId(index: number): boolean {
    const read = this.element[ORIGIN]?.details?.attribute(this.attributes[index]);
    return ((read?.properties ?? 0) & ReceiverOptions.IS_ID) !== 0;
  }

  get childCount(): number {
    const { ascent } = this;
    if (ascent === null) return this.element.children.length;
    const { length } = ascent.kept ?? this.element.children;
    // A shell does not list the child that leads to the record. To a path, that child is its last.
    return ascent.index === length ? length + 1 : length;
  }

  childAt(index: number): PathNode | null {
    if (this.ascent?.index === index) return this.ascent.below;
    const { childCount } = this;
    const children = (this.children ??= childCount > LONG_LIST ? [] : new Array<PathNode>(childCount));
    return (children[index] ??= this.nodeAt(index) as PathNode);
  }

  elementAt(index: number, localName: string | null): PathNode | null {
    if (this.ascent?.kept !== undefined) return this.childAt(index);
    const child = this.element.children[index] as Partial<XmlElement> | string | null | undefined;
    return typeof child === "string" || hasOtherName(child, localName) ? null : this.childAt(index);
  }

  childToSearchAt(index: number, localName: string | null, isTemporary: boolean): PathNode | null {
    if (this.ascent !== null) return this.childAt(index);
    const child = this.element.children[index] as Partial<XmlElement> | string | null | undefined;
    if (typeof child === "string") return null;
    if (hasOtherName(child, localName) && isLeaf(child as XmlElement)) {
      this.link(child as XmlElement);
      return null;
    }
    return isTemporary ? this.nodeAt(index) : this.childAt(index);
  }

  warnIfTextIsMissing(): void {
    if (this.ascent?.kept !== undefined) return this.noteSearch("#text");
    const { children } = this.element;
    // In a long list, `nodeAt` warns of those skipped entities that the search comes near.
    this.warnsLazily = children.length > LONG_LIST;
    if (!this.warnsLazily) for (const child of children) leafText(asNode(child), this.element);
  }

  noteSearch(localName: string | null): void {
    const kept = this.ascent?.kept;
    if (kept === undefined) return;
    const { below } = this.ascent as Ascent;
    // Among several ancestors of one name, such as the statements of a file, a path is taken to mean the record's own.
    if (localName !== below.localName || below.ascent?.kept === undefined) {
      kept.onSearch(localName, below.localName);
    }
    if (localName === null) below.noteSearch(null);
  }

  noteSearchPastEnd(): void {
    this.ascent?.kept?.onSearchPastEnd();
  }

  get text(): string {
    this.noteSearch(null);
    return textOf(this.element);
  }

  resolve(prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  declaredPrefixes(): ReadonlyMap<string, string> {
    const pending: View[] = [];
    let outer = this as View | null;
    for (; outer?.kind === "element" && outer.knownScope === null; outer = outer.parent) pending.push(outer);
    return pending.reduceRight(
      (scope, view) => (view.knownScope = writtenScopeInside(view.element, scope)),
      outer?.knownScope ?? { context: null, uris: new Map() },
    ).uris;
  }

  /** The names of the attributes that have a value. */
  private get attributes(): string[] {
    if (this.attributeNames !== null) return this.attributeNames;
    const { attributes } = this.element as { attributes: Record<string, unknown> };
    const names = Object.keys(attributes);
    const hasValue = (name: string): boolean => attributes[name] !== undefined;
    return (this.attributeNames = names.every(hasValue) ? names : names.filter(hasValue));
  }

  private viewOfParent(parent: XmlElement, index: number): View {
    const above = new View(parent, undefined, undefined, this.depth + 1);
    above.ascent = { below: this, index, kept: keptIn(parent) };
    return above;
  }

  /** A user may have pushed the child into `children` directly, which sets no parent link. */
  private link(child: XmlElement): void {
    if (child[PARENT] !== this.element) child[PARENT] = this.element;
  }

  private nodeAt(index: number): PathNode | null {
    const child = asNode((this.ascent?.kept?.elements ?? this.element.children)[index]);
    if (typeof child === "string") {
      // Edits leave strings side by side, so that each keeps its spelling. To a path they are one run.
      const { children } = this.element;
      let text = child;
      if (typeof children[index - 1] === "string") return null;
      let next = index + 1;
      for (; typeof children[next] === "string"; next++) text += children[next] as string;
      if (this.warnsLazily && next < children.length) leafText(asNode(children[next]), this.element);
      return text === "" ? null : { kind: "text", parent: this, index, name: NO_NAME, text, complete: true };
    }
    const { kind } = child;
    if (kind === "skipped-entity") {
      if (this.warnsLazily) leafText(child, this.element);
      return null;
    }
    if (kind === "element") {
      this.link(child);
      return new View(child, this, index, this.depth + 1);
    }
    const [name, text] =
      kind === "comment" ? [NO_NAME, child.text] : [{ ...NO_NAME, localName: child.target }, child.data];
    return { kind, parent: this, index, name, text, complete: true };
  }
}

/** The view of an element, or of the one that a value belongs to. */
export const viewOf = (node: PathNode): View => (node instanceof View ? node : (node.parent as View));
