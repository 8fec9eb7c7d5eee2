import type { DocumentType, LocationProvider, PipelineConfiguration } from "@xmlpipe/receiver";
import type { HeldRange, SourceTap } from "@xmlpipe/receiver/internal";
import type { Spellings } from "./spellings";
import { type Range, Tape } from "./tape";
import { Token } from "./token";

/** What the recorder tells the emitter of the input. */
export class Source {
  tape!: Tape;
  /** The last token that is no part of a tag. */
  latest = new Token();
  prolog: Parameters<SourceTap["begin"]>[0] = { encoding: null, marked: false, declaration: "" };
  /** The serials of the current document's XML declaration, and of the gap at its end. */
  prologAt = 0;
  epilogAt = -1;

  /** Whether there has been a reference to an entity. */
  hasEntities = false;
  doctype: DocumentType | null = null;
  spellings: Spellings | null = null;
  /** The file's first line end, once there has been one. */
  lineEnd = "\n";
  /** Called before the tape lets anything go. It gives the tokens that the emitter still needs. */
  beforeEviction: () => Range | null = () => null;
  private lineEndIs: "unknown" | "begun" | "known" = "unknown";
  private locations!: LocationProvider;

  /** Starts the run. */
  start(pipe: PipelineConfiguration, holders: readonly (() => HeldRange)[]): void {
    this.locations = pipe.getLocationProvider();
    // A record's text is longer than what the limit counts of it.
    const mostHeld = 4 * Math.max(pipe.getLimits().maxRecordLength, 2 ** 22);
    this.tape = new Tape(this.locations, mostHeld, () =>
      [this.beforeEviction(), ...holders.map((holder) => this.serialsOf(holder()))].filter(
        (range) => range !== null,
      ),
    );
  }

  /** Whether a location is in an external entity. */
  isInOtherFile(locationId: number): boolean {
    return this.locations.getSystemId(locationId) !== this.locations.getSystemId(0);
  }

  /** Looks for the first line end in the next text. */
  noteLineEnd(text: string): void {
    if (this.lineEndIs === "known" || text === "") return;
    const searched = this.lineEndIs === "begun" ? `\r${text}` : text;
    const match = /\r\n?|\n/.exec(searched);
    if (match === null) return;
    [this.lineEnd] = match;
    this.lineEndIs = match[0] === "\r" && match.index === searched.length - 1 ? "begun" : "known";
  }

  private serialsOf(range: HeldRange): Range | null {
    if (range === null) return null;
    const serialOf = (location: number): number | undefined =>
      location === 0 || this.isInOtherFile(location) ? undefined : this.tape.from(location)?.serial;
    // What directly follows the last held event, such as its end tag, may be held too.
    return [serialOf(range[0]) ?? 0, (serialOf(range[1]) ?? Infinity) + 1000];
  }
}
