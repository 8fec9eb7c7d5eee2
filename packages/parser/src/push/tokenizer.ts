import type { XmlDeclaration } from "../encoding/declaration";
import type { Progress } from "../run/run";

/** Cuts decoded input into tokens. This is all that differs between the scanner and saxes. */
export interface Tokenizer extends Progress {
  /** Says what the XML declaration held, where the text after it starts, and whether a byte order mark came first. */
  begin(declaration: XmlDeclaration, marked: boolean): void;
  /** Takes whole characters as valid UTF-8, and as text too if that is at hand. A CR LF is never cut in two. */
  feed(bytes: Uint8Array, text: string | null): void;
  /** How many characters of an unfinished token it holds. */
  pending(): number;
  /** Reads what is left, and throws if a token is unfinished. Returns the location of the end of the input. */
  end(): number;
  /** Before a decoding error, reads all that has been fed. Returns the location of the end of that. */
  halt(): number;
}
