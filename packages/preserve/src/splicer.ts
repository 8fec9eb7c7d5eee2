import { isWhitespace } from "@xmlpipe/core";
import { type DocumentType, type ElementText, IS_PART, ReceiverOptions } from "@xmlpipe/receiver";
import type { Output, OutputOptions } from "@xmlpipe/serializer";
import { Copier } from "./copier";
import type { Habits } from "./habits";
import { PrologWriter } from "./prolog";
import { Rewriter } from "./rewriter";
import type { InputDocument, Source } from "./source";
import type { TagPart } from "./tag-parts";
import { readTag } from "./tag-text";
import { isTagPart, Kind, type Token } from "./token";

const { CDATA_CONTINUES, DISABLE_ESCAPING, SELF_CLOSING, USE_CDATA, XML_1_1 } = ReceiverOptions;

/** Switches between the copier and the rewriter, so that each finds the output in the state that it expects. */
export class Splicer {
  readonly copier: Copier;
  readonly rewriter: Rewriter;
  /** False if a stage has changed the XML version, under which the old text could mean something else. */
  mayCopy = true;
  /** Whether the output is in the middle of a copied CDATA section. */
  inCdata = false;
  /** For each open element: the serial of its start tag's token (-1 for a new tag), and its name code. */
  private readonly tags: number[] = [];
  private readonly nameCodes: number[] = [];
  /**
   * The unwritten `/>` of the last start tag, while it is not known whether the element stays empty. True means that
   * the copier holds that text, and false that there is none.
   */
  private tagEnd: string | boolean = false;
  /** What is written in place of `tagEnd` if content follows. */
  private openEnd = ">";
  /** By depth, for the open elements that are from another document: the spellings of their texts, last first. */
  private readonly foreign: (Map<string, string[]> | undefined)[] = [];
  /** The document that is being written, and whether its DOCTYPE has been copied. */
  private document: InputDocument | null = null;
  private keepsDoctype = false;
  private isPart = false;
  private readonly prolog: PrologWriter;

  constructor(
    private readonly source: Source,
    private readonly habits: Habits,
    private readonly output: Output,
    options: OutputOptions,
  ) {
    this.copier = new Copier(source, output);
    this.rewriter = new Rewriter(output, { ...options, newlines: false });
    this.prolog = new PrologWriter(source, output, options);
  }

  startDocument(properties: number): void {
    const { copier, source } = this;
    const document = (this.document = source.documentFor(properties));
    copier.interrupt(document.prologAt + 1);
    this.mayCopy = ((properties ^ document.properties) & XML_1_1) === 0;
    this.keepsDoctype = false;
    this.isPart = (properties & IS_PART) !== 0;
    this.rewriter.begin(properties);
    const hasNoDeclaration = this.prolog.write(document, properties & ~IS_PART);
    copier.resume(
      source.tape.at(copier.cursor)?.start ?? source.tape.at(document.prologAt)?.end ?? 0,
      hasNoDeclaration,
    );
  }

  /** `token` is the DOCTYPE token at the event's location, if there is one. */
  documentType(doctype: DocumentType, locationId: number, token: Token | undefined): void {
    if (token === undefined || doctype !== this.document?.doctype) {
      return this.switchToRewriter(token).documentType(doctype, locationId);
    }
    this.copyMarkup(token, token);
    this.rewriter.keepDoctype(doctype);
    this.keepsDoctype = true;
  }

  /**
   * Copies the white space at the end of the document. If the document is only a part of the input (`IS_PART`), that
   * white space may not have been read yet, so it is copied at `close`.
   */
  endDocument(atClose: boolean): void {
    const last = this.source.tape.at(this.document?.epilogAt ?? -1);
    if (last !== undefined && (atClose || !this.isPart)) this.copyGaps(last.serial + 1);
  }

  /**
   * Whether an entity reference may be copied in place of its events. At the top of a part (`IS_PART`) it may not, as
   * the part can end before the end of the reference is known.
   */
  get mayCopyReferences(): boolean {
    return this.hasSameDtd && !(this.isPart && this.tags.at(-1) === -1);
  }

