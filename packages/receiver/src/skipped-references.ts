// An attribute's value cannot show a reference that was skipped, and a start tag has no room for another event. So the
// value is noted here with its references, and the event's properties carry the number of the note to the serializer.
import { type Location, type Remedy, shorten, XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "./configuration";
import { warningOnce } from "./warn-once";

/** A value as it was written: text, the name of a skipped entity, text, and so on, ending with text. */
export type ValueParts = readonly string[];

interface Note {
  readonly value: string;
  readonly locationId: number;
  readonly parts: ValueParts;
}

/** The ways to get the text of an entity that was not read. */
export const UNREAD_REMEDIES: readonly Remedy[] = [
  { option: "resolveEntity", lead: "to read the external parts," },
  { option: "entities", lead: "to supply it," },
];

const SHIFT = 17;
const MOST_NOTES = 0x3fff;
const MOST_CHARACTERS = 2 ** 24;

/** The property bits that hold the number of a note. */
export const SKIPPED_REFERENCES = MOST_NOTES << SHIFT;

const sizeOf = ({ parts }: Note): number => parts.reduce((sum, part) => sum + part.length + 16, 0);

/** The latest notes of one run. There are enough for any stage's look-ahead, and old ones are dropped so that memory stays flat. */
class Notes {
  readonly byNumber = new Map<number, Note>();
  private latest = 0;
  private size = 0;

  add(note: Note): number {
    for (const [number, oldest] of this.byNumber) {
      if (this.byNumber.size < MOST_NOTES && this.size < MOST_CHARACTERS) break;
      this.byNumber.delete(number);
      this.size -= sizeOf(oldest);
    }
    this.latest = (this.latest % MOST_NOTES) + 1;
    this.byNumber.set(this.latest, note);
    this.size += sizeOf(note);
    return this.latest;
  }
}

const notes = new WeakMap<PipelineConfiguration, Notes>();

/** Notes how a value was written, and returns the property bits for its event. */
export function noteSkippedReferences(
  pipe: PipelineConfiguration,
  value: string,
  locationId: number,
  parts: ValueParts,
): number {
  const ofRun = notes.get(pipe) ?? new Notes();
  notes.set(pipe, ofRun);
  return ofRun.add({ value, locationId, parts }) << SHIFT;
}

/** How the value of an `attribute` event was written; null if it had no skipped reference, or a stage has changed it. */
export function skippedReferencesIn(
  pipe: PipelineConfiguration,
  value: string,
  locationId: number,
  properties: number,
): ValueParts | null {
  const note = notes.get(pipe)?.byNumber.get((properties & SKIPPED_REFERENCES) >> SHIFT);
  return note?.value === value && note.locationId === locationId ? note.parts : null;
}

const warnOnce = /* @__PURE__ */ warningOnce(MOST_NOTES);

/** Warns, once for each entity of a run, that a text is incomplete because the entity was skipped. */
export function warnOfSkippedText(pipe: PipelineConfiguration, name: string, place: Partial<Location>): void {
  warnOnce(pipe, name, () => {
    const fault = `the text here is incomplete, because &${shorten(name)}; was skipped`;
    return new XmlError("unread-entity", fault, { ...place, remedies: UNREAD_REMEDIES });
  });
}
