import { type Bytes, utf8Decoder } from "@xmlpipe/core";
import { Transcoder } from "./transcoder";

/** Where a serializer's output goes: bytes in its encoding, or text that this encoding could hold. */
export type Destination =
  { readonly bytes: (chunk: Bytes) => void } | { readonly text: (text: string) => void };

/** Takes an emitter's chunks of UTF-8, each of which ends on a whole character, to their destination. */
export class Outlet {
  private transcoder: Transcoder | null = null;

  constructor(private readonly destination: Destination) {}

  /** Whether the output is bytes, and not a string. */
  get writesBytes(): boolean {
    return "bytes" in this.destination;
  }

  /** Starts a stream in an encoding, or with null in UTF-8. It fails if that cannot be written. */
  start(encoding: string | null, isXml: boolean, isInputEncoding = false): void {
    this.transcoder = encoding === null ? null : new Transcoder(encoding, isXml, isInputEncoding);
  }

  readonly write = (chunk: Bytes): void => {
    const { destination, transcoder } = this;
    if ("text" in destination) {
      const text = utf8Decoder.decode(chunk);
      return destination.text(transcoder?.text(text) ?? text);
    }
    if (transcoder === null) return destination.bytes(chunk);
    transcoder.send(chunk, destination.bytes);
  };
}
