import { SkippingProxy, type Stage } from "@xmlpipe/receiver";
import { ReferenceGuard } from "./reference-guard";

class CommentStripper extends SkippingProxy {
  override comment(): void {}
}

class InstructionStripper extends SkippingProxy {
  override processingInstruction(): void {}
}

class DoctypeStripper extends ReferenceGuard {
  override documentType(): void {}
  override setUnparsedEntity(): void {}
}

/**
 * Drops the DOCTYPE. The DTD's entities and default attributes are written out instead. For those of an external DTD,
 * pass `resolveEntity`. A reference to a skipped entity throws, because nothing would declare it any more.
 */
export const stripDoctype = (): Stage => (next) => new DoctypeStripper(next, false);

/** Drops the comments outside the DOCTYPE. Text on both sides of one stays in separate pieces. */
export const stripComments = (): Stage => (next) => new CommentStripper(next);

/** Drops the processing instructions outside the DOCTYPE. */
export const stripInstructions = (): Stage => (next) => new InstructionStripper(next);
