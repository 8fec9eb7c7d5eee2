import { ARRAY, asText, checkValue, RECORD, STRING, wrongValue, XmlError } from "@xmlpipe/core";
import { type ElementText, warnOfSkippedText } from "@xmlpipe/receiver";
import { checkJoinedText } from "@xmlpipe/xpath";
import { type Context, runOf } from "./context";
import type { Details, MarkedText } from "./details";
import type { MarkupNode, XmlElement, XmlNode } from "./xml-element";

/** What a parsed element remembers of its document. Elements without details can share one Origin object. */
export interface Origin {
  /** Null for an element from a template, which has an origin only to keep its CDATA. */
  readonly context: Context | null;
  /** The prefix that the element was parsed with. The element's `uri` applies only while it has this prefix. */
  readonly prefix: string;
  /** Whether its names were read without namespace processing. */
  readonly plain: boolean;
  readonly details: Details | null;
  /** The runs of CDATA in content that has replaced the parsed one. They count instead of those in `details`. */
  readonly texts?: readonly MarkedText[];
  /** A copy with other `texts`, for an origin that cannot be spread. */
  withTexts?(texts: readonly MarkedText[]): Origin;
  /** The origin for a clone, if this one would keep a whole document in memory. */
  forClone?(): Origin;
  /** How the element was written. Only a document keeps its input, so only its elements know that. */
  sourceText?(): ElementText | undefined;
}

/** A copy of an origin with other details. It keeps no document in memory. */
export function withDetails({ context, prefix, plain, texts }: Origin, details: Details | null): Origin {
  return { context, prefix, plain, details, texts };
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

/** Checks a child and returns it as a node, since a user may have put anything among the children. */
export function asNode(child: unknown): XmlNode {
  if (child === null || child === undefined) throw wrongValue(child, "a child", "text or a node");
  if (typeof child !== "object") return asText(child, "a child");
  if (ORIGIN in child) return checked(child as XmlElement);
  if ("kind" in child && MARKUP_KINDS.includes(child.kind)) return child as MarkupNode;
  const hint = "children" in child ? "; copy an element with its clone method" : "";
  throw wrongValue(child, "a child", `text or a node${hint}`);
}

const IS_OURS = Symbol("made by xmlpipe");

/**
 * Marks a MarkupNode as created by xmlpipe, so that an object from JSON cannot pass for one. The mark is not
 * enumerable, so copies and comparisons ignore it.
 */
export function markAsNode<Node extends MarkupNode>(node: Node): Node {
  Reflect.defineProperty(node, IS_OURS, { value: true });
  return node;
}

/** Whether `markAsNode` has marked the node. */
export const isMarkedAsNode = (node: MarkupNode): boolean => IS_OURS in node;

/** Returns the element. Throws if a user has set one of its fields to a value of the wrong type. */
export function checked(element: XmlElement): XmlElement {
  const { name, uri, attributes, children } = element as Record<keyof XmlElement, unknown>;
  // Every walk calls this for every element, so the usual case has a fast path.
  const isPlainObject = (attributes as object | null | undefined)?.constructor === Object;
  if (isPlainObject && typeof name === "string" && typeof uri === "string" && Array.isArray(children)) {
    return element;
  }
  checkValue(name, STRING, "an element's name");
  checkValue(uri, STRING, "an element's URI");
  checkValue(attributes, RECORD, "an element's record of attributes");
  checkValue(children, ARRAY, "an element's list of children");
  return element;
}

/** An element's attributes as text. Attributes whose value is undefined are left out. */
export function attributesOf(element: XmlElement): [name: string, value: string][] {
  const entries = Object.entries<unknown>(element.attributes).filter(([, value]) => value !== undefined);
  return entries.map(([name, value]) => [
    name,
    typeof value === "string" ? value : asText(value, `the value of ${name}`),
  ]);
}

/** The least depth at which `checkNesting` does anything. */
export const FIRST_CHECKED_DEPTH = 1024;

/**
 * Throws if an element or an array contains itself, which would make a walk endless. To stay cheap, it checks only at
 * the depths 1024, 2048, 4096 and so on.
 */
export function checkNesting(depth: number, isInsideItself: () => boolean, what = "an element"): void {
  if (depth < FIRST_CHECKED_DEPTH || (depth & (depth - 1)) !== 0 || !isInsideItself()) return;
  throw new XmlError("bad-argument", `${what} contains itself`);
}

/** All the text in an element, at any depth. */
export function textOf(element: XmlElement): string {
  const { name, children, line, column } = checked(element);
  if (children.length === 1 && typeof children[0] === "string") return children[0];
  const pieces: string[] = [];
  walk([element], { leaf: (leaf, _, parent) => pieces.push(leafText(leaf, parent as XmlElement)) });
  return checkJoinedText(pieces.join(""), name, () => ({ line, column }));
}

/** The text that a child adds to its parent's own text. Warns of a skipped entity, whose text is unknown. */
export function leafText(child: XmlNode, { line, column, [ORIGIN]: origin }: XmlElement): string {
  if (typeof child === "string") return child;
  if (child.kind === "skipped-entity") {
    const { pipe, systemId } = runOf(origin?.context);
    warnOfSkippedText(pipe, child.name, { systemId, line, column });
  }
  return "";
}

/** The callbacks of `walk`. `enter` returns false to skip an element's children and its `leave`. */
interface Visitor {
  enter?(element: XmlElement, index: number): boolean;
  leave?(element: XmlElement): void;
  leaf?(node: string | MarkupNode, index: number, parent: XmlElement | undefined): void;
}

/** Visits nodes in document order, with a stack of its own so that depth cannot overflow the call stack. */
export function walk(nodes: readonly XmlNode[], visitor: Visitor, first = 0): void {
  const parents: XmlElement[] = [];
  const indexes: number[] = [];
  for (let siblings = nodes, i = first; ;) {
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
