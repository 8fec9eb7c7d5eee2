// `format --indent auto`: the unit of indentation that a file uses.
import { XmlError } from "@xmlpipe/core";
import { extendGap, indentUnitBetween, trailingIndentOf } from "@xmlpipe/filters";
import { createParser } from "@xmlpipe/parser";
import { BaseReceiver, Configuration } from "@xmlpipe/receiver";
import type { Input } from "./input";

/** How much of a file is read to find its unit. */
const SAMPLE_BYTES = 2 ** 18;

/** Counts what the indentation of each element adds to its parent's. */
class UnitCounter extends BaseReceiver {
  readonly counts = new Map<string, number>();
  private readonly indents: (string | null)[] = [];
  private gap = "";

  override startElement(): void {
    const { counts, indents } = this;
    const indent = indents.length === 0 ? "" : trailingIndentOf(this.gap);
    const unit = indentUnitBetween(indents.at(-1) ?? null, indent);
    if (unit !== null && unit !== "") counts.set(unit, (counts.get(unit) ?? 0) + 1);
    indents.push(indent);
    this.gap = "";
  }

  override characters(text: string): void {
    this.gap = extendGap(this.gap, text);
  }

  override endElement(): void {
    this.indents.pop();
    this.gap = "";
  }
}

/** The most frequent unit in the start of a document; undefined if no line is indented. */
function unitIn(start: Uint8Array, { options }: Input): string | undefined {
  const counter = new UnitCounter();
  try {
    createParser(counter, {
      ...options,
      configuration: new Configuration(),
      onWarning: () => undefined,
    }).write(start);
  } catch (error) {
    // The job itself reads this again, and reports the error.
    if (!(error instanceof XmlError)) throw error;
  }
  return [...counter.counts].sort(([, a], [, b]) => b - a).at(0)?.[0];
}

/** Reads the start of an input. Returns its unit, and the whole input again. */
export async function withOwnUnit(
  input: Input,
): Promise<[unit: string | undefined, source: Input["source"]]> {
  const chunks = input.source[Symbol.asyncIterator]();
  const read: Uint8Array[] = [];
  let length = 0;
  while (length < SAMPLE_BYTES) {
    const next = await chunks.next();
    if (next.done === true) break;
    // A source may use its buffer again.
    read.push(Buffer.from(next.value));
    length += next.value.length;
  }
  async function* whole(): AsyncIterable<Uint8Array> {
    try {
      yield* read;
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await chunks.return?.();
    }
  }
  return [unitIn(Buffer.concat(read).subarray(0, SAMPLE_BYTES), input), whole()];
}
