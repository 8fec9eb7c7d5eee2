import { PendingTag } from "@xmlpipe/buffers";
import { asText } from "@xmlpipe/core";
import { EditTracker } from "@xmlpipe/filters";
import {
  BaseReceiver,
  type DocumentType,
  INTERNAL,
  IS_ADDED,
  IS_PART,
  KEEPS_LINE,
  type PipelineConfiguration,
  ReceiverOptions,
  REPLACES,
  SKIP,
  type Subtree,
  WANTS,
} from "@xmlpipe/receiver";
import type { Output, OutputOptions } from "@xmlpipe/serializer";
import { Copier } from "./copier";
import { Finder } from "./finder";
import { Follower } from "./follower";
import { Habits } from "./habits";
import type { Models } from "./models";
import { RemovedLines } from "./removed-lines";
import type { Rewriter } from "./rewriter";
import { Shortcut } from "./shortcut";
import { Source } from "./source";
import { Splicer } from "./splicer";
import { partsOf, type TagPart } from "./tag-parts";
import { isTagPart, Kind, type Token } from "./token";

const { DEFAULTED_ATTRIBUTE, DISABLE_ESCAPING } = ReceiverOptions;

const itself = (token: Token): Token => token;

/**
 * Decides for each event whether it equals a token of the input. If so the copier writes it, and otherwise the
 * rewriter.
 */
export class PreservingEmitter extends BaseReceiver {
  readonly source = new Source(() => {
    const needed = this.follower.beforeEviction();
    this.habits.beforeEviction();
    return needed;
  });
  readonly shortcut = new Shortcut(this.source, (token) => this.catchUp(token));
  private readonly habits: Habits;
  private readonly copier: Copier;
  private readonly rewriter: Rewriter;
  private readonly splicer: Splicer;
  private readonly finder: Finder;
  private readonly follower: Follower;

  /** The start tag in progress. */
  private tag!: PendingTag;
  /** The tracker gets each event after the event is written, because only then has the text before it been copied. */
  private tracker!: EditTracker;
  private removedLines!: RemovedLines;

  constructor(
    private readonly output: Output,
    private readonly options: OutputOptions,
    /** The models of a whole document. A stream has only the tags that came before. */
    models?: Models,
  ) {
    super();
    const { source } = this;
    this.habits = new Habits(source, models);
    this.splicer = new Splicer(source, this.habits, output, options);
    this.copier = this.splicer.copier;
    this.rewriter = this.splicer.rewriter;
    this.finder = new Finder(source, this.splicer, this);
    this.follower = new Follower(source, this.splicer, this.finder);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    this.rewriter.setPipelineConfiguration(pipe);
  }

  override setSystemId(systemId: string | null): void {
    super.setSystemId(systemId);
    this.rewriter.setSystemId(systemId);
  }

  override open(): void {
    this.tag = new PendingTag(this, this.names);
    const { holdingStages, tap } = this.getPipelineConfiguration()[INTERNAL];
    const mixedContent = [...(this.options.mixedContent ?? []), ...(tap?.mixedContent ?? [])];
    this.tracker = new EditTracker(this, { layout: this.options.layout, mixedContent });
    this.removedLines = new RemovedLines(this.output, this.tracker);
    holdingStages.add(this.removedLines);
    this.copier.open(this.removedLines);
    this.rewriter.open();
  }

  flushBuffer(): void {
    this.shortcut.leave();
    this.copier.write();
    this.output.flush();
  }

  flush(): void {
    this.flushBuffer();
    this.rewriter.flush();
  }

