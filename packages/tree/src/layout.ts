// White space for edits, as a person would type it. It is always `\n`: a preserving serializer writes the file's line ends.
import { isWhitespace } from "@xmlpipe/lexical";
import { ORIGIN, type TreeElement, type TreeNode, walk } from "./nodes";
import { DOCUMENT, holderOf, indexInParent, linkedAncestors } from "./parents";

/** How many children on each side of an edit are looked at anew. With all, each edit of a long list would take long. */
const NEAR = 64;

/** Whether each long list of children is known to have text. All of it is read at its first edit. */
const mixed = new WeakMap<object, boolean>();

/** The indentation that a child ends with, if it is white space with a line end; else null. */
export function marginIn(child: unknown): string | null {
  const isLines = typeof child === "string" && child.includes("\n") && isWhitespace(child);
  return isLines ? child.slice(child.lastIndexOf("\n") + 1) : null;
}

export const isBlank = (child: unknown): child is string => typeof child === "string" && isWhitespace(child);
const isWords = (child: unknown): boolean => typeof child === "string" && !isWhitespace(child);
const keepsSpace = ({ attributes }: TreeElement): boolean => attributes["xml:space"] === "preserve";

/** Whether children have text, after an edit at an index that adds these nodes. */
function isMixed(children: readonly TreeNode[], at: number, added: readonly TreeNode[]): boolean {
  const known = mixed.get(children);
  if (known === true) return true;
  const searched = known === undefined ? children : children.slice(Math.max(at - NEAR, 0), at + NEAR);
  const hasWords = added.some(isWords) || searched.some(isWords);
  if (children.length > NEAR) mixed.set(children, hasWords);
  return hasWords;
}

/** Whether white space in an element is only layout, for such an edit. */
export function isLaidOut(parent: TreeElement, at: number, added: readonly TreeNode[] = []): boolean {
  if (parent.name === DOCUMENT || isMixed(parent.children, at, added)) return false;
  const speaker = [parent, ...linkedAncestors(parent)].find(({ attributes }) => "xml:space" in attributes);
  return !(speaker && keepsSpace(speaker));
}

/** The indentation of an element that starts a line; else null. */
export function indentOf(element: TreeElement): string | null {
  const parent = holderOf(element);
  if (parent !== null && parent.name !== DOCUMENT) {
    return marginIn(parent.children[indexInParent(element) - 1]);
  }
  return element[ORIGIN]?.details?.indent ?? (element.line > 1 && element.column === 1 ? "" : null);
}

/** The indentation of the child nearest to an index that starts a line. Elements come first, as comments often stand out. */
export function indentNear({ children }: TreeElement, at: number): string | null {
  let ofMarkup = null;
  for (let away = 0; away < NEAR; away++) {
    for (const i of [at - away, at + away]) {
      const [child, margin] = [children[i] as TreeNode | undefined, marginIn(children[i - 1])];
      if (typeof child !== "object" || margin === null) continue;
      if (child.kind === "element") return margin;
      ofMarkup ??= margin;
    }
  }
  return ofMarkup;
}

/** What an indentation adds to an outer one; null if it does not go on from that. */
export const unitBetween = (outer: string | null, inner: string | null): string | null =>
  outer !== null && inner?.startsWith(outer) === true ? inner.slice(outer.length) : null;

/** What one level adds in the file, going by children with this indentation and then by the ancestors. */
export function unitAt(parent: TreeElement, indent: string | null): string {
  for (let above: TreeElement | null = parent; above !== null; above = holderOf(above)) {
    const outer = indentOf(above) ?? marginIn(above.children.at(-1)) ?? (above.column === 1 ? "" : null);
    const unit = unitBetween(outer, indent) ?? above[ORIGIN]?.details?.unit;
    if (unit !== undefined) return unit;
    indent = outer;
  }
  return indent?.includes("\t") === true ? "\t" : "  ";
}

/** Indents the inside of an element that stands at `indent`. What `isNew` allows also gets the line ends that it lacks. */
export function layOut(
  top: TreeElement,
  indent: string,
  unit: string,
  isNew: (element: TreeElement) => boolean,
): void {
  const margins = [indent];
  walk([top], {
    enter(element) {
      const { children } = element;
      const hasLines = children.some((child) => marginIn(child) !== null);
      const texts = children.filter((child) => typeof child === "string");
      // A lone space between two elements is a word's.
      if (texts.length === children.length || texts.some(isWords) || keepsSpace(element)) return false;
      if (!hasLines && (texts.length > 0 || !isNew(element))) return false;
      const outer = margins[margins.length - 1];
      const laid: TreeNode[] = [];
      const endLine = (margin: string): void => {
        const last = laid.at(-1);
        if (marginIn(last) !== null) laid.push((laid.pop() as string).replace(/[^\n]*$/, margin));
        else if (typeof last !== "string" && isNew(element)) laid.push(`\n${margin}`);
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
