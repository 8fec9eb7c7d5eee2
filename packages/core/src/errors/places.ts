import { type Location, type Remedy, XmlError } from "./xml-error";

/** Reads location ids. An id names the start of a construct and stays valid after its event, within one run. */
export interface LocationProvider {
  /** The document or external entity that holds the construct. */
  getSystemId(locationId: number): string | null;
  /** The line, from 1, or -1. */
  getLineNumber(locationId: number): number;
  /** The column, from 1, or -1. */
  getColumnNumber(locationId: number): number;
  /** The encoding of that document or entity, or null if it is not known. */
  getEncoding?(locationId: number): string | null;
}

/** Turns a location id into a `Location`. `systemId` is the fallback if the provider has none. */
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

interface ErrorSource {
  getPipelineConfiguration(): { getLocationProvider(): LocationProvider };
  getSystemId(): string | null;
}

/** Makes an XmlError for a stage, located at the event with this `locationId`. */
export function errorAt(
  stage: ErrorSource,
  locationId: number,
  code: string,
  fault: string,
  ...remedies: Remedy[]
): XmlError {
  const provider = stage.getPipelineConfiguration().getLocationProvider();
  return new XmlError(code, fault, { ...locate(provider, locationId, stage.getSystemId()), remedies });
}
