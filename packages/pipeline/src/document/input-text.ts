import { countWhile } from "@xmlpipe/core";
import type { SourceTap } from "@xmlpipe/receiver";

/** A piece of the input's text, with its bytes if it is in a legacy encoding. */
export type InputPiece = Parameters<SourceTap["text"]>;

/** A document's input, in the pieces in which the parser read it. */
export class InputText {
  readonly pieces: InputPiece[] = [];
  /** The offset at which each piece ends. */
  private readonly ends: number[] = [];

  add(piece: InputPiece): void {
    this.pieces.push(piece);
    this.ends.push((this.ends.at(-1) ?? 0) + piece[0].length);
  }

  /** The text between two offsets. */
  slice(start: number, end: number): string {
    const { ends, pieces } = this;
    let text = "";
    for (let i = countWhile(ends, (each) => each <= start); i < ends.length; i++) {
      const pieceStart = ends[i] - pieces[i][0].length;
      if (pieceStart >= end) break;
      text += pieces[i][0].slice(Math.max(start - pieceStart, 0), end - pieceStart);
    }
    return text;
  }
}
