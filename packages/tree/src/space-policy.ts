// Applies the policy of `filters/layout` to a tree: is the white space in this element layout, or is it content?
import { isPlainText, Keep, keepByName, keepByXmlSpace, Role, TextElements } from "@xmlpipe/filters/internal";
import { isWhitespace } from "@xmlpipe/lexical";
import { type RecordRun, runOf } from "./context";
import { NOT_KEPT, ORIGIN, PARENT, type TreeElement, type TreeNode, walk } from "./nodes";
import { DOCUMENT, linkedAncestors } from "./parents";

/** How many children on each side of an edit are looked at anew. With all, each edit of a long list would take long. */
export const NEAR = 64;

/** Whether each long list of children is known to have text. All of it is read at its first edit. */
const mixedLists = new WeakMap<object, boolean>();

/** What an edit is about to do to a list of children. */
export interface ListEdit {
  readonly index: number;
  readonly added?: readonly TreeNode[];
  readonly removed?: TreeNode;
}

/** The role of an element's name in a document, joined with its role in the document that it was read from. */
function roleOf({ name, uri, [ORIGIN]: origin }: TreeElement, roles: TextElements): Role {
  const own = origin?.context?.run.textElements ?? roles;
  return roles.roleOf(uri, name) | (own === roles ? Role.None : own.roleOf(uri, name));
}

/** Whether a child makes its parent mixed content. */
export function isRunningText(child: unknown, roles: TextElements): boolean {
  if (typeof child !== "object" || child === null) return typeof child !== "string" || !isWhitespace(child);
  if (ORIGIN in child) return (roleOf(child as TreeElement, roles) & Role.Inline) !== 0;
  return "kind" in child && child.kind === "skipped-entity";
}

/** Whether an element still has text that was read as CDATA or as a reference. */
export function hasMarkedText({ children, [ORIGIN]: origin }: TreeElement): boolean {
  const isMarked = origin?.details?.texts?.some(
    ({ spans, text }) =>
      spans.some(({ properties }) => !isPlainText(properties)) && (text === "" || children.includes(text)),
  );
  return isMarked === true;
}

/** Whether an element's own children make it mixed content, once any edit is done. */
function isMixed(element: TreeElement, roles: TextElements, edit?: ListEdit): boolean {
  const { children } = element;
  if (children === NOT_KEPT) return false;
  const known = mixedLists.get(children);
  if (known === true || (known === false && edit === undefined)) return known;
  const { index = 0, added = [], removed } = edit ?? {};
  const searched = known === undefined ? children : children.slice(Math.max(index - NEAR, 0), index + NEAR);
  const hasText =
    added.some((node) => isRunningText(node, roles)) ||
    searched.some((child) => child !== removed && isRunningText(child, roles)) ||
    (known === undefined && hasMarkedText(element));
  if (children.length > NEAR) mixedLists.set(children, hasText);
  return hasText;
}

/** Why the white space in an element is content, where `outer` holds for its parent. */
export function keepIn(element: TreeElement, outer: Keep, roles: TextElements, edit?: ListEdit): Keep {
  const keep = keepByXmlSpace(keepByName(outer, roleOf(element, roles)), element.attributes["xml:space"]);
  if ((keep & Keep.Mixed) !== 0 || !isMixed(element, roles, edit)) return keep;
  return keep | Keep.Mixed;
}

/** Whether an element is an XML Signature. */
export const isSignature = (element: TreeElement, roles: TextElements): boolean =>
  (roleOf(element, roles) & Role.Signature) !== 0;

/** Whether an element is an XML Signature, or has one at any depth. */
export function holdsSignature(top: TreeElement, roles: TextElements): boolean {
  let isFound = false;
  walk([top], { enter: (element) => !(isFound ||= isSignature(element, roles)) });
  return isFound;
}

/** The inside of an element, as a place for an edit. */
export class EditPlace {
  /** The roles of names in its document. */
  readonly roles: TextElements;
  private readonly run: RecordRun;
  /** The element and its ancestors, outermost first. */
  private readonly path: readonly TreeElement[];

  constructor(private readonly parent: TreeElement) {
    this.path = [parent, ...linkedAncestors(parent)].reverse();
    const [root] = this.path;
    this.run = runOf((root[PARENT] ?? root)[ORIGIN]?.context);
    this.roles = (this.run.textElements ?? new TextElements()).withRoot(root.name);
  }

  /** Whether an edit may add and remove white space here. Without `edit`, whether any could as the tree is now. */
  isLaidOut(edit?: ListEdit): boolean {
    const { parent, roles } = this;
    if (parent.name === DOCUMENT || this.run.options.layout === false) return false;
    let keep: Keep = Keep.Nothing;
    for (const element of this.path) {
      const origin = element[ORIGIN];
      if (origin?.context?.run.options.layout === false) return false;
      if (origin?.details?.surroundings?.allowLayout() === false) return false;
      keep = keepIn(element, keep, roles, element === parent ? edit : undefined);
    }
    return keep === Keep.Nothing;
  }

  /** Notes that an edit has changed white space here. In a stream, later text may show that this was content. */
  noteChange(): void {
    for (const element of this.path) element[ORIGIN]?.details?.surroundings?.noteChange();
  }

  /** Whether this is the inside of an element, or lies within it. */
  isWithin(element: TreeElement): boolean {
    return this.path.includes(element);
  }
}

/** The names in an element that hold text by what its own document says, which a serializer of the element alone cannot know. */
export function textNamesIn(top: TreeElement): string[] {
  const { roles } = new EditPlace(top);
  const names = new Set<string>();
  walk([top], {
    enter(element) {
      const holdsText = keepByName(Keep.Nothing, roleOf(element, roles)) === Keep.Mixed;
      if (holdsText) names.add(element.name);
      return !holdsText;
    },
  });
  return [...names];
}