  /** Gives the element that has just started a new end tag, as its own may not have been read by the time it ends. */
  forgetEndTag(): void {
    this.tags[this.tags.length - 1] = -1;
  }

  /** Whether the output ends, inside the root, with a copy of all that has been read. */
  get isUpToDate(): boolean {
    return (
      this.copier.endsBefore(this.source.tape.length) &&
      this.tagEnd === false &&
      this.tags.length > 0 &&
      this.hasSameDtd &&
      this.mayCopy
    );
  }

  endElement(): void {
    const { copier, output, rewriter } = this;
    const { tape } = this.source;
    const serial = this.tags.pop() ?? -1;
    if (this.foreign.length > this.tags.length) this.foreign.pop();
    const nameCode = this.nameCodes.pop() ?? 0;
    const start = tape.at(serial);
    const end = start && tape.at(start.endSerial);
    const isRoot = this.tags.length === 0;
    if (this.tagEnd !== false) return this.endEmptyElement(end, isRoot);
    if (start === undefined || end === undefined || end.start === end.end) {
      return this.switchToRewriter(end, end, true).endElement();
    }
    this.beforeCopy();
    // The root's end waits for `close`, so that the output of a failed run is never a whole document.
    if (isRoot) {
      copier.finish();
      output.hold();
    }
    if (start.code === nameCode) copier.copy(end, end);
    else {
      copier.interrupt(end.serial + 1);
      const name = rewriter.names.getDisplayName(nameCode);
      const oldTag = readTag(tape.slice(end.start, end.end));
      copier.raw(`</${name}${oldTag.end}`);
    }
    rewriter.keepEndTag();
  }

  /** Whether the output has the DOCTYPE that the input's references and defaults rely on. */
  get hasSameDtd(): boolean {
    return this.keepsDoctype || !this.document?.doctype;
  }

