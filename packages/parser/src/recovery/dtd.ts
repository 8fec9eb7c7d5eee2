import type { Declaration } from "@xmlpipe/receiver";
import type { DtdReader } from "../dtd/reader";
import type { Dtd } from "../run/model";
import type { FaultCatcher } from "./fault-catcher";

/** The state of the reader and the DTD before an item, to roll back to. */
interface Checkpoint {
  readonly depth: number;
  readonly pos: number;
  readonly sections: number;
  readonly declarations: number;
  readonly bounds: number;
  readonly hasExternalMarkup: boolean;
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
export class DtdRepairer {
  /** The checkpoint before the latest item that stands directly in the internal subset, not in an entity. */
  #inSubset!: Checkpoint;
  /** The ranges of the DOCTYPE's text that were left out. */
  readonly #gaps: [start: number, end: number][] = [];

  constructor(private readonly catcher: FaultCatcher) {}

  readItem(reader: DtdReader, read: () => void): void {
    const { depth, dtd, frame, run, sections } = reader;
    const { hasExternalMarkup, ignoring } = dtd;
    const checkpoint = {
      depth,
      pos: frame.pos,
      sections,
      declarations: dtd.declarations.length,
      bounds: dtd.bounds.length,
      hasExternalMarkup,
      ignoring,
    };
    if (depth === 0) this.#inSubset = checkpoint;
    // If the item is in an internal entity, the whole reference is dropped. A copy of the document would otherwise
    // repeat the error.
    const rollback = frame.external ? checkpoint : this.#inSubset;
    const fault = this.catcher.attempt(read);
    if (fault === null) return;
    reader.unwind(rollback.depth);
    run.warnOfRepair(fault, "the declaration is left out");
    for (const item of dtd.declarations.splice(rollback.declarations)) forget(dtd, item);
    dtd.bounds.length = rollback.bounds;
    Object.assign(dtd, { hasExternalMarkup: rollback.hasExternalMarkup, ignoring: rollback.ignoring });
    reader.sections = rollback.sections;
    // If the declaration started in an entity that has since ended, look for its end from the reader's current
    // position.
    const start =
      reader.depth === rollback.depth && (reader.frame === frame || !frame.external)
        ? rollback.pos
        : reader.frame.pos;
    reader.frame.pos = Math.min(reader.frame.text.length, itemEnd(reader.frame.text, start));
    if (reader.depth === 0) this.#gaps.push([start, reader.frame.pos]);
  }

  repairSubset(subset: string, start: number, source: string): string {
    const { run } = this.catcher;
    // The reader's text has one character for each CR LF of the source.
    let index = 0;
    let inSource = 0;
    const offsetOf = (target: number): number => {
      for (; index < target; index++) inSource += source.startsWith("\r\n", inSource) ? 2 : 1;
      return run.offset - source.length + inSource;
    };
    let repaired = "";
    let from = 0;
    for (const [first, last] of this.#gaps.splice(0)) {
      repaired += subset.slice(from, first - start);
      from = last - start;
      run.tap?.replace(offsetOf(first), offsetOf(last), "");
    }
    return repaired + subset.slice(from);
  }
}
