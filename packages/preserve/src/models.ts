// A model is a tag of the input that a new tag is written like.
import { detach } from "@xmlpipe/core";
import type { TagText } from "@xmlpipe/receiver";
import type { Source } from "./source";

/** What a tag can show of its author's habits of spelling: how one attribute is written, how several are, or how an empty element ends.
 * Many people put attributes on lines only if there are several. */
export const enum Shows {
  OneAttribute,
  SeveralAttributes,
  EmptyElement,
}

/** Stands for a name code, to ask for a tag with any name. */
export const ANY_NAME = -1;

/** What a tag with so many attributes and declarations shows. There must be at least one. */
export const showsByCount = (count: number): Shows =>
  count > 1 ? Shows.SeveralAttributes : Shows.OneAttribute;

export interface Models {
  /** The nearest tag with a name that shows a habit. `offset` is the place in the input that the output has reached. */
  nearest(nameCode: number, shows: Shows, offset: number): TagText | undefined;
}

/** Where a tag is in the input. Its text is copied only when the tape is about to drop it. */
class Slot {
  start = 0;
  end = 0;
  locationId = 0;
  isEmptyPair = false;
  isTypical = false;
  tag: TagText | null = null;
  /** Whether it is among those whose text may be only on the tape. */
  isListed = false;
}

/** A model needs no values, and a tag can have long ones. */
const withoutValues = (tag: string): string => tag.replace(/(["'])[^]*?\1/g, "$1$1");

/** The models of a stream: for each name and habit, the latest tag that the output has had. */
export class LatestModels implements Models {
  /** By name code, and then by habit. */
  private readonly slots: ((Slot | undefined)[] | undefined)[] = [];
  private readonly ofAnyName: (Slot | undefined)[] = [];
  private uncopied: Slot[] = [];

  constructor(private readonly source: Source) {}

  /**
   * Notes a tag that lies between two offsets. A tag that is not typical is the model for other names only if the file
   * has no better one. `<a></a>` is not typical, as it is often just an empty value. Nor is a tag in the middle of a line, as it does
   * not show how attributes are indented.
   */
  note(
    nameCode: number,
    shows: Shows,
    start: number,
    end: number,
    locationId: number,
    isTypical: boolean,
  ): void {
    const slot = ((this.slots[nameCode] ??= [])[shows] ??= new Slot());
    if (!slot.isListed) this.uncopied.push(slot);
    slot.isListed = true;
    slot.tag = null;
    slot.start = start;
    slot.end = end;
    slot.locationId = locationId;
    slot.isEmptyPair = shows === Shows.EmptyElement && !isTypical;
    slot.isTypical = isTypical;
    if (isTypical || this.ofAnyName[shows]?.isTypical !== true) this.ofAnyName[shows] = slot;
  }

  nearest(nameCode: number, shows: Shows): TagText | undefined {
    const slot = (nameCode === ANY_NAME ? this.ofAnyName : this.slots[nameCode])?.[shows];
    return slot && this.copy(slot);
  }

  /** Copies the tags that start before an offset, as the tape may drop that part of the input. */
  copyBefore(offset: number): void {
    for (const slot of this.uncopied) {
      slot.isListed = slot.start >= offset;
      if (!slot.isListed) this.copy(slot);
    }
    this.uncopied = this.uncopied.filter(({ isListed }) => isListed);
  }

  private copy(slot: Slot): TagText {
    return (slot.tag ??= {
      text: detach(withoutValues(this.source.tape.repairedSlice(slot.start, slot.end))),
      column: this.source.columnOf(slot.locationId),
      isEmptyPair: slot.isEmptyPair,
    });
  }
}
