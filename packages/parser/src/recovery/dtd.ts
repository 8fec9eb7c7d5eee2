import type { Declaration } from "@xmlpipe/receiver";
import type { DtdReader } from "../dtd/reader";
import type { Dtd } from "../run/model";
import type { Guard } from "./guard";

/** The state of the reader and the DTD before an item, to roll back to. */
interface Checkpoint {
  readonly depth: number;
  readonly pos: number;
  readonly sections: number;
  readonly declarations: number;
  readonly bounds: number;
  readonly hasOutside: boolean;
  readonly ignoring: boolean;
}

const WHOLE_ITEM = /^(?:<!--[^]*?-->|<\?[^]*?\?>|<!(?:[^<>"']|"[^"]*"|'[^']*')*>|%[^\s<>;\]]*;)/;
const NEXT_ITEM = /<[!?]|\]\s*>|$/g;
/** How far to look for an item's own end. The bound keeps time linear. */
const LONGEST_ITEM = 2 ** 13;

/** The index at which to continue after a malformed item. */
function itemEnd(text: string, start: number): number {
  const whole = WHOLE_ITEM.exec(text.slice(start, start + LONGEST_ITEM));
  if (whole !== null) return start + whole[0].length;
  NEXT_ITEM.lastIndex = start + 1;
  const end = NEXT_ITEM.exec(text)?.index ?? text.length;
  return start + Math.max(1, text.slice(start, end).trimEnd().length);
}

function forget(dtd: Dtd, item: Declaration): void {
  if (item.kind === "attribute") {
    const definitions = dtd.attributes.get(item.element);
    definitions?.byName.delete(item.name);
    if (item.value !== null) definitions?.defaults.pop();
  } else if (
    item.kind === "internal-entity" ||
    item.kind === "external-entity" ||
    item.kind === "unparsed-entity"
  ) {
    dtd.entities.delete(item.name);
  }
}

/** Drops the malformed declarations of a DTD, and rolls back whatever was already read of them. */
export class DtdMender {
  /** The checkpoint before the latest item that stands directly in the internal subset, not in an entity. */
  #inSubset!: Checkpoint;
  /** The ranges of the DOCTYPE's text that were left out. */
  readonly #gaps: [start: number, end: number][] = [];

  constructor(private readonly guard: Guard) {}

  readItem(reader: DtdReader, read: () => void): void {
    const { depth, dtd, frame, run, sections } = reader;
    const { hasOutside, ignoring } = dtd;
    const now = {
      depth,
      pos: frame.pos,
      sections,
      declarations: dtd.declarations.length,
      bounds: dtd.bounds.length,
      hasOutside,
      ignoring,
    };
    if (depth === 0) this.#inSubset = now;
    // If the item is in an internal entity, the whole reference is dropped. A copy of the document would otherwise
    // repeat the error.
    const back = frame.external ? now : this.#inSubset;
    const fault = this.guard.attempt(read);
    if (fault === null) return;
    reader.unwind(back.depth);
    run.warnOfRepair(fault, "the declaration is left out");
    for (const item of dtd.declarations.splice(back.declarations)) forget(dtd, item);
    dtd.bounds.length = back.bounds;
    Object.assign(dtd, { hasOutside: back.hasOutside, ignoring: back.ignoring });
    reader.sections = back.sections;
    // If the declaration started in an entity that has since ended, look for its end from the reader's current
    // position.
    const start =
      reader.depth === back.depth && (reader.frame === frame || !frame.external)
        ? back.pos
        : reader.frame.pos;
    reader.frame.pos = Math.min(reader.frame.text.length, itemEnd(reader.frame.text, start));
    if (reader.depth === 0) this.#gaps.push([start, reader.frame.pos]);
  }

  mendSubset(subset: string, start: number, source: string): string {
    const { run } = this.guard;
    // The reader's text has one character for each CR LF of the source.
    let index = 0;
    let inSource = 0;
    const offsetOf = (target: number): number => {
      for (; index < target; index++) inSource += source.startsWith("\r\n", inSource) ? 2 : 1;
      return run.offset - source.length + inSource;
    };
    let mended = "";
    let from = 0;
    for (const [first, last] of this.#gaps.splice(0)) {
      mended += subset.slice(from, first - start);
      from = last - start;
      run.tap?.replace(offsetOf(first), offsetOf(last), "");
    }
    return mended + subset.slice(from);
  }
}
