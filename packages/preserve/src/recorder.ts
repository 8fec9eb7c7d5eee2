import { XmlError } from "@xmlpipe/core";
import {
  type DocumentType,
  type ElementText,
  type HeldRange,
  INTERNAL,
  type PipelineConfiguration,
  type Receiver,
  ReceiverOptions,
  sendSkipped,
  SKIP,
  SkippingProxy,
  type SourceProgress,
  type SourceTap,
  type Subtree,
} from "@xmlpipe/receiver";
import type { Shortcut } from "./shortcut";
import type { Prolog, Source } from "./source";
import { Kind, type Token } from "./token";

const NO_PARSER: SourceProgress = {
  offset(): never {
    throw new XmlError("bad-option", "the output option preserve needs one of xmlpipe's own parsers");
  },
  inEntity: () => false,
};

/** The first stage. It puts each parser event on the tape, unless the event takes the shortcut. */
export class TapeRecorder extends SkippingProxy implements SourceTap {
  readonly holders: (() => HeldRange)[] = [];
  readonly mixedContent: string[] = [];
  private progress = NO_PARSER;
  private inFragment = false;
  private isTagRepaired = false;
  /** The encoding of the first document, once it has begun. */
  private encoding: string | null | undefined;
  private prolog: Prolog = { encoding: null, marked: false, declaration: "" };

  constructor(
    next: Receiver,
    private readonly source: Source,
    private readonly shortcut: Shortcut,
    /** Whether the output is in the input's encoding, so that the exact bytes of the input matter. */
    private readonly keepsBytes: (encoding: string) => boolean,
  ) {
    super(next);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    pipe[INTERNAL].tap = this;
    this.source.start(pipe, this.holders);
    super.setPipelineConfiguration(pipe);
  }

  text(text: string, from: Parameters<SourceTap["text"]>[1]): void {
    // The tape can cut its text into segments, and evict them, only where it has tokens.
    this.shortcut.leave();
    const keepsBytes =
      from !== null && from.encoding === (this.encoding ?? from.encoding) && this.keepsBytes(from.encoding);
    this.source.addText(text, keepsBytes ? from : null);
  }

  begin(start: Prolog, progress: SourceProgress): void {
    this.progress = progress;
    this.shortcut.follow(() => (progress.inEntity() ? null : progress.offset()), this.names);
    this.prolog = start;
    if (this.encoding === undefined) this.encoding = start.encoding;
  }

  noteForeign(locationId: number, element: ElementText): void {
    this.source.noteForeign(locationId, element);
  }

  endReference(): void {
    this.shortcut.leave();
    this.source.endReference(this.progress.offset());
  }

  replace(from: number, to: number, text: string): void {
    const { tape } = this.source;
    this.shortcut.leave();
    // If the deletion brought a carriage return and a line feed together, they would be read as one line end.
    const joins = text === "" && from > tape.end && tape.slice(from - 1, from) === "\r";
    tape.replace({ from, to, text: joins ? "\n" : text });
  }

  leaveOut(): void {
    this.record(Kind.LeftOut, 0);
  }

  repairTag(): void {
    this.shortcut.leave();
    this.isTagRepaired = true;
  }

  override startDocument(properties: number): void {
    this.inFragment = (properties & ReceiverOptions.FRAGMENT) !== 0;
    this.shortcut.leave();
    this.source.startDocument(this.prolog, properties, this.progress.offset());
    this.next.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.source.noteDoctype(doctype);
    this.recordMarkup(Kind.Doctype, locationId);
    this.next.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (!this.shortcut.offerStartTag(nameCode, locationId, properties)) {
      const token = this.recordMarkup(Kind.Start, locationId);
      token.code = nameCode;
      token.properties = properties;
      token.isRepaired = this.isTagRepaired;
      this.isTagRepaired = false;
    }
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.shortcut.leave();
    this.source.addPart(Kind.Namespace, namespaceCode, "", 0, properties);
    this.next.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (!this.shortcut.offerAttribute(nameCode, value, locationId, properties)) {
      this.source.addPart(Kind.Attribute, nameCode, value, locationId, properties);
    }
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (!this.shortcut.offerText(text, locationId, properties)) {
      const token = this.record(Kind.Text, locationId);
      token.value = text;
      token.properties = properties;
    }
    this.next.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (!this.shortcut.offerComment(text, locationId)) {
      this.recordMarkup(Kind.Comment, locationId).value = text;
    }
    this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    const token = this.recordMarkup(Kind.Instruction, locationId);
    token.target = target;
    token.value = data;
    this.next.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.record(Kind.Skipped, locationId).value = name;
    this.next.skippedEntity(name, locationId);
  }

  /** Records the input up to here as one token: some whole nodes that are known to be unchanged. */
  stretch(locationId: number): void {
    this.record(Kind.Passed, locationId);
  }

  override [SKIP](subtree: Subtree): void {
    if (!this.shortcut.offerSubtree(subtree.locationId)) this.stretch(subtree.locationId);
    sendSkipped(this.next, subtree);
  }

  override endElement(): void {
    if (!this.shortcut.offerEndTag()) this.record(Kind.End, 0);
    this.next.endElement();
  }

  override endDocument(): void {
    this.shortcut.leave();
    this.source.endDocument(this.progress.offset());
    this.next.endDocument();
  }

  private record(kind: Kind, locationId: number, end = this.progress.offset()): Token {
    this.shortcut.leave();
    return this.source.add(kind, end, locationId, this.progress.inEntity());
  }

  /** Records markup. Outside the root element, any white space before the markup is recorded first, as a gap. */
  private recordMarkup(kind: Kind, locationId: number): Token {
    if (this.source.parent < 0 && !this.inFragment) {
      const { tape } = this.source;
      const length = tape.slice(tape.end, this.progress.offset()).indexOf("<");
      if (length > 0) this.record(Kind.Gap, 0, tape.end + length);
    }
    return this.record(kind, locationId);
  }
}
