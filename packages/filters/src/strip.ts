import { SkippingProxy, type Stage } from "@xmlpipe/receiver";

class CommentStripper extends SkippingProxy {
  override comment(): void {}
}

class InstructionStripper extends SkippingProxy {
  override processingInstruction(): void {}
}

/** Drops the comments outside the DOCTYPE. Text on both sides of one stays in separate pieces. */
export const stripComments = (): Stage => (next) => new CommentStripper(next);

/** Drops the processing instructions outside the DOCTYPE. */
export const stripInstructions = (): Stage => (next) => new InstructionStripper(next);
