// Small helpers for a list of children.
import { isWhitespace, shorten, XmlError } from "@xmlpipe/core";
import { holderOf } from "../parents";
import type { XmlElement, XmlNode } from "../xml-element";

/** Runtimes limit the number of a call's arguments, some to 65,536. */
const MAX_ARGUMENTS = 10_000;

export const isElement = (node: XmlNode): node is XmlElement =>
  typeof node !== "string" && node.kind === "element";

export const isBlank = (child: unknown): child is string => typeof child === "string" && isWhitespace(child);

/** The element or document that lists an element. Throws if there is none; `method` is for the message. */
export function requireParent(element: XmlElement, method: string): XmlElement {
  const parent = holderOf(element);
  if (parent !== null) return parent;
  const reason = `${method} needs a parent, and <${shorten(element.name)}> has none; in a stream, use drop or edit`;
  throw new XmlError("bad-argument", reason);
}

/** Like `splice`, for any number of nodes: replaces the children from `start` up to `end`. */
export function replaceRange(
  children: XmlNode[],
  start: number,
  end: number,
  nodes: readonly XmlNode[],
): void {
  if (nodes.length <= MAX_ARGUMENTS) {
    children.splice(start, end - start, ...nodes);
    return;
  }
  const rest = children.slice(end);
  children.length = start;
  for (const node of nodes.concat(rest)) children.push(node);
}
