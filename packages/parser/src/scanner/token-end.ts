import { Byte, Class, CLASSES } from "./bytes";

const enum State {
  Start,
  Reference,
  AfterLess,
  AfterBang,
  AfterBangDash,
  Tag,
  Comment,
  Instruction,
  Declaration,
  Subset,
  Done,
}

/**
 * Finds where a token ends without reading it, looking at each byte once however the input is cut. It lets the
 * scanner leave a long token alone until it is whole.
 */
export class TokenEnd {
  /** How much of the token has been seen. */
  bytes = 0;
  characters = 0;
  private state = State.Start;
  private quote = 0;
  private inSubset = false;
  /** How many dashes or question marks came just before. */
  private marks = 0;

  /** Looks at what is new in the token that starts at `start`, and says whether it has ended. */
  find(bytes: Uint8Array, start: number, end: number): boolean {
    let pos = start + this.bytes;
    while (pos < end && this.state !== State.Done) {
      const byte = bytes[pos++];
      if ((byte & 0xc0) !== 0x80) this.characters += byte >= 0xf0 ? 2 : 1;
      if (this.quote === 0) this.state = this.step(byte);
      else if (byte === this.quote) this.quote = 0;
      // No tag may hold a <, so the scanner has an error to report.
      else if (byte === Byte.Less && this.state === State.Tag) this.state = State.Done;
    }
    this.bytes = pos - start;
    return this.state === State.Done;
  }

  private step(byte: number): State {
    const { state } = this;
    switch (state) {
      case State.Start:
        return byte === Byte.Less ? State.AfterLess : State.Reference;
      case State.Reference:
        return (CLASSES[byte] & Class.Name) !== 0 || this.characters === 2 ? state : State.Done;
      case State.AfterLess:
        if (byte === Byte.Bang) return State.AfterBang;
        if (byte === Byte.Question) return State.Instruction;
        return this.inSubset ? State.Subset : State.Tag;
      case State.AfterBang:
        return byte === Byte.Dash ? State.AfterBangDash : this.inSubset ? State.Subset : State.Declaration;
      case State.AfterBangDash:
        return byte === Byte.Dash ? State.Comment : State.Subset;
      case State.Comment:
        return this.closes(byte, Byte.Dash, 2);
      case State.Instruction:
        return this.closes(byte, Byte.Question, 1);
      default:
        return this.stepOutsideQuotes(byte);
    }
  }

  private closes(byte: number, mark: Byte, count: number): State {
    const ends = byte === Byte.Greater && this.marks >= count;
    this.marks = byte === mark ? this.marks + 1 : 0;
    if (!ends) return this.state;
    return this.inSubset ? State.Subset : State.Done;
  }

  private stepOutsideQuotes(byte: number): State {
    const { state } = this;
    if (byte === Byte.Quote || byte === Byte.Apostrophe) this.quote = byte;
    if (state === State.Subset) {
      this.inSubset = byte !== Byte.CloseBracket;
      return byte === Byte.Less ? State.AfterLess : this.inSubset ? state : State.Declaration;
    }
    if (byte === Byte.Greater || byte === Byte.Less) return State.Done;
    return byte === Byte.OpenBracket && state === State.Declaration ? State.Subset : state;
  }
}
