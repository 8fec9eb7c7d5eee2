import {
  type Bytes,
  checkOptions,
  checkValue,
  FUNCTION,
  heapFullMessage,
  HeapWatch,
  LONGEST_STRING,
  XmlError,
} from "@xmlpipe/core";
import { layOut, repairNamespaces } from "@xmlpipe/filters";
import { INTERNAL, notClosed, ProxyReceiver, type Receiver } from "@xmlpipe/receiver";
import { CanonicalEmitter } from "./emitter/canonical-emitter";
import { Emitter } from "./emitter/emitter";
import { indentUnit, nonUtf8Encoding, OUTPUT_OPTIONS, type OutputOptions } from "./emitter/options";
import { type Destination, Outlet } from "./emitter/outlet";
import { Output } from "./emitter/output";
import { XmlEmitter } from "./emitter/xml-emitter";

/** The stages and the emitter that make up a serializer. `XmlSerializer` and functions such as `transform` share it. */
export class Serialization {
  /** The receiver to send events to. */
  readonly head: Receiver;
  private readonly output: Output;
  private readonly emitter: Receiver & Pick<Emitter, "flushBuffer" | "flush">;

  /** `preserving` makes the emitter for the option `preserve`. If it is absent, that option throws. */
  constructor(
    destination: Destination,
    options: OutputOptions,
    preserving?: (output: Output) => Serialization["emitter"],
  ) {
    checkOptions(options, OUTPUT_OPTIONS);
    const method = options.method ?? "xml";
    const encoding = nonUtf8Encoding(options);
    if (encoding !== null && method.includes("c14n")) {
      throw new XmlError("bad-option", "the canonical forms are always UTF-8");
    }
    const EmitterClass = method === "xml" ? XmlEmitter : method === "text" ? Emitter : CanonicalEmitter;
    const indent = method === "xml" ? indentUnit(options) : null;
    this.output = new Output(new Outlet(destination));
    // Throw now, before any event, if the encoding cannot be written.
    this.output.outlet.start(encoding, true);
    if (options.preserve === true && preserving === undefined) {
      throw new XmlError(
        "bad-option",
        "the output option preserve works only in transform, transformString, transformStream and XmlDocument",
      );
    }
    this.emitter = preserving?.(this.output) ?? new EmitterClass(this.output, options);
    const indenter = indent === null ? this.emitter : layOut(indent, options.mixedContent)(this.emitter);
    this.head = method === "text" ? indenter : repairNamespaces()(indenter);
  }

  /** Whether the root's start tag still lacks its `>`. A reader of a chat stream, for example, waits for that tag. */
  get holdsRootTag(): boolean {
    return this.emitter instanceof XmlEmitter && this.emitter.isInRootTag;
  }

  /** Sends the buffered output to the destination, but leaves an open start tag open. */
  flushBuffer(): void {
    this.emitter.flushBuffer();
  }

  /** Ends an open start tag, and sends the buffered output to the destination. */
  flush(): void {
    this.emitter.getPipelineConfiguration()[INTERNAL].finishTag?.();
    this.emitter.flush();
  }
}

/**
 * Writes events as bytes. It declares the namespaces that names need, escapes text, and throws for a name, comment or
 * instruction that would break out of its markup.
 *
 * The root's end tag waits for `close`, so that the output of a failed run is not a whole document. The exception is
 * a root that is followed by more than 64 KiB of comments and instructions.
 */
export class XmlSerializer extends ProxyReceiver {
  private readonly serialization: Serialization;
  private isOpen = false;
  /** This is no error, because a program may join several runs into one output, and close that itself. */
  private readonly warnOfNoClose = (): void => this.getPipelineConfiguration().warn(notClosed(this));

  /** `write` gets each chunk, and may keep it. */
  constructor(write: (chunk: Bytes) => void, options: OutputOptions = {}) {
    checkValue(write, FUNCTION, "the first argument of XmlSerializer");
    const serialization = new Serialization({ bytes: write }, options);
    super(serialization.head);
    this.serialization = serialization;
  }

  override open(): void {
    this.isOpen = true;
    super.open();
  }

  /** Before this, there is no output to lose. So a filter may close and reopen the serializer after each document. */
  override startDocument(properties: number): void {
    this.getPipelineConfiguration()[INTERNAL].finalChecks.add(this.warnOfNoClose);
    super.startDocument(properties);
  }

  override close(): void {
    this.getPipelineConfiguration()[INTERNAL].finalChecks.delete(this.warnOfNoClose);
    super.close();
  }

  /**
   * Passes the buffered output to `write`. An open start tag is ended first, so its element can no longer be written
   * as `<a/>`. The root's end tag waits for `close`, and events that indentation is buffering stay buffered.
   */
  flush(): void {
    if (this.isOpen) this.serialization.flush();
  }
}

/** Calls `write` with a destination, and returns all the text that was sent there as one string. */
export function gatherText(write: (destination: Destination) => void): string {
  let text = "";
  const heap = new HeapWatch();
  write({
    text(piece) {
      if (text.length + piece.length > LONGEST_STRING) {
        throw new XmlError(
          "limit-exceeded",
          "the output is too long for a string; take it in chunks, as transform gives it",
        );
      }
      text += piece;
      if (heap.isFull(text.length)) throw new XmlError("limit-exceeded", heapFullMessage("the output"));
    },
  });
  return text;
}
