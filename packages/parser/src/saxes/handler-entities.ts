import { shorten } from "@xmlpipe/core";
import { lookUpEntity } from "../entities/entities";
import type { Run } from "../run/run";
import { MARKER } from "./driver";

const PREDEFINED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const CHARACTER = /^#(\d+|x[\da-fA-F]+)$/;
const MAX_DEPTH = 100;
/** The most characters that one reference may expand to. */
const MAX_REFERENCE_LENGTH = 2 ** 23;

/**
 * Expands entities for the user's saxes handlers. It loads no files and reports no errors; the expansion for the
 * receiver does that. Since that expansion may run later, this class needs limits of its own.
 */
export class HandlerEntities {
  /** How many characters the references in the current text or value have expanded to. */
  private length = 0;
  private warned = false;

  constructor(private readonly run: Run) {}

  /** Starts another text or value. */
  reset(): void {
    this.length = 0;
  }

  /** The text of an entity, or `MARKER` if the entity has markup, is unread or is too long. */
  textOf(name: string, inAttribute: boolean): string {
    const limit = Math.min(this.length + MAX_REFERENCE_LENGTH, this.run.limits.maxTokenLength);
    return this.expand(name, inAttribute, limit, 0) ?? MARKER;
  }

  /** Warns, once in a run, that a handler gets `MARKER` in place of an entity's content. */
  warnOfMarker(name: string, location: number): void {
    if (this.warned) return;
    this.warned = true;
    const reason = `saxes' own handlers get U+FFFF for &${shorten(name)};, because that entity has markup or was skipped`;
    this.run.warn("saxes-refused", reason, location);
  }

  private expand(name: string, inAttribute: boolean, limit: number, depth: number): string | null {
    const entity = lookUpEntity(this.run, name);
    const text = entity?.text ?? null;
    if (text === null || depth > MAX_DEPTH) return null;
    this.length += text.length;
    if (this.length > limit) return null;
    if (entity?.literal === true) return text;
    if (text.includes("<")) return null;
    let result = "";
    // Every second part is what stands between & and ;.
    const parts = (inAttribute ? text.replace(/[\t\n\r]/g, " ") : text).split(/&([^&;]*);/);
    for (const [i, part] of parts.entries()) {
      const piece =
        i % 2 === 0 ? part : (characterFor(part) ?? this.expand(part, inAttribute, limit, depth + 1));
      if (piece === null) return null;
      result += piece;
    }
    return result;
  }
}

function characterFor(body: string): string | undefined {
  const code = CHARACTER.test(body) ? Number(`0${body.slice(1)}`) : NaN;
  return code <= 0x10ffff ? String.fromCodePoint(code) : PREDEFINED.get(body);
}
