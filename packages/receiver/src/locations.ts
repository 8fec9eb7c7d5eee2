import type { LocationProvider } from "@xmlpipe/core";

// An id is the position itself, so nothing grows with the file. Of a number's 53 bits, the top three choose a
// layout and the other 50 hold line × columns + column. Layout 0 keeps usual files within V8's small integers.
const LAYOUT = 2 ** 50;
const COLUMNS = [2 ** 10, 2 ** 18, 2 ** 26, 2 ** 33, 2 ** 38, 1, 2 ** 14];
const SMALL_IDS = 2 ** 31;
const LINE_ONLY = 5;
// This layout splits the line's bits once more, to number the external entity.
const IN_ENTITY = 6;
const ENTITY_LINES = 2 ** 24;

/** The location id for a line and a column, both from 1, as a pipeline's default provider reads it. */
export function packLocation(line: number, column: number): number {
  return line < 0x200000 && column < 0x400 && column > 0 ? (line << 10) | column : packLarge(line, column);
}

function packLarge(line: number, column: number): number {
  for (let layout = 1; layout < LINE_ONLY && column > 0; layout++) {
    const columns = COLUMNS[layout];
    if (column < columns && line * columns < LAYOUT) return layout * LAYOUT + line * columns + column;
  }
  return LINE_ONLY * LAYOUT + line;
}

const layoutOf = (id: number): number => Math.floor(id / LAYOUT);
/** `%` is slow beyond small integers. */
const restOf = (id: number, unit: number): number => id - Math.floor(id / unit) * unit;
const rowOf = (id: number): number => Math.floor(restOf(id, LAYOUT) / COLUMNS[layoutOf(id)]);

/** The provider for ids made by `packLocation`. */
export class PackedLocations implements LocationProvider {
  /** Whether the source is a parser, so that the stream starts at line 1 and column 1. */
  isParsed = false;
  /** The encoding of the document (0) and of each external entity. */
  readonly encodings: (string | null | undefined)[] = [];
  private readonly entities: string[] = [];

  constructor(private readonly systemId: string | null) {}

  /** Numbers an external entity, from 1. */
  addEntity(systemId: string): number {
    return this.entities.push(systemId);
  }

  /** The id for a position in the document (0) or an entity; 0 if an entity's position is too large to pack. */
  pack(entity: number, line: number, column: number): number {
    if (entity === 0) return packLocation(line, column);
    const columns = COLUMNS[IN_ENTITY];
    const position = (entity * ENTITY_LINES + line) * columns + (column > 0 && column < columns ? column : 0);
    return line < ENTITY_LINES && position < LAYOUT ? IN_ENTITY * LAYOUT + position : 0;
  }

  /** The number of the entity that an id lies in, or 0 for the document. */
  entityOf(id: number): number {
    return layoutOf(id) === IN_ENTITY ? Math.floor(rowOf(id) / ENTITY_LINES) : 0;
  }

  getSystemId(id: number): string | null {
    const entity = this.entityOf(id);
    return entity === 0 ? this.systemId : this.entities[entity - 1];
  }

  getEncoding(id: number): string | null {
    return this.encodings[this.entityOf(id)] ?? null;
  }

  getLineNumber(id: number): number {
    if (id < SMALL_IDS) return id >> 10 || -1;
    return (layoutOf(id) === IN_ENTITY ? rowOf(id) % ENTITY_LINES : rowOf(id)) || -1;
  }

  getColumnNumber(id: number): number {
    return (id < SMALL_IDS ? id & 0x3ff : restOf(id, COLUMNS[layoutOf(id)])) || -1;
  }
}
