import { RecordSize, THE_ROOT } from "@xmlpipe/buffers";
import { commentLength, detach, instructionLength, referenceLength, sizeOf } from "@xmlpipe/core";
import { isPlainText, TextElements } from "@xmlpipe/filters";
import {
  BaseReceiver,
  type DocumentType,
  type HeldRange,
  INTERNAL,
  type PipelineConfiguration,
  ReceiverOptions,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
  type SourceProgress,
  type SourceTap,
} from "@xmlpipe/receiver";
import type { EditOptions } from "@xmlpipe/select";
import {
  type Context,
  DOCUMENT,
  markAsNode,
  type MarkupNode,
  ORIGIN,
  type Origin,
  TreeBuilder,
  withDetails,
  XmlElement,
} from "@xmlpipe/tree";
import { type Call, Entry, EventLog } from "./event-log";
import type { InputPiece } from "./input-text";
import { LoggedOrigin, type SharedOrigin } from "./logged-origin";

const { SELF_CLOSING, XML_1_1 } = ReceiverOptions;

const NO_PROGRESS: SourceProgress = { offset: () => 0, inEntity: () => false };
const END_REFERENCE: Call = (recorder) => recorder.endReference();

/** Builds a document's tree, and keeps its input and a log of its events for saving. */
export class DocumentBuilder extends BaseReceiver implements SourceTap {
  /** The document node. Its children are the root, and the comments and instructions around the root. */
  readonly top = new XmlElement(DOCUMENT);
  log!: EventLog;
  /** The properties of `startDocument`. */
  properties = 0;
  doctype: { readonly doctype: DocumentType; readonly locationId: number } | null = null;
  /** The location ids of the comments and instructions around the root, and those of them that came before the DOCTYPE. */
  readonly outerLocations = new Map<unknown, number>();
  beforeDoctype = new Set<unknown>();
  readonly holders: (() => HeldRange)[] = [];
  readonly mixedContent: string[] = [];
  private progress: SourceProgress = NO_PROGRESS;
  /** Where the latest event ended in the input, and the one before it. */
  private offset = 0;
  private previousOffset = 0;
  private builder!: TreeBuilder;
  private context!: Context;
  private size!: RecordSize;
  /** The index in the log of each open element's start tag. */
  private readonly starts: number[] = [];
  /** The index of the first piece of the text that is being read, or -1. */
  private runStart = -1;
  private shared: SharedOrigin | null = null;

  constructor(private readonly options: EditOptions) {
    super();
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    pipe[INTERNAL].tap = this;
    this.log = new EventLog(pipe.getNamePool());
    this.builder = new TreeBuilder(pipe, false);
    this.size = new RecordSize(
      this,
      () => THE_ROOT,
      () => this.builder.pendingBytes,
    );
  }

  text(text: string, from: InputPiece[1]): void {
    // The caller may use its bytes again.
    this.log.input.add([text, from && { encoding: from.encoding, bytes: new Uint8Array(from.bytes) }]);
  }

  begin(prolog: Parameters<SourceTap["begin"]>[0], progress: SourceProgress): void {
    this.progress = progress;
    this.addCall((recorder, position) => recorder.begin(prolog, position));
  }

  endReference(): void {
    this.addCall(END_REFERENCE);
  }

  replace(from: number, to: number, text: string): void {
    this.addRepair((recorder) => recorder.replace(from, to, text));
  }

  leaveOut(): void {
    this.addRepair((recorder) => recorder.leaveOut());
  }

  repairTag(): void {
    this.addRepair((recorder) => recorder.repairTag());
  }

  override startDocument(properties: number): void {
    const run = {
      options: { ...this.options, onStep: undefined },
      systemId: this.getSystemId(),
      pipe: this.getPipelineConfiguration(),
      xml11: (properties & XML_1_1) !== 0,
      textElements: new TextElements(this.options.mixedContent),
    };
    this.properties = properties;
    this.context = { declarations: null, outer: null, run };
    this.top[ORIGIN] = { context: this.context, prefix: "", plain: false, details: null };
    this.builder.placeNext(this.context, this.top);
    this.addCall((recorder) => recorder.startDocument(properties));
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.context.run.textElements?.declare(doctype);
    this.doctype = { doctype, locationId };
    this.beforeDoctype = new Set(this.top.children);
    this.addCall((recorder) => recorder.documentType(doctype, locationId));
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.starts.length === 0) {
      this.size.start(locationId);
      this.log.rootStart = this.log.length;
      this.context.run.textElements?.noteRoot(this.names.getDisplayName(nameCode));
    }
    this.builder.startElement(nameCode, typeCode, locationId, properties);
    this.starts.push(this.add(Entry.Start, nameCode, null, locationId, properties));
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.builder.namespace(namespaceCode, properties);
    this.log.add(Entry.Namespace, 0, false, namespaceCode, null, 0, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    text: string,
    locationId: number,
    properties: number,
  ): void {
    const { log } = this;
    const value = this.builder.attribute(nameCode, typeCode, text, locationId, properties);
    const index = log.add(Entry.Attribute, 0, false, nameCode, value, locationId, properties);
    log.setTypeCode(index, typeCode);
    if ((properties & SKIPPED_REFERENCES) === 0) return;
    const parts = skippedReferencesIn(this.getPipelineConfiguration(), value, locationId, properties);
    if (parts !== null) log.valueParts.set(index, parts);
  }

