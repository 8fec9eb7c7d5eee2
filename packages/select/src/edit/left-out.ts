import { errorAt, addIfNew, shorten } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Used in place of a name code, for text. */
export const TEXT = -1;

/** Warns of the elements and text that `split` leaves out. Only the outermost are reported, and each name only once. */
export class LeftOut {
  private readonly warnedNames = new Set<number>();
  /**
   * By the depth of the parent: the first location of each name that was left out. These warnings wait, because the
   * parent may be left out too, and then only the parent is reported.
   */
  private readonly waiting: (Map<number, number> | undefined)[] = [];
  /** How many of the open elements are in the output, because they are or contain a record or a repeated element. */
  private keptDepth = 0;

  constructor(private readonly stage: Receiver) {}

  /**
   * Called when the element at `depth` goes to the output. Its ancestors do too, so their waiting warnings are
   * reported.
   */
  noteKept(depth: number): void {
    for (; this.keptDepth < depth; this.keptDepth++) {
      for (const [nameCode, locationId] of this.waiting[this.keptDepth + 1] ?? []) {
        this.warn(nameCode, locationId);
      }
      this.waiting[this.keptDepth + 1] = undefined;
    }
  }

  /** Called when the element at `depth` ends. */
  leave(depth: number, nameCode: number, locationId: number): void {
    if (this.keptDepth >= depth) {
      this.keptDepth = depth - 1;
      return;
    }
    this.waiting[depth] = undefined;
    this.add(depth - 1, nameCode, locationId);
  }

  /** Notes that a child of the element at `depth` is left out. */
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
        `${what} is left out of every part, because it is outside the records`,
        ...(nameCode === TEXT
          ? []
          : [
              {
                option: "repeat",
                value: name,
                lead: "to copy an element from before the first record into every part,",
              },
            ]),
      ),
    );
  }
}
