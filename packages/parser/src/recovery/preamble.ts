import { startsWithDeclaration } from "../encoding/declaration";
import type { DecodedInput, TextFilter } from "../run/hooks";
import { LATE_DECLARATION } from "../run/instructions";
import type { Run } from "../run/run";

/** How far to look for the declaration. A later one is left to `readLateDeclaration`. */
const MAX_PREAMBLE_LENGTH = 4096;

/** Drops text before the XML declaration, so that the document starts with the declared version and encoding. */
export class Preamble implements TextFilter {
  private held: string | null;

  constructor(
    private readonly run: Run,
    private readonly input: DecodedInput,
  ) {
    this.held = input.entity === 0 && !run.fragment ? "" : null;
  }

  write(text: string): void {
    if (this.held === null) return this.input.take(text);
    this.held += text;
    const { held } = this;
    const at = held.slice(0, MAX_PREAMBLE_LENGTH).indexOf("<");
    // Wait until there is enough text to tell.
    if (at < 0 && held.length < MAX_PREAMBLE_LENGTH) return;
    const isDeclared = at < 0 ? false : startsWithDeclaration(held.slice(at, at + 6));
    if (isDeclared === null) return;
    // JSON stays an error.
    if (isDeclared && at > 0 && !/^\s*[[{]/.test(held)) this.#leaveOut(held, at);
    this.flush();
  }

  flush(): void {
    const { held } = this;
    this.held = null;
    if (held !== null) this.input.take(held);
  }

  #leaveOut(text: string, end: number): void {
    const { run } = this;
    const first = text.search(/[^ \t\r\n]/);
    const [code, reason] =
      first === end
        ? ["bad-declaration", LATE_DECLARATION]
        : ["text-outside-root", "there is text before the XML declaration"];
    const where = run.locationAfter(run.locations.pack(0, 1, 1), text.slice(0, first));
    run.warnOfRepair({ code, reason, where, remedies: [] }, "everything before the declaration is left out", {
      text,
      line: 1,
      column: 1,
    });
    this.input.skipPreamble(text.slice(0, end));
    this.held = text.slice(end);
  }
}
