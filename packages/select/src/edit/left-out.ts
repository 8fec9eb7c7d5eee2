import { errorAt, addIfNew, shorten } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Stands for text among name codes. */
export const TEXT = -1;

/** Warns, once for each name, of the outermost elements and the text that lie outside all records. */
export class LeftOut {
  private readonly warnedNames = new Set<number>();
  /** By depth: the first location of each name that was left out there. It waits, as the parent may be left out too. */
  private readonly waiting: (Map<number, number> | undefined)[] = [];
  /** How many of the open elements hold a record. */
  private keptDepth = 0;

  constructor(private readonly stage: Receiver) {}

  /** A record starts. */
  noteKept(depth: number): void {
    for (; this.keptDepth < depth; this.keptDepth++) {
      for (const [nameCode, locationId] of this.waiting[this.keptDepth + 1] ?? [])
        this.warn(nameCode, locationId);
      this.waiting[this.keptDepth + 1] = undefined;
    }
  }

  /** An element ends. */
  leave(depth: number, nameCode: number, locationId: number): void {
    if (this.keptDepth >= depth) {
      this.keptDepth = depth - 1;
      return;
    }
    this.waiting[depth] = undefined;
    this.add(depth - 1, nameCode, locationId);
  }

  /** Something within the element at `depth` is in no record. */
  add(depth: number, nameCode: number, locationId: number): void {
    if (depth <= this.keptDepth) return this.warn(nameCode, locationId);
    const names = (this.waiting[depth] ??= new Map());
    if (!names.has(nameCode)) names.set(nameCode, locationId);
  }

  private warn(nameCode: number, locationId: number): void {
    if (!addIfNew(this.warnedNames, nameCode)) return;
    const pipe = this.stage.getPipelineConfiguration();
    const name = nameCode === TEXT ? "" : shorten(pipe.getNamePool().getDisplayName(nameCode));
    const what = nameCode === TEXT ? "text" : `<${name}>`;
    pipe.warn(
      errorAt(
        this.stage,
        locationId,
        "left-out",
        `${what} is in no part, because it lies outside the records`,
        ...(nameCode === TEXT
          ? []
          : [{ option: "repeat", value: name, lead: "if it comes before them and belongs in each part," }]),
      ),
    );
  }
}
