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
 * Drops the DOCTYPE. The output then has the text of its entities and its default attributes written out. Those of
 * an external DTD are known only if `resolveEntity` reads it. It throws for a
 * reference to a skipped entity, which nothing would declare any more.
 */
export const stripDoctype = (): Stage => (next) => new DoctypeStripper(next, false);

/** Drops the comments outside the DOCTYPE. Text on both sides of one stays in separate pieces. */
export const stripComments = (): Stage => (next) => new CommentStripper(next);

/** Drops the processing instructions outside the DOCTYPE. */
export const stripInstructions = (): Stage => (next) => new InstructionStripper(next);
