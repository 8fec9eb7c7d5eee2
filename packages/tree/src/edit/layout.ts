// White space for edits, as a person would type it. Line ends are always `\n` here; a preserving serializer converts
// them to the file's line ends.
import {
  indentAmongComments,
  indentUnitBetween,
  Keep,
  type TextElements,
  trailingIndentOf,
  withoutLastLine,
} from "@xmlpipe/filters";
import { isParsed, ORIGIN, walk } from "../nodes";
import { DOCUMENT, holderOf, indexInParent } from "../parents";
import type { XmlElement, XmlNode } from "../xml-element";
import { isBlank, isElement } from "./children";
import { EditPlace, holdsSignature, isSignature, keepIn, NEAR } from "./space-policy";

/** The indentation of an element that starts a line; else null. */
export function indentOf(element: XmlElement): string | null {
  const parent = holderOf(element);
  if (parent !== null && parent.name !== DOCUMENT) {
    return trailingIndentOf(parent.children[indexInParent(element) - 1]);
  }
  return element[ORIGIN]?.details?.indent ?? (element.line > 1 && element.column === 1 ? "" : null);
}

/**
 * The indentation of the child that starts a line and is nearest to `at`. Elements are preferred, as comments are often
 * indented differently.
 */
export function indentNear(parent: XmlElement, at: number): string | null {
  const { children } = parent;
  let ofMarkup = null;
  for (let away = 0; away < NEAR; away++) {
    for (const i of [at - away, at + away]) {
      const child = children[i] as XmlNode | undefined;
      const margin = trailingIndentOf(children[i - 1]);
      if (typeof child !== "object" || margin === null) continue;
      if (child.kind === "element") return margin;
      ofMarkup ??= margin;
    }
  }
  return ofMarkup === null
    ? null
    : indentAmongComments(ofMarkup, marginOf(parent), () => unitAt(parent, null));
}

/** The indentation of an element's start tag, or else of its end tag. */
const marginOf = (element: XmlElement): string | null =>
  indentOf(element) ?? trailingIndentOf(element.children.at(-1)) ?? (element.column === 1 ? "" : null);

/**
 * One level of the file's indentation. It is inferred from `indent`, the indentation of the children of `parent`, or
 * else from the ancestors.
 */
export function unitAt(parent: XmlElement, indent: string | null): string {
  for (let above: XmlElement | null = parent; above !== null; above = holderOf(above)) {
    const outer = marginOf(above);
    const unit = indentUnitBetween(outer, indent) ?? above[ORIGIN]?.details?.unit;
    if (unit !== undefined) return unit || (unitBelow(above) ?? "");
    indent = outer;
  }
  return indent?.includes("\t") === true ? "\t" : "  ";
}

/** The unit inside one of the last children, for a parent that does not indent its own, as a property list's root does not. */
function unitBelow({ children }: XmlElement): string | null {
  for (let i = children.length - 1; i > Math.max(children.length - NEAR, 0); i--) {
    const child = children[i];
    const first = isElement(child) ? child.children.findIndex(isElement) : -1;
    if (first < 0) continue;
    const inner = trailingIndentOf((child as XmlElement).children[first - 1]);
    const unit = indentUnitBetween(trailingIndentOf(children[i - 1]), inner);
    if (unit) return unit;
  }
  return null;
}

/** If an element is a document's root, and its children have lines that are layout: the unit of their indentation. */
export function unitOfRoot(element: XmlElement): string | null {
  if (holderOf(element)?.name !== DOCUMENT || !new EditPlace(element).isLaidOut({ index: 0 })) return null;
  const indent = indentNear(element, 0);
  return indent === null ? null : unitAt(element, indent);
}

/** The elements that had no white space of their own, and have been given lines by an edit. */
export const gotLines = new WeakSet<XmlElement>();

/**
 * Removes the line breaks that edits have added to an element. Called before text is added, since they would become
 * part of that text.
 */
export function takeBackLines(top: XmlElement): void {
  walk([top], {
    enter(element) {
      if (!gotLines.delete(element)) return false;
      const { children } = element;
      let length = 0;
      for (const child of children) if (trailingIndentOf(child) === null) children[length++] = child;
      children.length = length;
      return true;
    },
  });
}

/** Where an element is put: its indentation, what one level adds, and the roles of names there. */
export interface Indentation {
  readonly indent: string;
  readonly unit: string;
  readonly roles: TextElements;
  /** Whether the nearest element with this name has its children on one line. */
  readonly isOneLine: (name: string) => boolean;
}

/**
 * Indents the inside of an element, where white space is layout. A parsed element gets no new line breaks; any other
 * element gets those that it lacks, unless its namesake has none.
 */
function layOut(top: XmlElement, { indent, unit, roles, isOneLine }: Indentation): void {
  if (holdsSignature(top, roles)) return;
  const margins = [indent];
  walk([top], {
    enter(element) {
      const { children } = element;
      const hasLines = children.some((child) => trailingIndentOf(child) !== null);
      const texts = children.filter((child) => typeof child === "string");
      if (texts.length === children.length) return false;
      if (keepIn(element, Keep.Nothing, roles) !== Keep.Nothing) return false;
      // A lone space between two elements may separate two words.
      if (!hasLines && (texts.length > 0 || isParsed(element) || isOneLine(element.name))) return false;
      if (texts.length === 0) gotLines.add(element);
      const outer = margins[margins.length - 1];
      const laid: XmlNode[] = [];
      const endLine = (margin: string): void => {
        const last = laid.at(-1);
        if (trailingIndentOf(last) !== null) laid.push(withoutLastLine(laid.pop() as string) + margin);
        else if (typeof last !== "string" && !isParsed(element)) laid.push(`\n${margin}`);
      };
      for (const child of children) {
        if (typeof child !== "string") endLine(outer + unit);
        laid.push(child);
      }
      endLine(outer);
      element.children = laid;
      margins.push(outer + unit);
      return true;
    },
    leave: () => margins.pop(),
  });
}

/**
 * Whether nodes can be put on lines of their own. White space may stand between them. A Signature cannot, since white
 * space beside it would change the signed content.
 */
export function canHaveLines(nodes: readonly XmlNode[], roles: TextElements): boolean {
  const isBetweenNodes = (i: number): boolean =>
    typeof nodes[i - 1] === "object" && typeof nodes[i + 1] === "object";
  return (
    nodes.length > 0 &&
    nodes.every((node, i) =>
      typeof node === "string"
        ? isBlank(node) && isBetweenNodes(i)
        : !(isElement(node) && isSignature(node, roles)),
    )
  );
}

/**
 * Lays out such nodes, and returns them with the line breaks between them. The caller starts the first line. Nodes
 * that have a space but no line break between them stay on one line. The inside of `inPlace` is left as it is.
 */
export function putOnLines(
  nodes: readonly XmlNode[],
  indentation: Indentation,
  inPlace?: XmlElement,
): XmlNode[] {
  const { indent } = indentation;
  const laid: XmlNode[] = [];
  for (const node of nodes) {
    if (typeof node === "string") laid.push(node.includes("\n") ? withoutLastLine(node) + indent : node);
    else {
      if (typeof laid.at(-1) === "object") laid.push(`\n${indent}`);
      if (isElement(node) && node !== inPlace) layOut(node, indentation);
      laid.push(node);
    }
  }
  return laid;
}
