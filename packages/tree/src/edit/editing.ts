import { addIfNew, shorten, wrongValue, XmlError } from "@xmlpipe/core";
import {
  type ChildShape,
  firstCommentAbove,
  indentAbove,
  lineEndsIn,
  trailingIndentOf,
  withoutLastLine,
} from "@xmlpipe/filters";
import { contextAround, contextInside, resolveNamespaces } from "../names";
import { asNode, checked, markAsNode, PARENT, walk } from "../nodes";
import { indexInParent } from "../parents";
import { XmlElement, type XmlNode } from "../xml-element";
import { isBlank, isElement, replaceRange, requireParent } from "./children";
import {
  canHaveLines,
  gotLines,
  type Indentation,
  indentNear,
  indentOf,
  putOnLines,
  takeBackLines,
  unitAt,
  unitOfRoot,
} from "./layout";
import { withoutMargins } from "./margins";
import { oneLineTestAt } from "./namesakes";
import { release, remove, unlink } from "./removing";
import { EditPlace, isRunningText } from "./space-policy";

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

/** Where PLACEHOLDER has been put, and its indentation if it has a line of its own. */
type Opening = [index: number, indent: string | null];

/** Puts PLACEHOLDER at `at`, or on a new line after the line that `at` is in if `indent` is not null. */
function openAfter(parent: XmlElement, at: number, indent: string | null, lineAt = at): Opening {
  const opened = indent === null ? -1 : openLine(parent, lineAt, indent);
  if (opened >= 0) return [opened, indent];
  parent.children.splice(at, 0, PLACEHOLDER);
  return [at, null];
}

/** The indentation for a new first or last child. An empty parent gets a line for its end tag. */
function indentInside(parent: XmlElement, at: number, isOneLine: Indentation["isOneLine"]): string | null {
  const { children } = parent;
  const outer = children.length === 0 ? indentOf(parent) : trailingIndentOf(children[0]);
  if (children.length > 1 || outer === null) return indentNear(parent, at);
  if (children.length === 0 && isOneLine(parent.name)) return null;
  const indent = outer + unitAt(parent, null);
  if (children.length === 0) gotLines.add(parent);
  children[0] ??= `\n${outer}`;
  return indent;
}

/** Puts PLACEHOLDER in front of the child at `first`, which is the element at `at` or the first of its comments. */
function openBefore({ children }: XmlElement, at: number, first: number, mayGetLines: boolean): Opening {
  const margin = mayGetLines ? trailingIndentOf(children[first - 1]) : null;
  if (margin === null) {
    children.splice(first, 0, PLACEHOLDER);
    return [first, null];
  }
  const indent = indentAbove(margin, trailingIndentOf(children[at - 1]));
  children[first - 1] = withoutLastLine(children[first - 1] as string) + indent;
  children.splice(first, 0, PLACEHOLDER, `\n${margin}`);
  return [first, indent];
}

function shapeOf(child: XmlNode | undefined): ChildShape {
  if (isBlank(child)) return lineEndsIn(child);
  return typeof child === "object" && child.kind === "comment" ? "comment" : null;
}

/** What is known of new content before it is put in. */
interface Placing {
  /** Whether content that goes before an element also goes above that element's comments. */
  readonly passesComments: boolean;
  readonly mayGetLines: boolean;
  readonly isOneLine: Indentation["isOneLine"];
}

/** Puts PLACEHOLDER among the children, for content that goes at the index `at`. */
function insertPlaceholder(parent: XmlElement, at: number, where: Where, placing: Placing): Opening {
  const { children } = parent;
  const { passesComments, mayGetLines, isOneLine } = placing;
  const indentOfChild = (index: number): string | null =>
    mayGetLines ? trailingIndentOf(children[index - 1]) : null;
  switch (where) {
    case "replaceWith":
      children[at] = PLACEHOLDER;
      return [at, indentOfChild(at)];
    case "before":
      return openBefore(
        parent,
        at,
        passesComments ? firstCommentAbove(at, (i) => shapeOf(children[i])) : at,
        mayGetLines,
      );
    case "after":
      return openAfter(parent, at, indentOfChild(at - 1));
    default: {
      const indent = mayGetLines ? indentInside(parent, at, isOneLine) : null;
      const lineAt = where === "append" && isBlank(children.at(-1)) ? children.length - 1 : at;
      return openAfter(parent, at, indent, lineAt);
    }
  }
}

