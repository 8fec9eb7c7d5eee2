import { resolveIn } from "@xmlpipe/core";
import { isPlainText, TextElements } from "@xmlpipe/filters";
import {
  type Context,
  contextInside,
  expandName,
  isRunningText,
  ORIGIN,
  standIn,
  walk,
  withDetails,
  type XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";
import { Entry, type EventLog } from "./event-log";
import { ClonedOrigin, LoggedDetails, LoggedOrigin, type Shortening } from "./logged-origin";
import { Unchanged } from "./unchanged";

/** Neighbouring children that are copied as one piece of the input. The first and the last are elements. */
export interface Stretch {
  /** The indexes in the log of the first and the last start tag. */
  readonly first: number;
  readonly last: number;
  /** Whether it makes its parent mixed content. */
  readonly hasText: boolean;
}

/** An element whose children are being planned. */
interface OpenElement {
  readonly source: XmlElement;
  readonly copy: XmlElement;
  readonly context: Context | null;
  /** Whether the output will have just the namespaces of `context` in scope, so that input can be copied here. */
  readonly mayCopy: boolean;
  /** The children before this index are in a stretch already. */
  plannedUpTo: number;
}

/** A small copy of a document's tree, in which one stand-in takes the place of each stretch that has not changed. */
export class Plan implements Shortening {
  readonly root: XmlElement;
  readonly stretches = new Map<number, number>();
  readonly standIns = new Map<XmlNode, XmlNode>();
  /** The stretch that each stand-in is for. */
  readonly copied = new Map<XmlElement, Stretch>();
  private readonly unchanged: Unchanged;
  private readonly roles: TextElements;
  /** The start tags of elements that are sent a second time: as a clone, or because they are among two lists of children. */
  private readonly repeated = new Set<number>();
  private readonly seen = new Set<number>();

  constructor(
    private readonly log: EventLog,
    root: XmlElement,
    private readonly outer: Context,
  ) {
    this.unchanged = new Unchanged(log);
    this.roles = (outer.run.textElements ?? new TextElements()).withRoot(root.name);
    this.root = this.copyOf(root);
    this.findOverlaps();
    if (this.repeated.size === 0) return;
    // A repeated element needs the tokens of its original, so that must not be inside a stretch.
    this.unchanged.exclude(this.repeated);
    for (const map of [this.stretches, this.standIns, this.copied]) map.clear();
    this.root = this.copyOf(root);
  }

  /** Adds the elements that are sent both alone and within a stretch to `repeated`. */
  private findOverlaps(): void {
    const { log, stretches } = this;
    let coveredUpTo = -1;
    for (const start of [...this.seen].sort((a, b) => a - b)) {
      if (start < coveredUpTo) this.repeated.add(start);
      const last = stretches.get(start);
      if (last !== undefined) coveredUpTo = Math.max(coveredUpTo, log.endOf(last));
    }
  }

  private copyOf(root: XmlElement): XmlElement {
    const top = standIn("", [root], null);
    const open: OpenElement[] = [
      { source: top, copy: standIn("", [], null), context: this.outer, mayCopy: true, plannedUpTo: 0 },
    ];
    walk([root], {
      enter: (element, index) => {
        const parent = open[open.length - 1];
        if (index < parent.plannedUpTo) return false;
        const start = this.startOf(element);
        const isInPlace = parent.mayCopy && start >= 0 && this.contextAround(start) === parent.context;
        if (isInPlace && open.length > 1 && this.mayStartStretch(start, parent.source.children[index - 1])) {
          this.addStretch(parent, index, start);
          return false;
        }
        open.push(this.enter(element, start, parent, isInPlace));
        return true;
      },
      leave: () => open.pop(),
      leaf(node, index) {
        const parent = open[open.length - 1];
        if (index >= parent.plannedUpTo) parent.copy.children.push(node);
      },
    });
    return open[0].copy.children[0] as XmlElement;
  }

  /** `previous` is the child before the element. If that has changed, a tag's further lines may have to move. */
  private mayStartStretch(start: number, previous: XmlNode | undefined): boolean {
    const { log } = this;
    // The root's entry includes the white space in front of it, which must stay outside a wrapper.
    if (!this.unchanged.has(start) || log.isInEntity(start) || start === log.rootStart) return false;
    let before = start - 1;
    while (log.kind(before) === Entry.MoreText) before--;
    return (
      typeof previous !== "string" || previous === log.values[before] || !/[\r\n]/.test(log.textOf(start))
    );
  }

  /** The index of an element's start tag; -1 if it was not read from this document, or is a clone. */
  private startOf(element: XmlElement): number {
    const origin = element[ORIGIN];
    const start =
      origin instanceof LoggedOrigin || origin instanceof ClonedOrigin ? origin.startIn(this.log) : -1;
    if (start < 0) return -1;
    const isOriginal = this.log.values[start] === element;
    if (!isOriginal || this.seen.has(start)) this.repeated.add(start);
    if (isOriginal) this.seen.add(start);
    return isOriginal ? start : -1;
  }

  /** The namespaces that were in scope around an element when it was read. */
  private contextAround(start: number): Context | null {
    const { context } = (this.log.values[start] as XmlElement)[ORIGIN] as LoggedOrigin;
    return this.log.kind(start + 1) === Entry.Namespace ? (context?.outer ?? null) : context;
  }

  private enter(source: XmlElement, start: number, parent: OpenElement, isInPlace: boolean): OpenElement {
    const { name, uri, attributes, line, column, [ORIGIN]: own } = source;
    const origin =
      start < 0 || own === null ? own : withDetails(own, new LoggedDetails(this.log, start, this));
    const copy = standIn(name, [], origin, uri);
    copy.attributes = attributes;
    copy.line = line;
    copy.column = column;
    parent.copy.children.push(copy);
    this.standIns.set(source, copy);
    const context = contextInside(source, parent.context);
    const expanded = expandName(source, null, context);
    // A name that needs a declaration, or an element from another place, changes what is in scope for the children.
    const keepsScope =
      expanded.uri === resolveIn(context, expanded.prefix) && (own?.context ? isInPlace : parent.mayCopy);
    return { source, copy, context, mayCopy: keepsScope, plannedUpTo: 0 };
  }

  /** Whether there is CDATA, or white space from a reference, between two elements that are siblings. */
  private hasMarkedText(first: number, last: number): boolean {
    const { log } = this;
    for (let i = first; i < last; i++) {
      if (log.kind(i) === Entry.Start) i = log.endOf(i);
      else if (
        (log.kind(i) === Entry.Text || log.kind(i) === Entry.MoreText) &&
        !isPlainText(log.properties(i))
      ) {
        return true;
      }
    }
    return false;
  }

  /** Adds the longest stretch that starts with the child at `index`. */
  private addStretch(parent: OpenElement, index: number, first: number): void {
    const { log, roles, unchanged } = this;
    const { children } = parent.source;
    let last = first;
    let hasText = false;
    let isTextPending = false;
    for (
      let entry = first, i = index;
      i < children.length && unchanged.isChild(children[i], entry);
      entry = log.childAfter(entry), i++
    ) {
      const child = children[i];
      // What a skipped entity means for the layout depends on its place, so the emitter must see it.
      if (typeof child === "object" && child.kind === "skipped-entity") break;
      isTextPending ||= isRunningText(child, roles);
      if (log.kind(entry) !== Entry.Start || log.isInEntity(entry)) continue;
      last = entry;
      hasText = isTextPending;
      parent.plannedUpTo = i + 1;
    }
    hasText ||= this.hasMarkedText(first, last);
    const node = standIn("", [], null);
    parent.copy.children.push(node);
    this.copied.set(node, { first, last, hasText });
    this.stretches.set(first, last);
    this.standIns.set(log.values[first] as XmlElement, node);
  }
}
