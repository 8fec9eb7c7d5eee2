// The writer finds what cannot be written at all, and the validator finds the rest afterwards. This module makes one
// list of the two, in document order and without repeats.
import { type FaultDetails, XmlError } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import { withPath } from "@xmlpipe/validator";

/** An element that the writer has made. */
export interface Written {
  readonly element: XmlElement;
  /** Its path in the value: each position is an index in the caller's array, from 1. */
  readonly path: string;
}

/**
 * What the writer had to leave empty because of a fault: an attribute, a required child, the element's text, or the
 * whole element. The validator's complaints about that part are not passed on.
 */
export type Gap = `@${string}` | `<${string}>` | "text" | "element";

/** Makes a validation error for a place in a value. */
export const faultAt = (path: string, message: string, more: Partial<FaultDetails> = {}): XmlError =>
  Object.assign(new XmlError("invalid", withPath(path, message)), { details: { ...more, path } });

/** The faults of one call of `writeTyped`. */
export class WriteFaults {
  /** In document order. */
  private readonly written: Written[] = [];
  /** Each fault has the index of its element in `written`. */
  private readonly faults: { index: number; fault: XmlError }[] = [];
  private readonly gaps = new Map<number, Gap[]>();
  /** The index of each element by its path in the XML, with a position in every step. Made at the first fault. */
  private indexes: Map<string, number> | null = null;

  constructor(private readonly onError: ((fault: XmlError) => void) | null) {}

  /** Whether the caller wants all faults, and not only the first. */
  get listsAll(): boolean {
    return this.onError !== null;
  }

  /** Call this for each element, in document order. Later faults from the writer belong to that element. */
  startElement(written: Written): void {
    this.written.push(written);
  }

  /** Takes a fault from the writer. */
  add(fault: XmlError, gap?: Gap): void {
    const index = this.written.length - 1;
    this.keep(index, fault);
    if (gap !== undefined) this.gaps.set(index, [...(this.gaps.get(index) ?? []), gap]);
  }

  /** Takes a fault from the validator, and gives it the path that it has in the value. */
  addFromValidator(fault: XmlError): void {
    const details = fault.details as FaultDetails;
    const steps = details.path.split("/").slice(1);
    const [index, depth] = this.nearestElement(steps);
    const rest = steps.slice(depth);
    if (this.isAboutGap(index, rest, details)) return;
    const path = [this.written[index].path, ...rest].join("/");
    const message = fault.fault.slice(withPath(details.path, "").length);
    this.keep(index, path === details.path ? fault : faultAt(path, message, details));
  }

  /** Reports each fault, and then throws if there was any. */
  finish(): void {
    const { faults, onError } = this;
    if (faults.length === 0) return;
    faults.sort((a, b) => a.index - b.index);
    for (const { fault } of faults) onError?.(fault);
    const [{ fault: first }] = faults;
    if (faults.length === 1) throw first;
    const summary = new XmlError(
      "invalid",
      `the value has ${faults.length} faults; the first is ${first.fault}`,
    );
    throw Object.assign(summary, { details: first.details });
  }

  /** Whether a validator's fault is only about a gap in an element. `rest` is the fault's path below that element. */
  private isAboutGap(index: number, rest: readonly string[], { expected, value }: FaultDetails): boolean {
    const gaps: readonly string[] = this.gaps.get(index) ?? [];
    if (gaps.includes("element")) return true;
    if (rest.length > 0) return gaps.includes(rest[0]);
    return (value !== undefined && gaps.includes("text")) || gaps.includes(`<${expected?.[0]}>`);
  }

  private keep(index: number, fault: XmlError): void {
    if (this.onError === null) throw fault;
    this.faults.push({ index, fault });
  }

  /** The innermost written element on a path: its index, and how many steps lead to it. */
  private nearestElement(steps: readonly string[]): [index: number, depth: number] {
    const indexes = (this.indexes ??= this.listPaths());
    let found: [number, number] = [0, 1];
    let path = "";
    for (let depth = 1; depth < steps.length; depth++) {
      path += `/${steps[depth]}${steps[depth].endsWith("]") ? "" : "[1]"}`;
      const index = indexes.get(path);
      if (index === undefined) break;
      found = [index, depth + 1];
    }
    return found;
  }

  private listPaths(): Map<string, number> {
    const paths = new Map([[this.written[0].element, ""]]);
    const indexes = new Map<string, number>();
    this.written.forEach(({ element }, index) => {
      const path = paths.get(element) as string;
      const counts = new Map<string, number>();
      indexes.set(path, index);
      for (const child of element.elements) {
        const position = (counts.get(child.name) ?? 0) + 1;
        counts.set(child.name, position);
        paths.set(child, `${path}/${child.name}[${position}]`);
      }
    });
    return indexes;
  }
}
