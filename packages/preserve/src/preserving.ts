import { XmlError } from "@xmlpipe/core";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { type Destination, indentUnit, type OutputOptions, Serialization } from "@xmlpipe/serializer";
import { PreservingEmitter } from "./preserving-emitter";
import { isSameEncoding } from "./prolog";
import { TapeRecorder } from "./recorder";

/** The serializer for the option `preserve`, and the stage that must come before all others. */
export function preserving(
  destination: Destination,
  options: OutputOptions,
): [serializer: Serialization, first: Stage] {
  let emitter: PreservingEmitter;
  const keepsBytes = (encoding: string): boolean =>
    "bytes" in destination && isSameEncoding(options.encoding ?? encoding, encoding);
  return [
    new Serialization(destination, options, (output) => {
      if ((options.method ?? "xml") !== "xml" || indentUnit(options) !== null || options.newlines === true) {
        throw new XmlError(
          "bad-option",
          "the output option preserve does not combine with indent, newlines or another method",
        );
      }
      return (emitter = new PreservingEmitter(output, options));
    }),
    (next: Receiver) => new TapeRecorder(next, emitter.source, emitter.shortcut, keepsBytes),
  ];
}
