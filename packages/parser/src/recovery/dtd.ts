import type { Declaration } from "@xmlpipe/receiver";
import type { DtdReader } from "../dtd/reader";
import type { Dtd } from "../run/model";
import type { Guard } from "./guard";

/** The state of the reading before an item. */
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

/** The index at which to go on after a faulty item. */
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

/** Leaves out the faulty declarations of a DTD, with all that had been read of them. */
export class DtdMender {
  /** Before the last item of the internal subset itself. */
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
    // A copy would refer to a faulty entity again, so there it is the reference that is left out.
    const back = frame.external ? now : this.#inSubset;
    const fault = this.guard.attempt(read);
    if (fault === null) return;
    reader.unwind(back.depth);
    run.warnOfRepair(fault, "the declaration is left out");
    for (const item of dtd.declarations.splice(back.declarations)) forget(dtd, item);
    dtd.bounds.length = back.bounds;
    Object.assign(dtd, { hasOutside: back.hasOutside, ignoring: back.ignoring });
    reader.sections = back.sections;
    // A declaration that started in an entity that has ended goes on where the reader now is.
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
    let [index, inSource] = [0, 0];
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