  private partsOf(tag: Token): Token[] {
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

  /** Writes a tag that is not on the tape. `own` is its element's text in another document. */
  writeNewTag(
    nameCode: number,
    locationId: number,
    parts: readonly TagPart[],
    properties = 0,
    own?: ElementText,
  ): void {
    const { tape } = this.source;
    const rewriter = this.switchToRewriter(undefined);
    const place = this.habits.placeFor(nameCode, rewriter.names, tape.at(this.copier.cursor - 1)?.end ?? 0);
    const { end, emptyEnd } = rewriter.writeNewTag(place, locationId, properties, parts, own);
    this.openEnd = end;
    this.tagEnd = emptyEnd;
    if (own !== undefined && own.texts.size > 0) {
      this.foreign[this.tags.length] = new Map(
        [...own.texts].map(([text, list]) => [text, [...list].reverse()]),
      );
    }
    this.tags.push(-1);
    this.nameCodes.push(nameCode);
  }

  /** Writes a tag of the input that has changed. `shift` moves its further lines. */
  rewriteTag(
    token: Token,
    nameCode: number,
    newParts: readonly TagPart[],
    shift = (space: string): string => space,
  ): void {
    const { copier } = this;
    const parts = this.partsOf(token);
    const rewriter = this.switchToRewriter(parts.at(-1) ?? token, token);
    rewriter.closeOpenMarkup();
    // Only the DTD gives one name's values another meaning than another's.
    const isStale = (isRenamed: boolean): boolean =>
      !this.hasSameDtd || token.isRepaired || (this.keepsDoctype && (isRenamed || token.code !== nameCode));
    const text = this.source.tape.repairedSlice(token.start, token.end);
    const tag = { text, location: token.location, parts, isStale, shift };
    const place = this.habits.placeFor(nameCode, rewriter.names, token.start);
    const end = rewriter.rewriteStartTag(nameCode, newParts, tag, place, (part) => copier.raw(part));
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
    this.openEnd = ">";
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

  /**
   * Copies white space outside the root element, which has no event: a gap at the cursor, and a gap just before
   * `serial`.
   */
  private copyGaps(serial: number): void {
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
  private beforeCopy(): void {
    if (this.tagEnd !== false || this.inCdata) this.switchToRewriter(undefined);
    this.rewriter.closeOpenMarkup();
  }

  /**
   * Ends what has been copied, and returns the rewriter. Its output replaces the tokens from `first` to `last`, if
   * given. With `isEndTag`, the white space that follows the root in the input is not copied yet.
   */
  switchToRewriter(last: Token | undefined, first = last, isEndTag = false): Rewriter {
    const { copier, output, rewriter } = this;
    if (this.tagEnd !== false) {
      const { openEnd } = this;
      this.takeTagEnd();
      output.ascii(openEnd);
    } else if (!this.inCdata && !isEndTag) this.copyGaps(first?.serial ?? copier.cursor + 1);
    copier.interrupt(last && last.serial + 1);
    if (this.inCdata) output.ascii("]]>");
    this.inCdata = false;
    rewriter.useLineEnd(this.source.lineEnd);
    return rewriter;
  }

  /** Copies a stretch of text or an entity's content. Returns false, and copies nothing, if that could form `]]>`. */
  copyText(first: Token, last: Token, isWholeRun: boolean): boolean {
    const { copier } = this;
    const follows = copier.follows(first);
    if (!follows || this.tagEnd !== false) this.beforeCopy();
    if (!follows) {
      copier.write();
      // Two texts could form ]]> once the node between them has been removed.
      const start = this.source.tape.slice(first.start, Math.min(last.end, first.start + 2));
      if (this.rewriter.couldEndCdata(start)) return false;
    }
    copier.copyText(first, last, isWholeRun);
    this.inCdata = last.kind === Kind.Text && (last.properties & CDATA_CONTINUES) !== 0;
    return true;
  }

  /**
   * Writes a token's event through the rewriter. A start tag is written with its attributes and namespace declarations.
   */
  rewrite(token: Token): void {
    const { kind, location, value } = token;
    if (kind === Kind.Text) return this.rewriteText(token, value.length);
    if (kind === Kind.Start) return this.writeNewTag(token.code, location, this.partsOf(token));
    if (kind === Kind.End) return this.endElement();
    if (isTagPart(token)) return;
    const rewriter = this.switchToRewriter(undefined);
    if (kind === Kind.Comment) rewriter.comment(value, location);
    if (kind === Kind.Instruction) rewriter.processingInstruction(token.target, value, location);
    if (kind === Kind.Skipped) rewriter.skippedEntity(value, location);
  }

  /**
   * Writes the first `length` characters of a token's text. White space keeps its own line ends, which may differ from
   * the file's first line end.
   */
  rewriteText({ value, start, end, location, properties, inEntity }: Token, length: number): void {
    const isPlain = !inEntity && (properties & USE_CDATA) === 0 && isWhitespace(value);
    const written = isPlain ? this.source.tape.slice(start, end) : "";
    if (!isPlain || written.replace(/\r\n?/g, "\n") !== value) {
      return this.writeText(value.slice(0, length), location, properties);
    }
    this.switchToRewriter(undefined).closeOpenMarkup();
    this.copier.keepLineEndsApart(written);
    this.copier.raw((written.match(/\r\n|./gs) ?? []).slice(0, length).join(""));
  }

  writeText(text: string, locationId: number, properties: number): void {
    const rewriter = this.switchToRewriter(undefined);
    this.copier.keepLineEndsApart(text.startsWith("\n") ? this.source.lineEnd : text);
    const isPlain = (properties & (USE_CDATA | DISABLE_ESCAPING)) === 0;
    const written = isPlain ? this.foreign[this.tags.length - 1]?.get(text)?.pop() : undefined;
    if (written === undefined || !rewriter.tryWriteAs(written, text)) {
      rewriter.characters(text, locationId, properties);
    }
  }
}
