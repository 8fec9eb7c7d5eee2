import { detach } from "@xmlpipe/core";
import type { Reporter } from "../report/reporter";
import { quoted } from "../report/wording";

/** A Set holds 2 ** 24 entries at most. */
const MOST_IN_A_SET = 2 ** 23;

/** The IDs of a document, and the references whose ID has not been seen yet. */
export class IdTable {
  private sets = [new Set<string>()];
  private readonly waiting = new Map<string, { locationId: number; place: string }>();

  constructor(private readonly reporter: Reporter) {}

  /** Adds an ID, or reports a duplicate. `pathSuffix`, such as `/@id`, is appended to the element's path in a message. */
  add(id: string, locationId: number, pathSuffix: string): void {
    const { reporter } = this;
    if (this.has(id)) {
      return reporter.report(locationId, `the ID ${quoted(id)} is used already`, {
        path: reporter.currentPath + pathSuffix,
        value: id,
      });
    }
    this.sets[0].add(detach(id));
    if (this.sets[0].size === MOST_IN_A_SET) this.sets.unshift(new Set());
    if (this.waiting.size > 0) this.waiting.delete(id);
  }

  /** Records a reference to an ID, which may come later in the document. */
  refer(id: string, locationId: number, pathSuffix: string): void {
    if (!this.has(id) && !this.waiting.has(id)) {
      this.waiting.set(detach(id), { locationId, place: this.reporter.currentPath + pathSuffix });
    }
  }

  /** Reports the references that have no ID, and resets the table for the next document. */
  finish(): void {
    const waiting = [...this.waiting];
    this.waiting.clear();
    this.sets = [new Set()];
    for (const [id, { locationId, place }] of waiting) {
      this.reporter.report(locationId, `no element has the ID ${quoted(id)}`, { path: place, value: id });
    }
  }

  private has(id: string): boolean {
    for (const set of this.sets) if (set.has(id)) return true;
    return false;
  }
}
