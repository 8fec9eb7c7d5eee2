import { XmlError } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import { type Destination, indentUnit, type OutputOptions, Serialization } from "@xmlpipe/serializer";
import type { Models } from "./models";
import { PreservingEmitter } from "./preserving-emitter";
import { isSameEncoding } from "./prolog";
import { TapeRecorder } from "./recorder";

/** The parts of an output with the option `preserve`. */
export interface Preserver {
  readonly serializer: Serialization;
  /** Makes the stage that must come before all others. */
  recorder(next: Receiver): TapeRecorder;
  /** Copies the stretch that the recorder was given at a location. `hasText` says that it makes its parent mixed content. */
  copyStretch(locationId: number, hasText: boolean): void;
}

/** `models` are those of a whole document, for the spelling of new tags. */
export function preserving(destination: Destination, options: OutputOptions, models?: Models): Preserver {
  let emitter: PreservingEmitter;
  const keepsBytes = (encoding: string): boolean =>
    "bytes" in destination && isSameEncoding(options.encoding ?? encoding, encoding);
  return {
    serializer: new Serialization(destination, options, (output) => {
      if ((options.method ?? "xml") !== "xml" || indentUnit(options) !== null || options.newlines === true) {
        throw new XmlError(
          "bad-option",
          "the output option preserve does not combine with indent, newlines or another method",
        );
      }
      return (emitter = new PreservingEmitter(output, options, models));
    }),
    recorder: (next) => new TapeRecorder(next, emitter.source, emitter.shortcut, keepsBytes),
    copyStretch: (locationId, hasText) => emitter.copyStretch(locationId, hasText),
  };
}