  override startContent(): void {
    const { builder, starts } = this;
    builder.startContent();
    this.endRun();
    this.log.values[starts[starts.length - 1]] = builder.open[starts.length - 1];
    this.size.add(builder.length);
  }

  override characters(text: string, locationId: number, properties: number): void {
    const { starts } = this;
    const index = this.add(Entry.MoreText, sizeOf(text), null, locationId, properties);
    if (this.runStart < 0) this.runStart = index;
    if (!isPlainText(properties)) this.log.noteMarkedText(starts[starts.length - 1]);
    this.builder.characters(text, locationId, properties);
    this.size.add(sizeOf(text));
  }

  override comment(text: string, locationId: number): void {
    this.addMarkup({ kind: "comment", text: detach(text) }, commentLength(text), locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.addMarkup(
      { kind: "instruction", target: detach(target), data: detach(data) },
      instructionLength(target, data),
      locationId,
    );
  }

  override skippedEntity(name: string, locationId: number): void {
    this.addMarkup({ kind: "skipped-entity", name: detach(name) }, referenceLength(name), locationId);
  }

  override startEntity(name: string, locationId: number): void {
    this.add(Entry.EntityStart, 0, name, locationId, 0);
    this.size.add(referenceLength(name));
  }

  override endEntity(): void {
    this.add(Entry.EntityEnd, 0, null, 0, 0);
  }

  override endElement(): void {
    const { log } = this;
    const element = this.builder.endElement();
    const start = this.starts.pop() as number;
    this.endRun();
    const end = this.add(Entry.End, 0, null, 0, 0);
    log.setEnd(start, end);
    // An end tag that `recover` has supplied has no text.
    if (
      log.offset(end) === this.previousOffset &&
      !log.isInEntity(end) &&
      (log.properties(start) & SELF_CLOSING) === 0
    ) {
      log.hasRepairs = true;
    }
    element[ORIGIN] = new LoggedOrigin(this.sharedFor(element[ORIGIN] as Origin), start);
    if (this.starts.length === 0) this.top.children.push(element);
  }

  override endDocument(): void {
    this.addCall((recorder) => recorder.endDocument());
  }

  override close(): void {
    // A clone keeps its run, and must not keep the document through it.
    this.getPipelineConfiguration()[INTERNAL].tap = null;
    this.log.finish();
    // The parser has its buffers, which the document must not keep.
    this.progress = NO_PROGRESS;
    this.getPipelineConfiguration()[INTERNAL].tap = null;
  }

  private add(kind: Entry, code: number, value: unknown, locationId: number, properties: number): number {
    const { progress } = this;
    this.previousOffset = this.offset;
    this.offset = progress.offset();
    return this.log.add(kind, this.offset, progress.inEntity(), code, value, locationId, properties);
  }

  /** The log has all that the details of `origin` say, so they are left out. */
  private sharedFor(origin: Origin): SharedOrigin {
    const { context, prefix, plain } = origin;
    const latest = this.shared?.origin;
    if (
      this.shared !== null &&
      latest?.context === context &&
      latest.prefix === prefix &&
      latest.plain === plain
    ) {
      return this.shared;
    }
    return (this.shared = { origin: withDetails(origin, null), log: this.log });
  }

  private addCall(call: Call): void {
    this.add(Entry.Call, 0, call, 0, 0);
  }

  private addRepair(call: Call): void {
    this.log.hasRepairs = true;
    this.addCall(call);
  }

  private addMarkup(node: MarkupNode, length: number, locationId: number): void {
    if (this.starts.length === 0) {
      this.top.children.push(markAsNode(node));
      this.outerLocations.set(node, locationId);
    } else {
      this.builder.add(node, locationId);
      this.endRun();
      this.size.add(length);
    }
    this.add(Entry.Markup, 0, { node, original: { ...node } }, locationId, 0);
  }

  /** Gives the log the very string that the tree has for the text that has just ended. */
  private endRun(): void {
    if (this.runStart < 0) return;
    const { latestText } = this.builder;
    if (latestText !== "") this.log.setRun(this.runStart, latestText);
    this.runStart = -1;
  }
}
