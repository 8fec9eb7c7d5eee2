import { checkOptions, checkValue, FUNCTION, heapFault, HeapWatch } from "@xmlpipe/errors";
import { repairNamespaces } from "@xmlpipe/filters";
import { layOut } from "@xmlpipe/filters/internal";
import { chain, ProxyReceiver, type Receiver, XmlError } from "@xmlpipe/receiver";
import { CanonicalEmitter } from "./canonical-emitter";
import { Emitter } from "./emitter";
import { indentUnit, OUTPUT_OPTIONS, type OutputOptions } from "./options";
import { Output } from "./output";
import { XmlEmitter } from "./xml-emitter";

function stagesFor(output: Output, options: OutputOptions): Receiver {
  checkOptions(options, OUTPUT_OPTIONS);
  const method = options.method ?? "xml";
  if (method === "text") return new Emitter(output, options);
  if (method !== "xml") return chain([repairNamespaces()], new CanonicalEmitter(output, options));
  const indent = indentUnit(options);
  return chain(
    indent === null ? [repairNamespaces()] : [repairNamespaces(), layOut(indent, options.mixedContent)],
    new XmlEmitter(output, options),
  );
}

/**
 * Writes events as UTF-8. It declares the namespaces that names need, escapes text, and refuses a
 * name, comment or instruction that would break out of its markup.
 */
export class XmlSerializer extends ProxyReceiver {
  private readonly output: Output;

  /** `write` gets each chunk, and may keep it. */
  constructor(write: (chunk: Uint8Array) => void, options: OutputOptions = {}) {
    checkValue(write, FUNCTION, "the first argument of XmlSerializer");
    const output = new Output(write);
    super(stagesFor(output, options));
    this.output = output;
  }

  /** Hands on what has been written so far, but for the root's end tag, which waits for `close`. */
  flush(): void {
    this.output.flush();
  }
}

/** V8's limit. */
const LONGEST_STRING = 2 ** 29 - 24;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The text of the stream that `send` sends. */
export function serializeToString(send: (serializer: Receiver) => void, options?: OutputOptions): string {
  let text = "";
  const heap = new HeapWatch();
  const append = (chunk: Uint8Array): void => {
    // A chunk always ends on a whole character.
    const piece = decoder.decode(chunk);
    if (text.length + piece.length > LONGEST_STRING) {
      throw new XmlError(
        "limit-exceeded",
        "the output is too long for a string; take it in chunks, as transform gives it",
      );
    }
    text += piece;
    if (heap.isFull(text.length)) throw new XmlError("limit-exceeded", heapFault("the output"));
  };
  send(new XmlSerializer(append, options));
  return text;
}
