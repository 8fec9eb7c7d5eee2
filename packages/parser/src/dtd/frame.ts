import type { Run } from "../run/run";

/** One text being read: the DOCTYPE, the external subset or a parameter entity. */
export interface Frame {
  readonly text: string;
  pos: number;
  /** The location of the text's start; 0 for an internal entity, which has none. */
  readonly start: number;
  /** The index at which its current item starts. */
  itemStart: number;
  /** The last index whose location was computed, and that location. Item starts and ends are cached separately. */
  readonly locationCache: (readonly [number, number] | undefined)[];
  /** The entity's name if its start and end are recorded in `Dtd.bounds`; otherwise null. */
  readonly boundName: string | null;
  /** The base for the system ids in it. */
  readonly base: string | null;
  /** Whether it is, or lies within, an external entity. */
  readonly external: boolean;
  /** Whether it was referred to inside a declaration, and so may end inside one. */
  readonly inline: boolean;
  /** How many INCLUDE sections were open at its start. */
  readonly sections: number;
}

/** The range that has been read of a frame's current item. Its location is computed only on demand. */
export class Place {
  readonly #run: Run;
  readonly #frame: Frame;
  readonly #start: number;
  readonly #end: number;

  constructor(
    run: Run,
    frame: Frame,
    readonly isExternal: boolean,
  ) {
    this.#run = run;
    this.#frame = frame;
    this.#start = frame.itemStart;
    this.#end = frame.pos;
  }

  locate(atStart = false): number {
    const { locationCache, start, text } = this.#frame;
    const pos = atStart ? this.#start : this.#end;
    // Count on from the cached location, so that locating every declaration takes linear time.
    const slot = atStart ? 1 : 0;
    const last = locationCache[slot];
    const [from, origin] = last !== undefined && last[0] <= pos ? last : [0, start];
    const location = this.#run.locationAfter(origin, text.slice(from, pos));
    if (this.#run.locations.getColumnNumber(location) > 0) locationCache[slot] = [pos, location];
    return location;
  }
}
