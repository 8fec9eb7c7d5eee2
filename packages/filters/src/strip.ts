import { ProxyReceiver, type Stage } from "@xmlpipe/receiver";
import { keepingNamespaces } from "@xmlpipe/receiver/internal";

class CommentStripper extends ProxyReceiver {
  override comment(): void {}
}

class InstructionStripper extends ProxyReceiver {
  override processingInstruction(): void {}
}

/** Drops the comments outside the DOCTYPE. Text on both sides of one stays in separate pieces. */
export const stripComments = (): Stage => keepingNamespaces((next) => new CommentStripper(next));

/** Drops the processing instructions outside the DOCTYPE. */
export const stripInstructions = (): Stage => keepingNamespaces((next) => new InstructionStripper(next));
