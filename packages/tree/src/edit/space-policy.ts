// Applies the policy of `filters/layout` to a tree: is the white space in this element layout, or is it content?
import { isWhitespace } from "@xmlpipe/core";
import { Keep, keepByName, keepByXmlSpace, Role, separatesWords, TextElements } from "@xmlpipe/filters";
import { specialTextsOf } from "../build/cdata";
import { type RecordRun, runOf } from "../context";
import { isParsed, NOT_KEPT, ORIGIN, PARENT, walk } from "../nodes";
import { DOCUMENT, linkedAncestors } from "../parents";
import type { XmlElement, XmlNode } from "../xml-element";

/**
 * How many children on each side of an edit are checked again. Checking all would make each edit of a long list slow.
 */
export const NEAR = 64;

/** Caches `keepByChildren` for each long list of children. The whole list is scanned only when it has no entry. */
const keepsByList = new WeakMap<object, Keep>();

/** The elements that `markAsText` has marked, and their copies. */
const markedAsText = new WeakSet<XmlElement>();

/** Notes that an element's white space is content wherever it is put: it stood in mixed content, or its schema says so. */
export function markAsText(element: XmlElement): void {
  markedAsText.add(element);
}

/** What an edit is about to do to a list of children. */
export interface ListEdit {
  readonly index: number;
  readonly added?: readonly XmlNode[];
  readonly removed?: readonly XmlNode[];
}

/** The role of an element's name by `roles`, combined with its role in the document that it was parsed from. */
function roleOf({ name, uri, [ORIGIN]: origin }: XmlElement, roles: TextElements): Role {
  const own = origin?.context?.run.textElements ?? roles;
  return roles.roleOf(uri, name) | (own === roles ? Role.None : own.roleOf(uri, name));
}

/** Whether a child is an element that stands in a line of text. */
export const isInline = (child: unknown, roles: TextElements): boolean =>
  typeof child === "object" &&
  child !== null &&
  ORIGIN in child &&
  (roleOf(child as XmlElement, roles) & Role.Inline) !== 0;

/** Whether a child makes its parent mixed content. */
export function isRunningText(child: unknown, roles: TextElements): boolean {
  if (typeof child !== "object" || child === null) return typeof child !== "string" || !isWhitespace(child);
  return isInline(child, roles) || ("kind" in child && child.kind === "skipped-entity");
}

/** Whether an element still has text that was read as CDATA or as a reference. */
export function hasMarkedText(element: XmlElement): boolean {
  const marked = specialTextsOf(element);
  if (marked.length === 0) return false;
  const present = new Set(element.children);
  return marked.some(({ text }) => text === "" || present.has(text));
}

/** Whether the child at an index is a skipped entity that starts a line of a root. See `Keep.Including`. */
function isInclusion({ children, [PARENT]: parent }: XmlElement, index: number): boolean {
  const kindAt = (i: number): string | undefined => (children[i] as { kind?: string } | undefined)?.kind;
  if (kindAt(index) !== "skipped-entity" || (parent !== null && parent.name !== DOCUMENT)) return false;
  for (let i = index - 1; i >= 0 && kindAt(i) !== "element"; i--) {
    const child = children[i];
    if (typeof child === "string" && child.includes("\n")) return true;
  }
  return false;
}

/** The `Keep` bits that an element's own children give it, once any edit is done. */
function keepByChildren(element: XmlElement, roles: TextElements, edit?: ListEdit): Keep {
  const { children } = element;
  if (children === NOT_KEPT) return Keep.Nothing;
  const { index = 0, added = [], removed = [] } = edit ?? {};
  // The removed nodes may have been the only text.
  const removedText = new Set(removed.filter((node) => isRunningText(node, roles)));
  if (removedText.size > 0) keepsByList.delete(children);
  const known = keepsByList.get(children);
  if (known === Keep.Mixed || (known !== undefined && edit === undefined)) return known;
  const hasText =
    added.some((node) => isRunningText(node, roles)) || (known === undefined && hasMarkedText(element));
  let keep = hasText ? Keep.Mixed : (known ?? Keep.Nothing);
  const end = known === undefined ? children.length : Math.min(index + NEAR, children.length);
  for (let i = known === undefined ? 0 : Math.max(index - NEAR, 0); i < end && keep !== Keep.Mixed; i++) {
    if (!isRunningText(children[i], roles) || removedText.has(children[i])) continue;
    keep = isInclusion(element, i) ? Keep.Including : Keep.Mixed;
  }
  if (children.length > NEAR) keepsByList.set(children, keep);
  return keep;
}

/** The `Keep` bits that say why the white space in an element is content. `outer` has the bits of its parent. */
export function keepIn(element: XmlElement, outer: Keep, roles: TextElements, edit?: ListEdit): Keep {
  const keep = keepByXmlSpace(keepByName(outer, roleOf(element, roles)), element.attributes["xml:space"]);
  if ((keep & Keep.Mixed) !== 0) return keep;
  return keep | (markedAsText.has(element) ? Keep.Mixed : keepByChildren(element, roles, edit));
}

