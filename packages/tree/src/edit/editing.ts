import { addIfNew, shorten, XmlError } from "@xmlpipe/core";
import { type TextElements, trailingIndentOf } from "@xmlpipe/filters";
import { contextAround, contextInside, resolveNamespaces } from "../names";
import { asNode, checked, markAsNode, PARENT, walk } from "../nodes";
import { indexInParent } from "../parents";
import type { XmlElement, XmlNode } from "../xml-element";
import { isBlank, isElement, replaceRange, requireParent } from "./children";
import { gotLines, indentNear, indentOf, layOut, takeBackLines, unitAt } from "./layout";
import { release, remove, unlink } from "./removing";
import { EditPlace, isRunningText, isSignature } from "./space-policy";

/** Where content goes, seen from an element. */
export type Where = "append" | "prepend" | "before" | "after" | "replaceWith";

/** Marks where new content will go, since indexes can shift while that content is removed from its old place. */
const PLACEHOLDER: XmlNode = { kind: "comment", text: "" };

/**
 * Puts PLACEHOLDER on a new line, after the line that `at` is in. Returns the index of PLACEHOLDER, or -1 if another
 * element follows on that line.
 */
function openLine({ children }: XmlElement, at: number, indent: string): number {
  let end = at;
  while (end < children.length && !isElement(children[end]) && trailingIndentOf(children[end]) === null) {
    end++;
  }
  const rest = children.at(end) ?? "";
  if (typeof rest !== "string") return -1;
  const cut = rest.indexOf("\n");
  children.splice(
    end,
    1,
    `${rest.slice(0, Math.max(cut, 0))}\n${indent}`,
    PLACEHOLDER,
    ...(cut < 0 ? [] : [rest.slice(cut)]),
  );
  return end + 1;
}

/** Puts PLACEHOLDER among the children. Returns its index, and its indentation if it has a line of its own. */
function insertPlaceholder(
  parent: XmlElement,
  at: number,
  where: Where,
  mayLayOut: boolean,
): [number, string | null] {
  const { children } = parent;
  const isInside = where === "append" || where === "prepend";
  let indent: string | null = null;
  if (mayLayOut && isInside) indent = indentNear(parent, at);
  else if (mayLayOut) {
    const siblingIndex = where === "after" ? at - 1 : at;
    indent = trailingIndentOf(children[siblingIndex - 1]);
  }
  if (
    mayLayOut &&
    isInside &&
    children.length < 2 &&
    children.every((child) => trailingIndentOf(child) !== null)
  ) {
    const outer = trailingIndentOf(children[0]) ?? indentOf(parent);
    if (outer !== null) {
      indent = outer + unitAt(parent, null);
      if (children.length === 0) gotLines.add(parent);
      children[0] ??= `\n${outer}`;
    }
  }
  if (indent !== null && where !== "before" && where !== "replaceWith") {
    const opened = openLine(
      parent,
      where === "append" && isBlank(children.at(-1)) ? children.length - 1 : at,
      indent,
    );
    if (opened >= 0) return [opened, indent];
    indent = null;
  }
  const following = where === "before" && indent !== null ? [`\n${indent}`] : [];
  const deleteCount = where === "replaceWith" ? 1 : 0;
  children.splice(at, deleteCount, PLACEHOLDER, ...following);
  return [at, indent];
}

/** Content as a list of nodes, without empty text and with each element once. */
function nodesFor(parent: XmlElement, content: readonly unknown[]): XmlNode[] {
  const seen = new Set<XmlNode>();
  const nodes = content
    .flat()
    .map(asNode)
    .filter((node) => node !== "" && (!isElement(node) || addIfNew(seen, node)));
  walk(nodes, {
    enter(inner) {
      if (inner !== parent) return true;
      throw new XmlError("bad-argument", `<${shorten(parent.name)}> cannot be put inside itself`);
    },
  });
  return nodes;
}

/** The index among the parent's children at which content goes. */
function indexFor(element: XmlElement, where: Where): number {
  if (where === "append") return element.children.length;
  if (where === "prepend") return 0;
  const index = indexInParent(element);
  return where === "after" ? index + 1 : index;
}

/**
 * Whether a node can get a line of its own. A Signature cannot: white space beside it would change the signed content.
 */
export const canHaveOwnLine = (node: XmlNode, roles: TextElements): boolean =>
  typeof node !== "string" && !(isElement(node) && isSignature(node, roles));

/**
 * Implements `append`, `prepend`, `before`, `after` and `replaceWith`. Every check that can throw comes before the
 * first change.
 */
export function insert(element: XmlElement, where: Where, content: readonly unknown[]): void {
  const isInside = where === "append" || where === "prepend";
  const parent = checked(isInside ? element : requireParent(element, where));
  const nodes = nodesFor(parent, content);
  if (nodes.length === 0) return where === "replaceWith" ? remove(element) : undefined;
  const context = contextInside(parent, contextAround(parent));
  resolveNamespaces(nodes, context);

  const place = new EditPlace(parent);
  const { roles } = place;
  const addsText = nodes.some((node) => isRunningText(node, roles));
  if (addsText) takeBackLines(parent);
  else if (nodes.some((node) => typeof node === "string")) gotLines.delete(parent);
  const index = indexFor(element, where);
  const isLaidOut = place.isLaidOut({
    index,
    added: nodes,
    removed: where === "replaceWith" ? [element] : [],
  });
  const mayGetLines = isLaidOut && nodes.every((node) => canHaveOwnLine(node, roles));
  const [placeholderIndex, indent] = insertPlaceholder(parent, index, where, mayGetLines);
  if (where === "replaceWith") unlink(element);
  const elements = nodes.filter(isElement);
  // The new content may make the parent mixed, but is not among its children yet, so `release` must be told.
  release(elements, addsText ? parent : null);

  const { children } = parent;
  const at = children[placeholderIndex] === PLACEHOLDER ? placeholderIndex : children.indexOf(PLACEHOLDER);
  replaceRange(
    children,
    at,
    at + 1,
    indent === null ? nodes : nodes.flatMap((node) => [`\n${indent}`, node]).slice(1),
  );
  for (const node of nodes) {
    if (isElement(node)) node[PARENT] = parent;
    else if (typeof node !== "string") markAsNode(node);
  }
  if (indent === null) return;
  place.noteChange();
  const indentation = { indent, unit: unitAt(parent, indent), roles };
  for (const added of elements) layOut(added, indentation);
}
