import { errorAt, type FaultDetails, type Remedy, shorten, type XmlError } from "@xmlpipe/core";
import type { NamePool, Receiver } from "@xmlpipe/receiver";

/** Optional details of a validation error. `path` defaults to the path of the current element. */
export interface ReportDetails extends Partial<FaultDetails> {
  readonly remedies?: readonly Remedy[];
}

/** How many children of one name an element has had. */
interface SiblingCount {
  parent: number;
  count: number;
}

/** An open element. */
interface OpenElement {
  nameCode: number;
  /** Among the siblings of its name, from 1. */
  position: number;
  /** Distinguishes this element from earlier ones at the same depth. */
  serial: number;
  /** The counts of its children, by fingerprint. The next element at this depth reuses the map, to save allocations. */
  readonly childCounts: Map<number, SiblingCount>;
}

/** The most steps in a path. A path is stored for each unresolved reference, so its length must be bounded. */
const LONGEST_PATH = 64;

const newOpenElement = (): OpenElement => ({ nameCode: 0, position: 0, serial: 0, childCounts: new Map() });

/** A long path, cut in the middle. */
const cut = <T>(steps: T[], most: number): (T | "…")[] =>
  steps.length > most ? [...steps.slice(0, 2), "…", ...steps.slice(3 - most)] : steps;

/** Puts the path before a message: "in /a/b: …". */
export function withPath(path: string, fault: string): string {
  const steps = cut(path.split("/").slice(1), path.includes("/@") ? 13 : 12);
  return path === "" ? fault : `in /${steps.join("/")}: ${fault}`;
}

/** Reports validation errors, each with the path of the current element. Without `onError`, it throws them. */
export class Reporter {
  /** How many elements are open. */
  depth = 0;
  /** How many faults it has reported. */
  count = 0;
  /** Whether a message has positions, as in `line[3]`. Usually it does not, since the line number gives the place. */
  showsPositions = false;
  /** By depth. The first stands for the document. */
  private readonly openElements = [newOpenElement()];

  constructor(
    private readonly stage: Receiver,
    private readonly onError: ((fault: XmlError) => void) | undefined,
    /** Whether an open element may have siblings of its name, so that even the first needs its position. */
    private readonly mayRepeat: (depth: number, nameCode: number) => boolean = () => false,
  ) {}

  private get pool(): NamePool {
    return this.stage.getPipelineConfiguration().getNamePool();
  }

  enter(nameCode: number): void {
    const { serial, childCounts } = this.openElements[this.depth];
    const element = (this.openElements[++this.depth] ??= newOpenElement());
    const fingerprint = this.pool.getFingerprint(nameCode);
    let siblings = childCounts.get(fingerprint);
    if (siblings === undefined) childCounts.set(fingerprint, (siblings = { parent: -1, count: 0 }));
    const hasSameParent = siblings.parent === serial && this.depth > 1;
    siblings.count = hasSameParent ? siblings.count + 1 : 1;
    element.position = siblings.count;
    siblings.parent = serial;
    element.nameCode = nameCode;
    element.serial++;
  }

  leave(): void {
    this.depth--;
  }

  /** The path of the current element, such as `/order/line[2]`. */
  get currentPath(): string {
    let path = "";
    const { depth, openElements, pool } = this;
    for (let at = 1; at <= depth; at++) {
      if (at === 3 && depth > LONGEST_PATH) {
        path += "/…";
        at = depth - LONGEST_PATH + 4;
      }
      const { nameCode, position } = openElements[at];
      const isCounted = position > 1 || (at > 1 && this.mayRepeat(at, nameCode));
      path += `/${shorten(pool.getDisplayName(nameCode))}${isCounted ? `[${position}]` : ""}`;
    }
    return path;
  }

  /** Throws a `limit-exceeded` error, even if there is an `onError`. */
  exceed(locationId: number, fault: string): never {
    throw errorAt(this.stage, locationId, "limit-exceeded", fault);
  }

  report(
    locationId: number,
    fault: string,
    { remedies = [], path = this.currentPath, ...more }: ReportDetails = {},
  ): void {
    const shown = this.showsPositions ? path : path.replace(/\[\d+\]/g, "");
    const error = errorAt(this.stage, locationId, "invalid", withPath(shown, fault), ...remedies);
    Object.assign(error, { details: { path, ...more } });
    const { onError } = this;
    this.count++;
    if (onError === undefined) throw error;
    onError(error);
  }
}
