import { createDecoder, type Decoder, strictDecoder, unicodeName, XmlError } from "@xmlpipe/core";

/** A position in a file. */
export interface Cursor {
  line: number;
  column: number;
}

/** Moves a cursor past `text`. */
export function advance(cursor: Cursor, text: string): void {
  let last = -1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    cursor.line++;
    last = at;
  }
  cursor.column = last < 0 ? cursor.column + text.length : text.length - last;
}

/** JSON starts with an ASCII character, so its zero bytes show an encoding even without a byte order mark. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return "UTF-32BE";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "UTF-16BE";
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? "UTF-32LE" : "UTF-16LE";
  return "UTF-8";
}

/** Decodes a file, and drops its byte order mark. `label` is the encoding to use if the first bytes do not show one. */
export async function* decodeText(
  source: AsyncIterable<Uint8Array>,
  systemId: string,
  label = "UTF-8",
): AsyncIterable<string> {
  const cursor = { line: 1, column: 1 };
  let start: Uint8Array = new Uint8Array(0);
  let decoder: Decoder | null = null;
  let encoding = "";
  function* decode(bytes: Uint8Array, isLast: boolean): Iterable<string> {
    if (decoder === null) {
      start = bytes = Buffer.concat([start, bytes]);
      if (start.length < 4 && !isLast) return;
      encoding = encodingOf(start);
      if (encoding === "UTF-8" && start[0] !== 0xef) encoding = unicodeName(label) ?? label;
      decoder = createDecoder(encoding) ?? strictDecoder("utf-8");
    }
    const { text, fault } = decoder(bytes, isLast);
    let good = fault < 0 ? text : text.slice(0, fault);
    if (cursor.line === 1 && cursor.column === 1) good = good.replace(/^\uFEFF/, "");
    advance(cursor, good);
    yield good;
    if (fault < 0) return;
    const remedies = [{ option: "encoding", lead: "if the file is in another encoding," }];
    throw new XmlError("bad-encoding", `the bytes here are not ${encoding}`, {
      systemId,
      ...cursor,
      remedies,
    });
  }
  for await (const chunk of source) yield* decode(chunk, false);
  yield* decode(new Uint8Array(0), true);
}
