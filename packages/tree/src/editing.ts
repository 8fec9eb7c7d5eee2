import { XmlError } from "@xmlpipe/errors";
import { shorten } from "@xmlpipe/lexical";
import { indentNear, indentOf, isBlank, isLaidOut, layOut, marginIn, unitAt } from "./layout";
import { contextAround, contextInside, settleNames } from "./names";
import { asNode, checked, ORIGIN, PARENT, type TreeElement, type TreeNode, walk } from "./nodes";
import { holderOf, indexInParent } from "./parents";

/** Where content goes, seen from an element. */
export type Where = "append" | "prepend" | "before" | "after" | "replaceWith";

/** Holds the place of new content while that is taken out of its old one. */
const ROOM: TreeNode = { kind: "comment", text: "" };

/** The elements that `remove` has taken out, and may be asked to again. */
const removed = new WeakSet<TreeElement>();

export const isElement = (node: TreeNode): node is TreeElement =>
  typeof node !== "string" && node.kind === "element";

function parentFor(element: TreeElement, method: string): TreeElement {
  const parent = holderOf(element);
  if (parent !== null) return parent;
  const reason = `${method} needs a parent, and <${shorten(element.name)}> has none; in a stream, use drop or edit`;
  throw new XmlError("bad-argument", reason);
}

/** Takes a child out, with its line if it has one to itself. */
function takeOut(parent: TreeElement, at: number): void {
  const { children } = parent;
  const [before, after] = [children[at - 1], children[at + 1]];
  if (!isBlank(before) || !isBlank(after)) return void children.splice(at, 1);
  const hasLine = before.includes("\n") && isLaidOut(parent, at);
  const end = after.indexOf("\n") + 1;
  const kept = !hasLine
    ? before + after
    : end === 0
      ? before
      : before.replace(/[^\n]*$/, "") + after.slice(end);
  children.splice(at - 1, 3, kept);
}

/** Takes an element out of its parent, if it has one. */
export function release(element: TreeElement): void {
  const parent = holderOf(element);
  if (parent !== null) takeOut(parent, indexInParent(element));
  element[PARENT] = null;
}

export function remove(element: TreeElement): void {
  if (element[ORIGIN]?.context && !removed.has(element)) parentFor(element, "remove");
  release(element);
  removed.add(element);
}

/** Puts ROOM on a new line after the one that has the index, if only comments remain of that. Returns its index, or -1. */
function openLine({ children }: TreeElement, at: number, indent: string): number {
  let end = at;
  while (end < children.length && !isElement(children[end]) && marginIn(children[end]) === null) end++;
  const rest = children.at(end) ?? "";
  if (typeof rest !== "string") return -1;
  const cut = rest.indexOf("\n");
  children.splice(
    end,
    1,
    `${rest.slice(0, Math.max(cut, 0))}\n${indent}`,
    ROOM,
    ...(cut < 0 ? [] : [rest.slice(cut)]),
  );
  return end + 1;
}

/** Puts ROOM among the children. Returns its index, and its indentation if it has a line of its own. */
function makeRoom(
  parent: TreeElement,
  at: number,
  where: Where,
  mayLayOut: boolean,
): [number, string | null] {
  const { children } = parent;
  const isInside = where === "append" || where === "prepend";
  let indent = !mayLayOut
    ? null
    : isInside
      ? indentNear(parent, at)
      : marginIn(children[at - Number(where === "after") - 1]);
  if (mayLayOut && isInside && children.length < 2 && children.every((child) => marginIn(child) !== null)) {
    const outer = marginIn(children[0]) ?? indentOf(parent);
    if (outer !== null) [indent, children[0]] = [outer + unitAt(parent, null), children[0] ?? `\n${outer}`];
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
  children.splice(at, Number(where === "replaceWith"), ROOM, ...following);
  return [at, indent];
}

/** What the methods that add content do. */
export function insert(element: TreeElement, where: Where, content: readonly unknown[]): void {
  const isInside = where === "append" || where === "prepend";
  const parent = checked(isInside ? element : parentFor(element, where));
  const seen = new Set<TreeNode>();
  const nodes = content
    .flat()
    .map(asNode)
    .filter((node) => node !== "" && !(isElement(node) && seen.size === seen.add(node).size));
  walk(nodes, {
    enter(inner) {
      if (inner !== parent) return true;
      throw new XmlError("bad-argument", `<${shorten(parent.name)}> cannot be put inside itself`);
    },
  });
  if (nodes.length === 0) return where === "replaceWith" ? remove(element) : undefined;

  const index = isInside
    ? where === "append"
      ? parent.children.length
      : 0
    : indexInParent(element) + Number(where === "after");
  const mayLayOut = isLaidOut(parent, index, nodes) && nodes.every((node) => typeof node !== "string");
  const [room, indent] = makeRoom(parent, index, where, mayLayOut);
  if (where === "replaceWith") element[PARENT] = null;
  const elements = nodes.filter(isElement);
  elements.forEach(release);

  const { children } = parent;
  const context = contextInside(parent, contextAround(parent));
  let at = children[room] === ROOM ? room : children.indexOf(ROOM);
  nodes.forEach((node, i) => {
    if (i === 0) children[at++] = node;
    else for (const part of indent === null ? [node] : [`\n${indent}`, node]) children.splice(at++, 0, part);
  });
  const unit = indent === null ? "" : unitAt(parent, indent);
  for (const added of elements) {
    added[PARENT] = parent;
    settleNames(added, context);
    if (indent !== null) {
      layOut(
        added,
        indent,
        unit,
        (inner) => inner[ORIGIN]?.context?.run !== context?.run || context === null,
      );
    }
  }
}