const insideItself = ({ name }: XmlElement): XmlError =>
  new XmlError("bad-argument", `<${shorten(name)}> cannot be put inside itself`);

/** Content as a list of nodes, without empty text and with each element once. */
function distinctNodes(content: readonly unknown[]): XmlNode[] {
  const seen = new Set<XmlNode>();
  return content
    .flat()
    .map(asNode)
    .filter((node) => node !== "" && (!isElement(node) || addIfNew(seen, node)));
}

/** Throws if the nodes contain the parent that they are meant for. */
function checkNotAround(parent: XmlElement, nodes: readonly XmlNode[]): void {
  walk(nodes, {
    enter(inner) {
      if (inner !== parent) return true;
      throw insideItself(parent);
    },
  });
}

/** The index among the parent's children at which content goes. */
function indexFor(element: XmlElement, where: Where): number {
  if (where === "append") return element.children.length;
  if (where === "prepend") return 0;
  const index = indexInParent(element);
  return where === "after" ? index + 1 : index;
}

/**
 * Implements `append`, `prepend`, `before`, `after` and `replaceWith`. Every check that can throw comes before the
 * first change.
 */
export function insert(element: XmlElement, where: Where, content: readonly unknown[]): void {
  const isInside = where === "append" || where === "prepend";
  const parent = checked(isInside ? element : requireParent(element, where));
  const asGiven = distinctNodes(content);
  const nodes = distinctNodes(content.map(withoutMargins));
  checkNotAround(parent, nodes);
  if (nodes.length === 0) return where === "replaceWith" ? remove(element) : undefined;
  const context = contextInside(parent, contextAround(parent));
  resolveNamespaces(nodes, context);

  const place = new EditPlace(parent);
  const { roles } = place;
  const addsText = nodes.some((node) => isRunningText(node, roles));
  if (addsText) takeBackLines(parent);
  else if (nodes.some((node) => typeof node === "string")) gotLines.delete(parent);
  const index = indexFor(element, where);
  const edit = { index, added: nodes, removed: where === "replaceWith" ? [element] : [] };
  const mayGetLines = place.isLaidOut(edit) && canHaveLines(nodes, roles);
  const passesComments = where === "before" && nodes.some(isElement) && place.allowsMove(edit);
  const rootUnit = where === "replaceWith" ? unitOfRoot(element) : null;
  const isOneLine = oneLineTestAt(parent, where === "before" || where === "replaceWith" ? index + 1 : index);
  const [placeholderIndex, indent] = insertPlaceholder(parent, index, where, {
    passesComments,
    mayGetLines,
    isOneLine,
  });
  if (where === "replaceWith") unlink(element);
  // The new content may make the parent mixed, but is not among its children yet, so `release` must be told.
  release(nodes.filter(isElement), addsText ? parent : null);

  if (indent !== null) place.noteChange();
  const added =
    indent === null ? asGiven : putOnLines(nodes, { indent, unit: unitAt(parent, indent), roles, isOneLine });
  const { children } = parent;
  const at = children[placeholderIndex] === PLACEHOLDER ? placeholderIndex : children.indexOf(PLACEHOLDER);
  replaceRange(children, at, at + 1, added);
  adopt(parent, nodes);
  if (rootUnit !== null) putOnLines(nodes, { indent: "", unit: rootUnit, roles, isOneLine });
}

/** Implements `wrap`. */
export function wrap(element: XmlElement, wrapper: unknown): void {
  requireParent(element, "wrap");
  if (!(wrapper instanceof XmlElement)) throw wrongValue(wrapper, "the wrapper", "an XmlElement");
  if (wrapper === element) throw insideItself(element);
  // This throws for a child that is no node, before anything has changed.
  walk([element], {});
  const unit = unitOfRoot(element);
  insert(element, "replaceWith", [wrapper]);
  insert(wrapper, "append", [element]);
  if (unit !== null) {
    putOnLines([wrapper], { indent: "", unit, roles: new EditPlace(wrapper).roles, isOneLine: () => false });
  }
}

/** Links nodes to the element that now lists them. */
export function adopt(parent: XmlElement, nodes: readonly XmlNode[]): void {
  for (const node of nodes) {
    if (isElement(node)) node[PARENT] = parent;
    else if (typeof node !== "string") markAsNode(node);
  }
}
