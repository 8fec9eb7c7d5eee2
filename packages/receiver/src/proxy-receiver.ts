import {
  ARRAY,
  checkValue,
  FUNCTION,
  OBJECT,
  RECEIVER,
  warnOfUnknownOptions,
  wrongValue,
} from "@xmlpipe/core";
import { BaseReceiver } from "./base-receiver";
import type { PipelineConfiguration } from "./configuration";
import type { DocumentType } from "./document-type";
import { DTD_SO_FAR, type DtdFollower } from "./marks";
import { asyncMethodOf, USUAL_EVENTS, warnNotAwaited } from "./mistakes";
import type { Receiver } from "./receiver";
import { URI_IN_SCOPE, uriInScope } from "./scope";
import { sendSkipped, SKIP, type Skipper, type Subtree, WANTS, wantsEvents } from "./subtree";

/** One step of a pipeline: given the receiver that comes next, it makes the one to put in front. */
export type Stage = (next: Receiver) => Receiver;

/** Links stages in front of a sink and returns the head. Events pass through the stages in the order given. */
export function chain(stages: readonly Stage[], sink: Receiver): Receiver {
  checkValue(stages, ARRAY, "the list of stages");
  checkValue(sink, RECEIVER, "the sink");
  return stages.reduceRight((next, stage, i) => {
    checkValue(stage, FUNCTION, `stage ${i + 1}`);
    const head = stage(next);
    if (RECEIVER.test(head)) return head === next ? head : warningOfAsyncMethod(head);
    throw wrongValue(
      head,
      `what stage ${i + 1} made`,
      "a Receiver; write stripComments() and not stripComments",
    );
  }, sink);
}

/** A filter with an async method sends its events after later ones. If `head` is one, this puts a warning in front of it. */
function warningOfAsyncMethod(head: Receiver): Receiver {
  const method = asyncMethodOf(head, USUAL_EVENTS);
  return method === undefined
    ? head
    : beforeOpen(head, (pipe) => warnNotAwaited(pipe, `a filter's ${method} is async`));
}

/**
 * A Receiver that forwards every event to `next`. A filter overrides the ones that it changes.
 *
 * If a filter forgets to pass on `open`, `startElement`, `startContent` or `endElement`, the run fails with an error
 * that names the method. A forgotten `close` is an error in `transform` and `transformString`, and a warning in
 * `records` and before an `XmlSerializer` of your own.
 */
export class ProxyReceiver extends BaseReceiver {
  constructor(
    /** Where events go. */
    protected readonly next: Receiver,
  ) {
    super();
    checkValue(next, OBJECT, "the next receiver");
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    this.next.setPipelineConfiguration(pipe);
  }

  override setSystemId(systemId: string | null): void {
    super.setSystemId(systemId);
    this.next.setSystemId(systemId);
  }

  override open(): void {
    this.next.open();
    bypassInheritedEvents(this, this.next);
  }

  override startDocument(properties: number): void {
    this.next.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.next.documentType(doctype, locationId);
  }

  /** Not for users. A filter that overrides `documentType` may drop or change the DOCTYPE, so it passes on no early parts. */
  [DTD_SO_FAR](doctype: DocumentType, locationId: number, hasSubset: boolean): void {
    if (this.documentType !== ProxyReceiver.prototype.documentType) return;
    (this.next as DtdFollower)[DTD_SO_FAR]?.(doctype, locationId, hasSubset);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.next.setUnparsedEntity(name, systemId, publicId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.next.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.next.startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.next.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.next.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.next.skippedEntity(name, locationId);
  }

  override startEntity(name: string, locationId: number): void {
    this.next.startEntity?.(name, locationId);
  }

  override endEntity(): void {
    this.next.endEntity?.();
  }

  override endElement(): void {
    this.next.endElement();
  }

  override endDocument(): void {
    this.next.endDocument();
  }

  override close(): void {
    this.next.close();
  }

  /** @internal */
  [URI_IN_SCOPE](prefix: string): string | undefined {
    return uriInScope(this.next, prefix);
  }

  override usesTypeAnnotations(): boolean {
    return this.next.usesTypeAnnotations();
  }
}

/**
 * Points each frequent event that a filter does not override straight at the next receiver's method. All filters
 * share the forwarding methods above, so V8 sees many classes there and cannot make those calls fast.
 */
function bypassInheritedEvents(filter: Receiver, next: Receiver): void {
  const inherited = ProxyReceiver.prototype;
  if (filter.startElement === inherited.startElement) filter.startElement = next.startElement.bind(next);
  if (filter.attribute === inherited.attribute) filter.attribute = next.attribute.bind(next);
  if (filter.startContent === inherited.startContent) filter.startContent = next.startContent.bind(next);
  if (filter.characters === inherited.characters) filter.characters = next.characters.bind(next);
  if (filter.endElement === inherited.endElement) filter.endElement = next.endElement.bind(next);
}

/** The base class for our own filters that need no element's events for themselves. */
export class SkippingProxy extends ProxyReceiver implements Skipper {
  [WANTS](subtree: Subtree): boolean {
    return wantsEvents(this.next, subtree);
  }

  [SKIP](subtree: Subtree): void {
    sendSkipped(this.next, subtree);
  }
}

class Opener extends SkippingProxy {
  constructor(
    next: Receiver,
    private readonly action: (pipe: PipelineConfiguration) => void,
  ) {
    super(next);
  }

  override open(): void {
    this.action(this.getPipelineConfiguration());
    super.open();
  }
}

/** Puts a receiver in front of `next` that calls `action` when the run opens. Use it for a warning that is known before there is a run. */
export const beforeOpen = (next: Receiver, action: (pipe: PipelineConfiguration) => void): Receiver =>
  new Opener(next, action);

/** Wraps a stage so that it warns of unknown options when its run starts. If all options are known, it returns the stage itself. */
export function warningOfUnknownOptions(stage: Stage, options: object, known: object, group: string): Stage {
  if (Object.keys(options).every((name) => name in known)) return stage;
  return (next) => beforeOpen(stage(next), (pipe) => warnOfUnknownOptions(pipe, options, known, group));
}
