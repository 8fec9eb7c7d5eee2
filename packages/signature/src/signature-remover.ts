import type { Receiver } from "@xmlpipe/receiver";
import { Gate } from "./gate";

/** The enveloped-signature transform of section 6.6.4. It leaves out one Signature, and keeps any others. */
export class SignatureRemover extends Gate {
  /** The Signature's depth while it is open, 0 before it, and -1 after it. */
  private signatureDepth = 0;

  constructor(
    next: Receiver,
    private readonly signatureLocation: number,
  ) {
    super(next);
  }

  protected enter(): void {
    if (this.signatureDepth !== 0 || this.tag.locationId !== this.signatureLocation) return;
    this.signatureDepth = this.depth;
    this.isPassing = false;
  }

  protected leave(): void {
    if (this.depth !== this.signatureDepth) return;
    this.signatureDepth = -1;
    this.isPassing = true;
  }
}
