import { ARRAY, asText, checkValue, RECORD, STRING, wrongValue, XmlError } from "@xmlpipe/core";
import { warnOfSkippedText } from "@xmlpipe/receiver";
import { checkJoinedText } from "@xmlpipe/xpath";
import { type Context, runOf } from "./context";
import type { Details } from "./details";
import type { XmlElement, XmlNode } from "./xml-element";

/** A child that is neither text nor an element. */
export type MarkupNode =
  | { readonly kind: "comment"; text: string }
  | { readonly kind: "instruction"; target: string; data: string }
  | { readonly kind: "skipped-entity"; name: string };

/** What a parsed element remembers of its document. Elements without details share one. */
export interface Origin {
  /** Null for an element from a template, which has an origin only to keep its CDATA. */
  readonly context: Context | null;
  /** The prefix that the element had, for which its `uri` holds. */
  readonly prefix: string;
  /** Whether its names were read without namespace processing. */
  readonly plain: boolean;
  readonly details: Details | null;
}

/** The key of an element's Origin. */
export const ORIGIN = Symbol("origin");

/** The key of an element's parent. */
export const PARENT = Symbol("parent");

/** The children of a shell: an element that stands for an ancestor, with its name and attributes but not its content. */
export const NOT_KEPT = Object.freeze([]) as never[];

/** Whether an element was read from a document, and not made by a user or from a value. */
export function isParsed({ [ORIGIN]: origin }: XmlElement): boolean {
  return runOf(origin?.context) !== runOf(null);
}

const MARKUP_KINDS: unknown[] = ["comment", "instruction", "skipped-entity"];

/** A child as a node. A user may have put anything among the children. */
export function asNode(child: unknown): XmlNode {
  if (typeof child !== "object" || child === null) return asText(child, "a child");
  if (ORIGIN in child) return checked(child as XmlElement);
  if ("kind" in child && MARKUP_KINDS.includes(child.kind)) return child as MarkupNode;
  const hint = "children" in child ? "; copy an element with its clone method" : "";
  throw wrongValue(child, "a child", `text or a node${hint}`);
}

const IS_OURS = Symbol("made by xmlpipe");

/** Marks a comment or the like as a real node, which an object from JSON never is. Copies and comparisons do not see the mark. */
export function markAsNode<Node extends MarkupNode>(node: Node): Node {
  Reflect.defineProperty(node, IS_OURS, { value: true });
  return node;
}

/** Whether a comment or the like has that mark. */
export const isMarkedAsNode = (node: MarkupNode): boolean => IS_OURS in node;

/** The element, if its fields still are what they must be. */
export function checked(element: XmlElement): XmlElement {
  const { name, uri, attributes, children } = element as Record<keyof XmlElement, unknown>;
  // Every walk comes here for every element, so the usual case is settled first.
  const isPlainObject = (attributes as object | null | undefined)?.constructor === Object;
  if (isPlainObject && typeof name === "string" && typeof uri === "string" && Array.isArray(children))
    return element;
  checkValue(name, STRING, "an element's name");
  checkValue(uri, STRING, "an element's URI");
  checkValue(attributes, RECORD, "an element's record of attributes");
  checkValue(children, ARRAY, "an element's list of children");
  return element;
}

/** An element's attributes as text. One whose value is undefined does not count. */
export function attributesOf(element: XmlElement): [name: string, value: string][] {
  const entries = Object.entries<unknown>(element.attributes).filter(([, value]) => value !== undefined);
  return entries.map(([name, value]) => [
    name,
    typeof value === "string" ? value : asText(value, `the value of ${name}`),
  ]);
}

/** Throws if an element or an array contains itself, which a walk would follow for ever. It looks only as the depth doubles. */
export function checkNesting(depth: number, isInsideItself: () => boolean, what = "an element"): void {
  if (depth < 1024 || (depth & (depth - 1)) !== 0 || !isInsideItself()) return;
  throw new XmlError("bad-argument", `${what} is among its own descendants`);
}

/** All the text in an element, at any depth. */
export function textOf(element: XmlElement): string {
  const { name, children, line, column } = checked(element);
  if (children.length === 1 && typeof children[0] === "string") return children[0];
  const pieces: string[] = [];
  walk([element], { leaf: (leaf, _, parent) => pieces.push(leafText(leaf, parent as XmlElement)) });
  return checkJoinedText(pieces.join(""), name, () => ({ line, column }));
}

/** What a child adds to its parent's own text. It warns if that should be something and is not known. */
export function leafText(child: XmlNode, { line, column, [ORIGIN]: origin }: XmlElement): string {
  if (typeof child === "string") return child;
  if (child.kind === "skipped-entity") {
    const { pipe, systemId } = runOf(origin?.context);
    warnOfSkippedText(pipe, child.name, { systemId, line, column });
  }
  return "";
}

/** Calls on the way through a tree. `enter` returns false to skip an element's children and its `leave`. */
interface Visitor {
  enter?(element: XmlElement, index: number): boolean;
  leave?(element: XmlElement): void;
  leaf?(node: string | MarkupNode, index: number, parent: XmlElement | undefined): void;
}

/** Visits nodes in document order, with a stack of its own so that depth cannot overflow the call stack. */
export function walk(nodes: readonly XmlNode[], visitor: Visitor): void {
  const parents: XmlElement[] = [];
  const indexes: number[] = [];
  for (let siblings = nodes, i = 0; ;) {
    if (i < siblings.length) {
      const node = asNode(siblings[i++]);
      if (typeof node === "string" || node.kind !== "element") {
        visitor.leaf?.(node, i - 1, parents[parents.length - 1]);
      } else if (visitor.enter?.(node, i - 1) !== false) {
        checkNesting(parents.length, () => parents.includes(node));
        parents.push(node);
        indexes.push(i);
        siblings = node.children;
        i = 0;
      }
      continue;
    }
    const parent = parents.pop();
    if (parent === undefined) return;
    visitor.leave?.(parent);
    siblings = parents.length === 0 ? nodes : parents[parents.length - 1].children;
    i = indexes.pop() ?? 0;
  }
}
