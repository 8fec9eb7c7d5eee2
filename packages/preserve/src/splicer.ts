import type { Output, OutputOptions } from "@xmlpipe/emitter";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { Copier } from "./copier";
import { Rewriter } from "./rewriter";
import type { Source } from "./source";
import type { TagPart } from "./tag-parts";
import { readTag } from "./tag-text";
import { isTagPart, Kind, type Token } from "./token";

const { SELF_CLOSING } = ReceiverOptions;

/** Joins what the copier and the rewriter write, so that each finds the output in the state that it expects. */
export class Splicer {
  readonly copier: Copier;
  readonly rewriter: Rewriter;
  /** For each open element: the serial of the start tag that was written for it, or -1, and its name code. */
  readonly tags: number[] = [];
  readonly nameCodes: number[] = [];
  /** The end of the last start tag, while it is not known whether the element stays empty. With true the copier has it. */
  tagEnd: string | boolean = false;
  /** Whether the output is in the middle of a copied CDATA section. */
  inCdata = false;
  keepsDoctype = false;

  constructor(
    private readonly source: Source,
    readonly output: Output,
    options: OutputOptions,
  ) {
    this.copier = new Copier(source, output);
    this.rewriter = new Rewriter(output, { ...options, newlines: false });
  }

  endElement(): void {
    const { copier, output, rewriter } = this;
    const { tape } = this.source;
    const serial = this.tags.pop() ?? -1;
    const nameCode = this.nameCodes.pop() ?? 0;
    const start = tape.at(serial);
    const end = start && tape.at(start.partner);
    const isRoot = this.tags.length === 0;
    if (this.tagEnd !== false) return this.endEmptyElement(end, isRoot);
    if (start === undefined || end === undefined || end.start === end.end) return this.anew(end).endElement();
    this.beforeCopy();
    // The root's end waits for `close`, so that the output of a failed run is never a whole document.
    if (isRoot) copier.finish();
    if (isRoot) output.hold();
    if (start.code === nameCode) copier.copy(end, end);
    else {
      copier.interrupt(end.serial + 1);
      copier.raw(
        `</${rewriter.getPipelineConfiguration().getNamePool().getDisplayName(nameCode)}${readTag(tape.slice(end.start, end.end)).end}`,
      );
    }
    rewriter.keepEndTag();
  }

  /** Whether the output has the DOCTYPE that the input's references and defaults rely on. */
  get hasSameDtd(): boolean {
    return this.keepsDoctype || this.source.doctype === null;
  }

  partsOf(tag: Token): Token[] {
    const parts = [];
    for (
      let token = this.source.tape.at(tag.serial + 1);
      token !== undefined && isTagPart(token);
      token = this.source.tape.at(token.serial + 1)
    ) {
      parts.push(token);
    }
    return parts;
  }

  writeNewTag(nameCode: number, locationId: number, parts: readonly TagPart[]): void {
    const rewriter = this.anew(undefined);
    rewriter.startElement(nameCode, -1, locationId);
    for (const part of parts) {
      if (part.kind === Kind.Namespace) rewriter.namespace(part.code, part.properties);
      else rewriter.attribute(part.code, -1, part.value, part.ownLocation, part.properties);
    }
    rewriter.startContent();
    this.tags.push(-1);
    this.nameCodes.push(nameCode);
  }

  rewriteTag(token: Token, nameCode: number, newParts: readonly TagPart[]): void {
    const { copier } = this;
    const parts = this.partsOf(token);
    const rewriter = this.anew(parts.at(-1) ?? token, token);
    rewriter.settle();
    // Only the DTD gives one name's values another meaning than another's.
    const isStale = (isRenamed: boolean): boolean =>
      !this.hasSameDtd ||
      token.isRepaired ||
      (this.source.doctype !== null && (isRenamed || token.code !== nameCode));
    const tag = { text: this.source.tape.mended(token.start, token.end), parts, isStale };
    const end = rewriter.rewriteStartTag(nameCode, newParts, tag, (text) => copier.raw(text));
    if (end.endsWith("/>")) this.tagEnd = end;
    else copier.raw(end);
    this.tags.push(token.serial);
    this.nameCodes.push(nameCode);
  }

  /** Copies a start tag, whose last attribute is `last`, and whose events are `parts`. */
  copyTag(tag: Token, last: Token, parts: readonly TagPart[]): void {
    this.copyMarkup(tag, last);
    this.rewriter.keepStartTag(tag.code, parts);
    this.tags.push(tag.serial);
    this.nameCodes.push(tag.code);
  }

  private takeTagEnd(): string {
    const { tagEnd } = this;
    this.tagEnd = false;
    return typeof tagEnd === "string" ? tagEnd : this.copier.takeTagEnd();
  }

  private endEmptyElement(end: Token | undefined, isRoot: boolean): void {
    const { copier } = this;
    if (this.tagEnd === true && !isRoot && end !== undefined) copier.copy(end, end);
    else {
      const tagEnd = this.takeTagEnd();
      if (isRoot) this.output.hold();
      copier.raw(tagEnd);
      copier.interrupt(end && end.serial + 1);
    }
    this.tagEnd = false;
    this.rewriter.keepEndTag();
  }

  copyMarkup(first: Token, last: Token): void {
    const { copier } = this;
    if (!copier.follows(first)) this.copyGaps(first.serial);
    this.beforeCopy();
    this.tagEnd = first.kind === Kind.Start && (first.properties & SELF_CLOSING) !== 0;
    if (this.tagEnd) copier.copyEmptyTag(first, last);
    else copier.copy(first, last);
  }

  /** No event stands for a gap. So one that follows the output is copied, and so is one just before `serial`. */
  copyGaps(serial: number): void {
    const { copier } = this;
    for (const isNext of [true, false]) {
      const gap = this.source.tape.at(isNext ? copier.cursor : serial - 1);
      if (
        gap?.kind !== Kind.Gap ||
        gap.inEntity ||
        gap.serial < copier.cursor ||
        gap.serial >= serial ||
        this.tags.length > 0
      ) {
        continue;
      }
      this.beforeCopy();
      copier.copyText(gap, gap, true);
    }
  }

  /** Ends whatever is open, since something copied comes next. */
  beforeCopy(): void {
    if (this.tagEnd !== false || this.inCdata) this.anew(undefined);
    this.rewriter.settle();
  }

  /** The rewriter, ready to write something new, which stands in for the tokens from `first` to `last` if there are any. */
  anew(last: Token | undefined, first = last): Rewriter {
    const { copier, output, rewriter } = this;
    if (this.tagEnd !== false) {
      this.takeTagEnd();
      output.ascii(">");
    } else if (!this.inCdata) this.copyGaps(first?.serial ?? copier.cursor + 1);
    copier.interrupt(last && last.serial + 1);
    if (this.inCdata) output.ascii("]]>");
    this.inCdata = false;
    rewriter.useLineEnd(this.source.lineEnd);
    return rewriter;
  }

  writeText(text: string, locationId: number, properties: number): void {
    const rewriter = this.anew(undefined);
    this.copier.keepLineEndsApart(text.startsWith("\n") ? this.source.lineEnd : text);
    rewriter.characters(text, locationId, properties);
  }
}
