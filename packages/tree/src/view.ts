import { resolveIn } from "@xmlpipe/lexical";
import {
  Evaluator,
  type NodeName,
  parseTreePath,
  type PathElement,
  type PathNode,
  sharedAncestor,
} from "@xmlpipe/path";
import { type Context, runOf } from "./context";
import {
  asNode,
  attributesOf,
  checked,
  checkNesting,
  contextInside,
  expandName,
  leafText,
  NOT_KEPT,
  ORIGIN,
  PARENT,
  textOf,
  type TreeElement,
} from "./nodes";

/** In each long list of children, the index that was last looked for. A loop mostly wants one soon after it. */
const lastIndexes = new WeakMap<object, number>();

function indexInParent(element: TreeElement): number {
  const children = element[PARENT]?.children ?? [element];
  if (children.length < 64) return children.indexOf(element);
  const later = children.indexOf(element, lastIndexes.get(children));
  const index = later >= 0 ? later : children.lastIndexOf(element, lastIndexes.get(children) ?? 0);
  lastIndexes.set(children, Math.max(0, index));
  return index;
}

/** An element of a tree as paths see it. Views are made as a search reaches them, and last for one call. */
export class View implements PathElement {
  readonly kind = "element";
  readonly complete = true;
  readonly name: NodeName;
  private readonly context: Context | null;
  private readonly depth: number;
  private children: (View | undefined)[] | null = null;
  private entries: [name: string, value: string][] | null = null;
  /** The child that a path came up from. */
  private below: View | null = null;

  constructor(
    readonly element: TreeElement,
    /** Undefined where a search starts, until a path goes up from there. */
    private above: View | null | undefined,
    private place: number | undefined,
  ) {
    this.depth = (above?.depth ?? 0) + 1;
    this.context = contextInside(element, above?.context ?? null);
    this.name = expandName(element, null, this.context);
    checkNesting(this.depth, () => this.isWithin(element));
  }

  /** The view of the element where a search starts. */
  static of(element: TreeElement): View {
    return new View(checked(element), undefined, undefined);
  }

  get parent(): View | null {
    if (this.above !== undefined) return this.above;
    const parent = this.element[PARENT];
    if (parent === null) return (this.above = null);
    this.above = new View(parent, undefined, undefined);
    this.above.below = this;
    return this.above;
  }

  get index(): number {
    return (this.place ??= indexInParent(this.element));
  }

  /** An element that has been taken out of its parent cannot see into that any more. */
  get hollow(): boolean {
    return this.element.children === NOT_KEPT || this.below?.index === -1;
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

  get childCount(): number {
    return this.element.children.length;
  }

  childAt(index: number): View | string | null {
    const child = asNode(this.element.children[index]);
    if (typeof child === "string") return child;
    if (this.below?.index === index) return this.below;
    return child.kind === "element" ? ((this.children ??= [])[index] ??= new View(child, this, index)) : null;
  }

  mayHaveName(index: number, localName: string): boolean {
    const child = this.element.children[index] as Partial<TreeElement> | string | null | undefined;
    if (typeof child === "string") return false;
    return typeof child?.name !== "string" || child.name.endsWith(localName);
  }

  checkOwnText(): void {
    for (const child of this.element.children) leafText(asNode(child), this.element);
  }

  get text(): string {
    return textOf(this.element);
  }

  resolve(prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  private get attributes(): [name: string, value: string][] {
    return (this.entries ??= attributesOf(this.element));
  }

  private isWithin(element: TreeElement): boolean {
    let { above } = this;
    while (above && above.element !== element) ({ above } = above);
    return Boolean(above);
  }
}

/** The view of an element, or of the one that a value belongs to. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a tree has no other PathElement
export const viewOf = (node: PathNode): View => (node.kind === "element" ? node : node.parent) as View;

/** What a path selects from a node: all of it in document order, or the first match alone. */
export function search(from: PathNode, text: string, all: boolean): PathNode[] {
  const [path, view] = [parseTreePath(text), viewOf(from)];
  const evaluator = new Evaluator(path, runOf(view.element[ORIGIN]?.context).options, view);
  const first = all ? null : evaluator.first(path, from);
  const found = all ? evaluator.all(path, from) : first === null ? [] : [first];
  for (const node of found) if (node.kind === "element") evaluator.withContent(node);
  return found;
}

/** The elements and values that a path selects from an element. */
export function findIn(element: TreeElement, path: string, all: boolean): (TreeElement | string)[] {
  const view = View.of(element);
  const find = (): (TreeElement | string)[] =>
    search(view, path, all).map((node) => (node.kind === "element" ? viewOf(node).element : node.text));
  const held = runOf(element[ORIGIN]?.context).held?.get(path);
  if (held === undefined) return find();
  const { starts, usesRoot } = parseTreePath(path);
  const [above, ...others] = starts.map((start) => sharedAncestor(start, view));
  if (above === null || usesRoot || others.some((other) => other !== above)) return find();
  if (held.above !== viewOf(above).element) {
    Object.assign(held, { above: viewOf(above).element, first: undefined, all: undefined });
  }
  return [...(held[all ? "all" : "first"] ??= find())] as (TreeElement | string)[];
}
