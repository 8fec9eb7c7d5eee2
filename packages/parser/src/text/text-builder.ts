/** Joins any number of pieces. With `+=` alone, V8 would keep a node of 32 bytes for each until the end. */
export class TextBuilder {
  length = 0;
  private joined = "";
  private pieces: string[] = [];

  add(piece: string): void {
    this.length += piece.length;
    if (this.pieces.push(piece) < 4096) return;
    this.joined += this.pieces.join("");
    this.pieces = [];
  }

  toString(): string {
    return this.joined + this.pieces.join("");
  }
}
