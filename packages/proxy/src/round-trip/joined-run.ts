import { EventQueue } from "@xmlpipe/buffers";
import { INTERNAL, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import type { Originals } from "./originals";

const { NOT_STANDALONE, STANDALONE, XML_1_1, XML_DECLARATION } = ReceiverOptions;

/** Sends a receiver the starts and ends of a proxy's documents and entities, in places where they are in order. */
export class JoinedRun {
  /** What a filter sends from its `startDocument`. It waits here until the document's properties are known. */
  private early: EventQueue | null = null;
  /** The number of the proxy's document that the receiver is in, or -1 before the first. */
  private document = -1;
  /** The properties of `startDocument` that are passed on. */
  private readonly mask: number;
  /** The open entities. `depth` is where one started; `isOver` and `isSent` say whether its end has come, and has been sent. */
  private readonly entities: { readonly depth: number; isOver: boolean; isSent: boolean }[] = [];

  /** Opens the receiver. A document's XML declaration is no part of SAX, so only `keepsDeclaration` or `preserve` passes it on. */
  constructor(
    private readonly receiver: Receiver,
    readonly originals: Originals,
    systemId: string | null,
    keepsDeclaration: boolean,
  ) {
    const pipe = originals.proxy.getPipelineConfiguration();
    if (keepsDeclaration) this.mask = ~0;
    // A filter that starts a document in mid-run is making one of its own, as for each record.
    else if (originals.phase !== "opening") this.mask = XML_1_1;
    else this.mask = pipe[INTERNAL].tap === null ? ~(XML_DECLARATION | STANDALONE | NOT_STANDALONE) : ~0;
    receiver.setPipelineConfiguration(pipe);
    receiver.setSystemId(systemId);
    receiver.open();
  }

  /** Where the next event goes. If the proxy has gone on to another document, so does the receiver. */
  target(): Receiver {
    const { originals, receiver } = this;
    if (this.document === originals.documents) return receiver;
    if (originals.phase === "opening") return (this.early ??= new EventQueue());
    if (this.document >= 0) receiver.endDocument();
    this.document = originals.documents;
    receiver.startDocument(originals.documentProperties & this.mask);
    this.early?.drain(receiver);
    this.early = null;
    return receiver;
  }

  /** Ends the stream. One without any document, as from a `split` that finds no records, stays so. */
  close(): void {
    if (this.originals.documents > 0 || this.document >= 0 || this.early !== null) {
      this.target().endDocument();
    }
    this.receiver.close();
  }

  startEntity(name: string, depth: number, locationId: number): void {
    this.entities.push({ depth, isOver: false, isSent: false });
    this.target().startEntity?.(name, locationId);
  }

  endEntity(depth: number): void {
    const { entities } = this;
    let index = entities.length - 1;
    while (index >= 0 && entities[index].isOver) index--;
    if (index >= 0) entities[index].isOver = true;
    this.endEntitiesAt(depth);
  }

  /** Call it after an element's end. A filter may have kept that element open past the end of an entity. */
  endEntitiesAt(depth: number): void {
    const { entities } = this;
    for (let last = entities.at(-1); last?.isOver === true; last = entities.at(-1)) {
      if (!last.isSent && last.depth !== depth) return;
      entities.pop();
      if (!last.isSent) this.target().endEntity?.();
    }
  }

  /** Call it before an element's end. An entity must end in the element that it started in, whatever a filter does. */
  leaveEntitiesIn(depth: number): void {
    for (const entity of this.entities) {
      if (entity.depth < depth || entity.isSent) continue;
      entity.isSent = true;
      this.target().endEntity?.();
    }
  }
}
