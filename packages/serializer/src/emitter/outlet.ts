import { type Bytes, decodeUtf8 } from "@xmlpipe/core";
import { Transcoder } from "./transcoder";

/**
 * Where a serializer's output goes: as bytes in the output encoding, or as text limited to that encoding's
 * characters.
 */
export type Destination =
  { readonly bytes: (chunk: Bytes) => void } | { readonly text: (text: string) => void };

/** Passes an emitter's UTF-8 chunks to the destination, transcoding if needed. Each chunk ends on a whole character. */
export class Outlet {
  private transcoder: Transcoder | null = null;

  constructor(private readonly destination: Destination) {}

  /** Whether the output is bytes, and not a string. */
  get writesBytes(): boolean {
    return "bytes" in this.destination;
  }

  /** Starts a stream in an encoding; null means UTF-8. Throws if the encoding cannot be written. */
  start(encoding: string | null, isXml: boolean, isInputEncoding = false): void {
    this.transcoder = encoding === null ? null : new Transcoder(encoding, isXml, isInputEncoding);
  }

  readonly write = (chunk: Bytes): void => {
    const { destination, transcoder } = this;
    if ("text" in destination) {
      const text = decodeUtf8(chunk);
      return destination.text(transcoder?.text(text) ?? text);
    }
    if (transcoder === null) return destination.bytes(chunk);
    transcoder.send(chunk, destination.bytes);
  };
}
