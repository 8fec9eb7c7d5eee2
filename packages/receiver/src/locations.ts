import { type Location, type Remedy, XmlError } from "@xmlpipe/errors";

/** Reads location ids. An id names the start of a construct and stays valid after its event, within one run. */
export interface LocationProvider {
  /** The document or external entity that holds the construct. */
  getSystemId(locationId: number): string | null;
  /** The line, from 1, or -1. */
  getLineNumber(locationId: number): number;
  /** The column, from 1, or -1. */
  getColumnNumber(locationId: number): number;
}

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
const rowOf = (id: number): number => Math.floor((id % LAYOUT) / COLUMNS[layoutOf(id)]);

/** The provider for ids made by `packLocation`. */
export class PackedLocations implements LocationProvider {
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

  getLineNumber(id: number): number {
    if (id < SMALL_IDS) return id >> 10 || -1;
    return (layoutOf(id) === IN_ENTITY ? rowOf(id) % ENTITY_LINES : rowOf(id)) || -1;
  }

  getColumnNumber(id: number): number {
    return (id < SMALL_IDS ? id & 0x3ff : id % COLUMNS[layoutOf(id)]) || -1;
  }
}

/** Reads a whole location. `systemId` stands in where the provider knows none. */
export function locate(
  provider: LocationProvider | null,
  id: number,
  systemId: string | null = null,
): Location {
  if (provider === null || id === 0) return { systemId, line: -1, column: -1 };
  return {
    systemId: provider.getSystemId(id) ?? systemId,
    line: provider.getLineNumber(id),
    column: provider.getColumnNumber(id),
  };
}

interface Stage {
  getPipelineConfiguration(): { getLocationProvider(): LocationProvider };
  getSystemId(): string | null;
}

/** The error for a fault that a stage found in the event at `locationId`. */
export function errorAt(
  stage: Stage,
  locationId: number,
  code: string,
  fault: string,
  ...remedies: Remedy[]
): XmlError {
  const provider = stage.getPipelineConfiguration().getLocationProvider();
  return new XmlError(code, fault, { ...locate(provider, locationId, stage.getSystemId()), remedies });
}
