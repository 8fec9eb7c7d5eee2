import { type Remedy, shorten } from "@xmlpipe/core";
import type { Fault } from "../run/hooks";
import type { Run } from "../run/run";
import type { Elements } from "../tags/elements";
import type { Name } from "../tags/names";
import { OpenNames } from "./open-names";

const isAmong = (names: readonly string[] | null | undefined, { localName, qName }: Name): boolean =>
  names?.some((name) => name === qName || name === localName) === true;

/**
 * Closes elements that lack an end tag: where `neverNested` or `alwaysEmpty` says, or else at an outer element's end
 * tag.
 */
export class Nesting {
  readonly openNames = new OpenNames();
  /**
   * For each open element, its name's `startCount` just after it started. The increase since then counts its
   * descendants of that name.
   */
  readonly #startCounts: number[] = [];

  constructor(private readonly run: Run) {}

  noteElement(name: Name, depth: number): void {
    this.#startCounts[depth] = ++name.startCount;
  }

  /** Whether `alwaysEmpty` or `neverNested` lists this name. */
  hasRuleFor(name: Name): boolean {
    const { alwaysEmpty, neverNested } = this.run.options;
    return isAmong(alwaysEmpty, name) || isAmong(neverNested, name);
  }

  /** Before a start tag that `neverNested` lists, closes an open element of the same name. The root is never closed. */
  closeIfNeverNested(elements: Elements, name: Name, where: number): void {
    const { run } = this;
    const depth = isAmong(run.options.neverNested, name) ? this.openNames.depthOf(elements, name.qName) : 0;
    if (depth <= (run.fragment ? 0 : 1)) return;
    const line = run.locations.getLineNumber(elements.openedAt[depth - 1]);
    const reason = `<${shorten(name.qName)}> cannot be nested, but the one from line ${line} is still open`;
    run.warnOfRepair({ code: "mismatched-tag", reason, where, remedies: [] }, "that one is closed");
    this.#closeDownTo(elements, depth - 1);
  }

  /**
   * For a start tag without `/>`: warns and returns true if `alwaysEmpty` lists the name. The caller then ends the
   * element.
   */
  applyAlwaysEmpty(name: Name, where: number): boolean {
    if (!isAmong(this.run.options.alwaysEmpty, name)) return false;
    const reason = `<${shorten(name.qName)}> is always empty, but its tag does not end in />`;
    this.run.warnOfRepair({ code: "mismatched-tag", reason, where, remedies: [] }, "it is closed");
    if (this.run.openEntities.length > 0) this.run.tap?.leaveOut();
    return true;
  }

  /**
   * At the end tag of the element at `depth`, warns and closes the elements still open inside it. If one of those
   * contains elements of its own name, as in `<ul><li>a<li>b</ul>`, the warning suggests `neverNested` or
   * `alwaysEmpty`.
   */
  closeWithin(elements: Elements, depth: number, fault: Fault, how: string): void {
    const unclosed = elements.open.slice(depth, elements.depth);
    const counts = unclosed.map(({ startCount }, i) => startCount - this.#startCounts[depth + i]);
    const most = counts.reduce((a, b) => Math.max(a, b), 0);
    const remedies: Remedy[] = [...fault.remedies];
    if (most > 0) {
      const index = counts.indexOf(most);
      const name = unclosed[index];
      const value = shorten(name.qName);
      const line = this.run.locations.getLineNumber(elements.openedAt[depth + index]);
      how += `, and <${value}> from line ${line} now contains ${most} more of the same name`;
      remedies.push({ option: "neverNested", value, lead: "if they are siblings," });
      if (unclosed.filter((each) => each === name).length > most) {
        remedies.push({ option: "alwaysEmpty", value, lead: "if they have no content," });
      }
    }
    this.run.warnOfRepair({ ...fault, remedies }, how);
    this.#closeDownTo(elements, depth);
  }

  #closeDownTo(elements: Elements, depth: number): void {
    if (this.run.openEntities.length > 0) this.run.tap?.leaveOut();
    while (elements.depth > depth) elements.end();
  }
}
