import type { XmlError } from "@xmlpipe/core";
import { colourMessage, wantsColour } from "./colour";
import { messageOf } from "./failures";
import type { Streams } from "./terminal";

const SHOWN_OF_EACH_CODE = 5;

/** Prints the first few warnings of each code, and counts the rest. */
export class Warnings {
  total = 0;
  /** Whether to print every warning. `check --recover` sets this, to list every repair. */
  showsAll = false;
  private readonly counts = new Map<string, number>();

  constructor(private readonly stderr: Streams["stderr"]) {}

  readonly add = (warning: XmlError): void => {
    const count = (this.counts.get(warning.code) ?? 0) + 1;
    this.counts.set(warning.code, count);
    this.total++;
    if (count > SHOWN_OF_EACH_CODE && !this.showsAll) return;
    const hasPlace = warning.systemId !== null || warning.line > 0;
    const message = `${hasPlace ? "" : "xmlpipe: "}${messageOf(warning, "warning: ")}\n`;
    this.stderr.write(wantsColour(this.stderr) ? colourMessage(message, "warning") : message);
  };

  /** Prints how many warnings of each code were not shown. */
  summarize(): void {
    for (const [code, count] of this.counts) {
      const more = count - SHOWN_OF_EACH_CODE;
      if (more > 0 && !this.showsAll) {
        this.stderr.write(`xmlpipe: warning: ${more} more of the kind ${code}, ${count} in all\n`);
      }
    }
  }
}
