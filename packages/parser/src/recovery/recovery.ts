import type { DtdReader } from "../dtd/reader";
import type { PushParser } from "../push/push-parser";
import type { DecodedInput, Fault, RecoveryHooks } from "../run/hooks";
import type { Run } from "../run/run";
import { Byte } from "../scanner/bytes";
import { scanContent } from "../scanner/content";
import type { Cursor } from "../scanner/cursor";
import type { Name } from "../tags/names";
import { CharacterRepairer } from "./characters";
import { ContentRepairer } from "./content";
import { nextDocument } from "./documents";
import { DtdRepairer } from "./dtd";
import { FaultCatcher } from "./fault-catcher";
import { Nesting } from "./nesting";
import { locateTagParts } from "./start-tag";

/** The fault that sends a tag to the lenient reader. It is reported only if the `<` turns out not to start a tag. */
const NO_TAG = { code: "bad-markup", reason: "this < starts no tag", remedies: [] };

/**
 * Runs the strict scanner. At each token where that fails, repairs the token or starts the next document, and resumes.
 */
export class Recovery implements RecoveryHooks {
  parser!: PushParser;
  readonly #catcher: FaultCatcher;
  readonly #content: ContentRepairer;
  readonly #dtd: DtdRepairer;
  readonly #nesting: Nesting;

  constructor(private readonly run: Run) {
    this.#catcher = new FaultCatcher(run);
    this.#nesting = new Nesting(run);
    this.#content = new ContentRepairer(this.#catcher, this.#nesting, () => this.parser.input);
    this.#dtd = new DtdRepairer(this.#catcher);
  }

  interrupt(fault: Fault): void {
    this.#catcher.interrupt(fault);
  }

  attempt(step: () => unknown): Fault | null {
    return this.#catcher.attempt(step);
  }

  scan(cursor: Cursor): void {
    while (this.#content.resume(cursor)) {
      const { pos, shift, line, lineStart } = cursor;
      const fault = this.#catcher.attempt(() => scanContent(cursor));
      if (fault === null) return;
      // A second root is only noticed once its tag has been read.
      const start =
        fault.code === "multiple-roots" ? cursor.bytes.lastIndexOf(Byte.Less, cursor.pos - 1) : cursor.pos;
      // The scanner's line count is that of the place where it failed, so count again up to the start of the token.
      Object.assign(cursor, { pos: start, shift, line, lineStart });
      for (let at = pos; at < start;) at = Math.max(at + 1, cursor.skipUnusual(at));
      const startsDocument = fault.startsDocument === true || this.#isNextRoot(cursor);
      const canContinue = startsDocument
        ? nextDocument(cursor, this.parser)
        : this.#content.repair(cursor, fault);
      if (!canContinue) return;
    }
  }

  /** Whether the malformed token is the root start tag of the next document. */
  #isNextRoot(cursor: Cursor): boolean {
    const { depth, sawRoot } = cursor.elements;
    if (depth > 0 || !sawRoot || this.run.fragment || this.run.options.multipleDocuments !== true) {
      return false;
    }
    if (cursor.bytes[cursor.pos] !== Byte.Less || this.#content.isKnownText(cursor)) return false;
    const tag = locateTagParts(cursor);
    return tag !== "wait" && tag.attributes !== null;
  }

  beforeTag(name: Name, where: number): void {
    // Only the lenient tag reader applies `neverNested` and `alwaysEmpty`, so send the tag there.
    if (this.#nesting.hasRuleFor(name)) this.#catcher.interrupt({ ...NO_TAG, where });
  }

  noteElement(name: Name, depth: number): void {
    this.#nesting.noteElement(name, depth);
  }

  readDtdItem(reader: DtdReader, read: () => void): void {
    this.#dtd.readItem(reader, read);
  }

  repairSubset(subset: string, start: number, source: string): string {
    return this.#dtd.repairSubset(subset, start, source);
  }

  filterFor(input: DecodedInput): CharacterRepairer | null {
    return this.run.recovers ? new CharacterRepairer(this.run, input) : null;
  }
}
