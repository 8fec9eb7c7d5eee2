import { missingEvent, type Receiver } from "@xmlpipe/receiver";

const enum State {
  Content,
  StartTag,
  Unopened,
}

/** Notices a filter that has left out one of an element's events, which would otherwise give wrong results in silence. */
export class TagOrder {
  private state = State.Unopened;
  private depth = 0;

  constructor(private readonly stage: Receiver) {}

  open(): void {
    this.state = State.Content;
    this.depth = 0;
  }

  /** Checks that the stream is open, and that no start tag is unfinished. */
  expectContent(event: string): void {
    if (this.state !== State.Content) this.fail(event, "startContent");
  }

  /** Checks that a start tag is under way. */
  expectTag(event: string): void {
    if (this.state !== State.StartTag) this.fail(event, "startElement");
  }

  startElement(): void {
    this.expectContent("startElement");
    this.state = State.StartTag;
    this.depth++;
  }

  startContent(): void {
    this.expectTag("startContent");
    this.state = State.Content;
  }

  endElement(): void {
    this.expectContent("endElement");
    if (this.depth-- === 0) this.fail("endElement", "startElement");
  }

  close(): void {
    this.expectContent("close");
    if (this.depth > 0) this.fail("close", "endElement");
  }

  private fail(event: string, missing: keyof Receiver): never {
    throw missingEvent(this.stage, event, this.state === State.Unopened ? "open" : missing);
  }
}
