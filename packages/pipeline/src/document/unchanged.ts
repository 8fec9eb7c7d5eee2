// People may change `children` and `attributes` by hand, so no flag can say what has changed. Saving compares.
import type { MarkupNode, XmlElement } from "@xmlpipe/tree";
import { Entry, type EventLog, type LoggedMarkup } from "./event-log";

/** Which elements of a document still are as they were read, with all that is in them. */
export class Unchanged {
  /** By the index of the start tag. */
  private readonly flags: Uint8Array;

  constructor(private readonly log: EventLog) {
    this.flags = new Uint8Array(log.length);
    this.compareAll(new Set());
  }

  has(start: number): boolean {
    return this.flags[start] === 1;
  }

  /** Counts these elements as changed, with all that is in them and around them. */
  exclude(starts: Iterable<number>): void {
    const { log } = this;
    const excluded = new Set<number>();
    for (const start of starts) {
      for (let i = start; i < log.endOf(start) && !(i === start && excluded.has(i)); i++) {
        if (log.kind(i) === Entry.Start) excluded.add(i);
      }
    }
    this.compareAll(excluded);
  }

  /** Whether a child is the one that starts at an index of the log, and is unchanged. */
  isChild(child: unknown, index: number): boolean {
    const { log } = this;
    const kind = log.kind(index);
    if (kind === Entry.Markup) return isSameMarkup(child, log.values[index] as LoggedMarkup);
    return (
      kind !== Entry.End && child === log.values[index] && (kind === Entry.Text || this.flags[index] === 1)
    );
  }

  /** Going backwards, an element's children have been compared before it. */
  private compareAll(excluded: ReadonlySet<number>): void {
    const { flags, log } = this;
    for (let i = log.length - 1; i >= 0; i--) {
      if (log.kind(i) === Entry.Start) {
        flags[i] = (excluded.size === 0 || !excluded.has(i)) && this.isSame(i) ? 1 : 0;
      }
    }
  }

  private isSame(start: number): boolean {
    const { log } = this;
    const element = log.values[start] as XmlElement;
    const { displayName, uri } = log.names.getName(log.code(start));
    const { attributes, children } = element;
    if (element.name !== displayName || element.uri !== uri || !Array.isArray(children)) return false;
    if ((attributes as object | null | undefined)?.constructor !== Object) return false;
    let index = start + 1;
    while (log.kind(index) === Entry.Namespace) index++;
    for (const name in attributes) {
      if (log.kind(index) !== Entry.Attribute || log.values[index] !== attributes[name]) return false;
      if (log.names.getDisplayName(log.code(index++)) !== name) return false;
    }
    if (log.kind(index) === Entry.Attribute) return false;
    index = log.childFrom(index);
    for (let i = 0; i < children.length; i++) {
      if (!this.isChild(children[i], index)) return false;
      index = log.childAfter(index);
    }
    return log.kind(index) === Entry.End;
  }
}

function isSameMarkup(child: unknown, { node, original }: LoggedMarkup): boolean {
  return (
    child === node &&
    Object.entries(original).every(([key, value]) => node[key as keyof MarkupNode] === value)
  );
}