  override startDocument(properties: number): void {
    this.shortcut.leave();
    this.splicer.startDocument(properties);
    this.tracker.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.finishPending();
    this.splicer.documentType(doctype, locationId, this.finder.find(Kind.Doctype, locationId));
    this.tracker.documentType(doctype);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.tag.start(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.tag.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.tag.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    const { tag, tracker } = this;
    const hasPassed = this.shortcut.passesStartTag(tag);
    if (!hasPassed) this.writeStartTag();
    tracker.startElement(tag.nameCode, tag.locationId);
    const { length, slots } = tag.attributes;
    let writtenCount = 0;
    for (let i = 0; i < length; i++) {
      tracker.attribute(slots[i].nameCode, slots[i].value);
      if ((slots[i].properties & DEFAULTED_ATTRIBUTE) === 0) writtenCount++;
    }
    if (hasPassed) this.habits.afterStartTag(this.shortcut.passedTag, writtenCount);
  }

  override endElement(): void {
    if (!this.shortcut.passesEndTag()) this.writeEndTag();
    this.habits.afterEndTag();
    this.tracker.endElement();
    this.removedLines.releaseDecided();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (!this.shortcut.passesText(text, locationId, properties)) {
      text = asText(text, "the text");
      this.writeText(text, locationId, properties);
      if ((properties & KEEPS_LINE) !== 0) this.copier.keepLine();
    }
    this.habits.afterText(text);
    this.tracker.characters(text, locationId, properties);
    this.removedLines.releaseDecided();
  }

  override comment(text: string, locationId: number): void {
    if (this.options.comments === false) return;
    if (!this.shortcut.passesComment(text, locationId)) {
      if (!this.tryCopy(Kind.Comment, text, null, locationId)) this.rewriter.comment(text, locationId);
      this.source.consume(Kind.Comment, locationId);
    }
    this.trackMarkup(text);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    if (!this.tryCopy(Kind.Instruction, data, target, locationId)) {
      this.rewriter.processingInstruction(target, data, locationId);
    }
    this.trackMarkup(data);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (!this.tryCopy(Kind.Skipped, name, null, locationId)) this.rewriter.skippedEntity(name, locationId);
    this.habits.afterMarkup();
    this.tracker.skippedEntity(locationId);
  }

  /** Copies the token that `TapeRecorder.stretch` has made. */
  copyStretch(locationId: number, hasText: boolean): void {
    this.copyPassed(this.source.tape.firstAtOrAfter(locationId) as Token);
    this.habits.afterMarkup();
    this.tracker.passElements();
    if (hasText) this.tracker.foundText(locationId);
  }

  [WANTS]({ hasLinesInTag, isHeld }: Subtree): boolean {
    if (this.tracker.depth === 0 && !isHeld) return true;
    // A tag's further lines may have to move with its first.
    return hasLinesInTag || !this.splicer.mayCopy || !this.splicer.hasSameDtd;
  }

  [SKIP](subtree: Subtree): void {
    const end = this.shortcut.passSubtree(subtree.locationId) ?? this.writeSubtree(subtree);
    if (end === null) this.habits.afterMarkup();
    else this.habits.afterSubtree(subtree, end);
    this.tracker.skip(subtree);
    this.removedLines.releaseDecided();
  }

  override endDocument(): void {
    this.finishPending();
    this.splicer.endDocument(false);
    if (this.tracker.depth === 0) this.removedLines.stopWaiting();
  }

  override close(): void {
    this.finishPending();
    this.splicer.endDocument(true);
    this.removedLines.stopWaiting();
    this.splicer.switchToRewriter(undefined).close();
  }

  /** Returns the offset of the subtree's end in the input, or null if that has left the tape. */
  private writeSubtree({ isHeld, locationId, text }: Subtree): number | null {
    const { tape } = this.source;
    const token = isHeld ? this.finder.find(Kind.Passed, locationId) : tape.at(tape.length - 1);
    if (token === undefined) {
      this.finishPending();
      // The text of a held subtree is just its own markup.
      this.splicer.switchToRewriter(undefined).characters(text, locationId, DISABLE_ESCAPING);
      return null;
    }
    const offset = token.end;
    this.copyPassed(token);
    this.tryShortcut();
    return offset;
  }

  private copyPassed(token: Token): void {
    this.follower.matchInEntity(Kind.Passed, token.location, () => undefined);
    this.splicer.copyMarkup(token, token);
  }

  private finishPending(): void {
    this.shortcut.leave();
    this.follower.endAttempt();
  }

  private trackMarkup(text: string): void {
    this.habits.afterMarkup();
    this.tracker.advance(text);
    this.removedLines.releaseDecided();
  }

  private writeStartTag(): void {
    const { habits, splicer } = this;
    const { locationId, nameCode, properties } = this.tag;
    const parts = partsOf(this.tag);
    if (this.follower.matchInEntity(Kind.Start, locationId, (token) => this.lastOfSameTag(token, parts))) {
      return habits.afterMarkup();
    }
    const token = (properties & IS_ADDED) === 0 ? this.finder.find(Kind.Start, locationId) : undefined;
    if (token === undefined) return this.writeNewTag(parts);
    const last = this.lastOfSameTag(token, parts);
    const shift = this.copier.follows(token) ? null : habits.shiftOf(token);
    if (last !== undefined && splicer.hasSameDtd && shift === null) splicer.copyTag(token, last, parts);
    else splicer.rewriteTag(token, nameCode, parts, shift ?? undefined);
    habits.afterToken(token);
    if ((properties & IS_PART) !== 0) splicer.forgetEndTag();
    this.source.consume(Kind.Start, locationId);
    this.tryShortcut();
  }

  private writeNewTag(parts: readonly TagPart[]): void {
    const { habits } = this;
    const { locationId, nameCode, properties } = this.tag;
    const own = habits.foreignAt(locationId);
    if (own === undefined && (properties & REPLACES) !== 0) {
      habits.beforeReplacement(locationId, this.copier.cursor);
    }
    this.splicer.writeNewTag(nameCode, locationId, parts, properties, own);
    habits.afterMarkup();
  }

  private writeEndTag(): void {
    if (this.follower.matchInEntity(Kind.End, 0, itself)) return;
    this.splicer.endElement();
    this.tryShortcut();
  }

  private writeText(text: string, locationId: number, properties: number): void {
    this.follower.characters(text, locationId, properties);
    this.source.consume(Kind.Text, locationId);
  }

  /** The shortcut may start after a tag. */
  private tryShortcut(): void {
    if (this.splicer.isUpToDate) this.shortcut.start(this.source.tape.end);
  }

  private catchUp(token: Token): void {
    if (token.kind === Kind.Text) this.writeText(token.value, token.location, token.properties);
    else if (token.kind === Kind.Start) this.splicer.copyTag(token, token, []);
    else this.copier.copy(token, token);
  }

  /** If the start tag in progress equals the token `tag` and its attributes, returns the last of those tokens. */
  private lastOfSameTag(tag: Token, parts: readonly TagPart[]): Token | undefined {
    const { tape } = this.source;
    if (tag.isRepaired) return undefined;
    let last = tag;
    for (const part of parts) {
      const token = tape.at(last.serial + 1);
      if (token?.kind !== part.kind || token.code !== part.code || token.value !== part.value) {
        return undefined;
      }
      if (
        part.kind === Kind.Attribute &&
        ((token.properties ^ part.properties) & (DEFAULTED_ATTRIBUTE | DISABLE_ESCAPING)) !== 0
      ) {
        return undefined;
      }
      last = token;
    }
    return tag.code === this.tag.nameCode && !isTagPart(tape.at(last.serial + 1)) ? last : undefined;
  }

  /**
   * Copies a comment, instruction or skipped entity if the input has the same one, and returns true. Otherwise it
   * prepares the rewriter, and the caller writes the event.
   */
  private tryCopy(kind: Kind, value: string, target: string | null, locationId: number): boolean {
    const same = (token: Token): Token | undefined =>
      token.value === value && (target ?? token.target) === token.target ? token : undefined;
    this.shortcut.leave();
    if (this.follower.matchInEntity(kind, locationId, same)) return true;
    const token = this.finder.find(kind, locationId);
    const equal = token && same(token);
    if (equal === undefined) this.splicer.switchToRewriter(token);
    else this.splicer.copyMarkup(equal, equal);
    return equal !== undefined;
  }
}
