import { unicodeName } from "@xmlpipe/charsets";
import { XmlError } from "@xmlpipe/errors";
import {
  type DocumentType,
  type PipelineConfiguration,
  ProxyReceiver,
  type Receiver,
  ReceiverOptions,
} from "@xmlpipe/receiver";
import { type HeldRange, INTERNAL, type SourceProgress, type SourceTap } from "@xmlpipe/receiver/internal";
import type { Shortcut } from "./shortcut";
import type { Source } from "./source";
import { Spellings } from "./spellings";
import type { TapeWriter } from "./tape-writer";
import { Kind, type Token } from "./token";

const NO_PARSER: SourceProgress = {
  offset(): never {
    throw new XmlError("bad-option", "the output option preserve needs one of xmlpipe's own parsers");
  },
  inEntity: () => false,
};

/** Stands in front of the stages, and puts each of the parser's events on the tape, unless it takes the shortcut. */
export class TapeRecorder extends ProxyReceiver implements SourceTap {
  readonly holders: (() => HeldRange)[] = [];
  private progress = NO_PARSER;
  private inFragment = false;
  private isTagRepaired = false;
  /** The encoding of the first document, once it has begun. */
  private encoding: string | null | undefined;

  constructor(
    next: Receiver,
    private readonly source: Source,
    private readonly writer: TapeWriter,
    private readonly shortcut: Shortcut,
    /** Whether the output is in the input's encoding, so that the input's very bytes matter. */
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
    const { source } = this;
    // Only tokens let the tape cut its text into parts that it can let go.
    this.shortcut.leave();
    source.noteLineEnd(text);
    if (
      from !== null &&
      from.encoding === (this.encoding ?? from.encoding) &&
      unicodeName(from.encoding) === null &&
      this.keepsBytes(from.encoding)
    ) {
      text = (source.spellings ??= new Spellings(from.encoding)).mark(text, from.bytes);
    }
    source.tape.addText(text);
  }

  begin(start: Parameters<SourceTap["begin"]>[0], progress: SourceProgress): void {
    this.progress = progress;
    this.shortcut.follow(progress, this.names);
    this.source.prolog = start;
    if (this.encoding === undefined) this.encoding = start.encoding;
  }

  endReference(): void {
    this.shortcut.leave();
    this.source.hasEntities = true;
    if (this.progress.offset() > this.source.tape.end) this.record(Kind.Gap, 0).inEntity = true;
  }

  replace(from: number, to: number, text: string): void {
    const { tape } = this.source;
    this.shortcut.leave();
    // A carriage return and a line feed that came together would be one line end.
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
    const token = this.record(Kind.Prolog, 0);
    token.properties = properties;
    this.source.prologAt = token.serial;
    this.source.doctype = null;
    this.next.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.source.doctype = doctype;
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
    this.writer.addPart(Kind.Namespace, namespaceCode, "", 0, properties);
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
      this.writer.addPart(Kind.Attribute, nameCode, value, locationId, properties);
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
    this.recordMarkup(Kind.Comment, locationId).value = text;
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

  override endElement(): void {
    if (!this.shortcut.offerEndTag()) this.record(Kind.End, 0);
    this.next.endElement();
  }

  override endDocument(): void {
    this.source.epilogAt = this.record(
      Kind.Gap,
      0,
      Math.min(this.progress.offset(), this.source.tape.textEnd),
    ).serial;
    this.next.endDocument();
  }

  private record(kind: Kind, locationId: number, end = this.progress.offset()): Token {
    this.shortcut.leave();
    return this.writer.add(kind, end, locationId, this.progress.inEntity());
  }

  /** Outside the root, white space may stand before it. */
  private recordMarkup(kind: Kind, locationId: number): Token {
    if (this.writer.parent < 0 && !this.inFragment) {
      const { tape } = this.source;
      const length = tape.slice(tape.end, this.progress.offset()).indexOf("<");
      if (length > 0) this.record(Kind.Gap, 0, tape.end + length);
    }
    return this.record(kind, locationId);
  }
}
