import { type Bytes, joinBytes } from "@xmlpipe/core";
import { preserving } from "@xmlpipe/preserve";
import type { Receiver } from "@xmlpipe/receiver";
import { type Destination, gatherText } from "@xmlpipe/serializer";
import { sendNodes, type XmlElement } from "@xmlpipe/tree";
import type { Place } from "./find-place";
import { isSignature } from "./find-signature";
import { Gate } from "./gate";
import type { Input } from "./input";

/** A copy of the input with a Signature added, and how many other Signature elements come before that one. */
export function insertSignature(
  input: Input,
  place: Place,
  signature: XmlElement,
): { output: string | Bytes; index: number } {
  let index = 0;
  const write = (destination: Destination): void => {
    const preserver = preserving(destination, { preserve: true });
    const inserter = new Inserter(preserver.serializer.head, place, signature);
    input.sendTo(preserver.recorder(inserter), (warning) => {
      // No other byte may change. The parser's own warnings were given in an earlier pass.
      if (warning.code === "not-preserved") throw warning;
    });
    index = inserter.signaturesBefore;
  };
  if (typeof input.content === "string") {
    const output = gatherText(write);
    return { output, index };
  }
  const chunks: Bytes[] = [];
  write({ bytes: (chunk) => chunks.push(chunk) });
  const bytes = joinBytes(chunks);
  return { output: Buffer.isBuffer(input.content) ? Buffer.from(bytes.buffer) : bytes, index };
}

/** Adds the Signature without any white space, which would be part of what is signed. */
class Inserter extends Gate {
  signaturesBefore = 0;
  private isInserted = false;
  /** The depth of the element at `place.locationId` while it is open. */
  private placeDepth = 0;

  constructor(
    next: Receiver,
    private readonly place: Place,
    private readonly signature: XmlElement,
  ) {
    super(next);
  }

  override endElement(): void {
    if (!this.place.isAfterChild) this.insertIfAtPlace();
    super.endElement();
  }

  protected enter(): void {
    const { name, locationId } = this.tag;
    if (this.isInserted) return;
    if (locationId === this.place.locationId) this.placeDepth = this.depth;
    if (isSignature(name)) this.signaturesBefore++;
  }

  protected leave(): void {
    if (this.place.isAfterChild) this.insertIfAtPlace();
  }

  private insertIfAtPlace(): void {
    if (this.isInserted || this.depth !== this.placeDepth) return;
    this.isInserted = true;
    sendNodes([this.signature], this.next, null);
  }
}