/** Whether an element is an XML Signature. */
export const isSignature = (element: XmlElement, roles: TextElements): boolean =>
  (roleOf(element, roles) & Role.Signature) !== 0;

/** Whether an element is an XML Signature, or has one at any depth. */
export function holdsSignature(top: XmlElement, roles: TextElements): boolean {
  let isFound = false;
  walk([top], {
    enter(element) {
      isFound ||= isSignature(element, roles);
      return !isFound;
    },
  });
  return isFound;
}

/** The inside of an element, as a place for an edit. */
export class EditPlace {
  /** The roles of names in its document. */
  readonly roles: TextElements;
  private readonly run: RecordRun;
  /** The element and its ancestors, outermost first. */
  private readonly path: readonly XmlElement[];

  constructor(private readonly parent: XmlElement) {
    this.path = [parent, ...linkedAncestors(parent)].reverse();
    const [root] = this.path;
    this.run = runOf((root[PARENT] ?? root)[ORIGIN]?.context);
    this.roles = (this.run.textElements ?? new TextElements()).withRoot(root.name);
  }

  /** Whether an edit may add and remove white space here. */
  isLaidOut(edit: ListEdit): boolean {
    if (this.parent.name === DOCUMENT || this.run.options.layout === false) return false;
    if (this.path.some((element) => element[ORIGIN]?.context?.run.options.layout === false)) return false;
    return this.keep(edit) === Keep.Nothing;
  }

  /** Whether the white space inside a child is content, because of this place. */
  get holdsText(): boolean {
    return this.parent.name !== DOCUMENT && keepByName(this.keep(), Role.None) !== Keep.Nothing;
  }

  /** Whether new content may go on the other side of some white space, which would change the text if that were content. */
  allowsMove(edit: ListEdit): boolean {
    return this.keep(edit, "allowMove") === Keep.Nothing;
  }

  /** The `Keep` bits that say why the white space here is content. `question` is what a stream is asked. */
  keep(edit?: ListEdit, question: "allowLayout" | "allowMove" = "allowLayout"): Keep {
    const { parent, roles } = this;
    let keep: Keep = Keep.Nothing;
    for (const element of this.path) {
      if (element[ORIGIN]?.details?.surroundings?.[question]() === false) return Keep.Mixed;
      keep = keepIn(element, keep, roles, element === parent ? edit : undefined);
    }
    return keep;
  }

  /** Notes that an edit has changed white space here. In a stream, later text may show that this was content. */
  noteChange(): void {
    for (const element of this.path) element[ORIGIN]?.details?.surroundings?.noteChange();
  }

  /** Whether this place is inside `element`, at any depth. */
  isWithin(element: XmlElement): boolean {
    return this.path.includes(element);
  }
}

/** Whether the white space inside an element is content because of where the element is, or was before a move. */
export function standsInText(element: XmlElement): boolean {
  const outer = element[PARENT];
  return markedAsText.has(element) || (outer !== null && new EditPlace(outer).holdsText);
}

/**
 * Marks a copy as text if its original's white space is content. `isTop` is true for the root of the copy, which loses
 * the ancestors that may be the reason.
 */
export function copyTextMark(original: XmlElement, copy: XmlElement, isTop: boolean): void {
  const isContainer = original.children.some((child) => typeof child !== "string");
  if (isTop && isContainer ? standsInText(original) : markedAsText.has(original)) markedAsText.add(copy);
}

/** Whether an element has nothing but white space between its children, and that separates words. */
export function hasWordSpace(element: XmlElement): boolean {
  const { children } = element;
  // Most elements have line breaks, and need no closer look.
  if (children.some((child) => typeof child === "string" && child.includes("\n"))) return false;
  const space = children.filter((child) => typeof child === "string").join("");
  return space !== "" && separatesWords(space, new EditPlace(element).keep());
}

/**
 * The names of the elements in `top` whose white space is content according to their document. A serializer that gets
 * only `top` cannot work that out.
 */
export function textNamesIn(top: XmlElement): string[] {
  if (standsInText(top)) return [top.name];
  const { roles } = new EditPlace(top);
  // A tree that a user made is its own document, and only the serializer knows the namespaces of its elements.
  const hasDocument = isParsed(top) || top[PARENT] !== null;
  const names = new Set<string>();
  walk([top], {
    enter(element) {
      const holdsText =
        markedAsText.has(element) ||
        (hasDocument && (keepByName(Keep.Nothing, roleOf(element, roles)) & Keep.Mixed) !== 0);
      if (holdsText) names.add(element.name);
      return !holdsText;
    },
  });
  return [...names];
}
