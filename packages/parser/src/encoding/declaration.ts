import { detach } from "@xmlpipe/core";
import type { Run } from "../run/run";
import { positionAfter } from "../text/excerpt";

/** An XML or text declaration. Without one, `text` is empty and the parts are null. */
export interface XmlDeclaration {
  readonly text: string;
  readonly version: string | null;
  readonly encoding: string | null;
  readonly standalone: string | null;
  /** Where the text after it starts. */
  readonly line: number;
  readonly column: number;
}

export const NO_DECLARATION: XmlDeclaration = {
  text: "",
  version: null,
  encoding: null,
  standalone: null,
  line: 1,
  column: 1,
};

/** The first position of a file. */
export const FILE_START = { line: 1, column: 1 };

const S = "[ \\t\\r\\n]";
const part = (name: string, value: string): string =>
  `(?:${S}+${name}${S}*=${S}*(?:"(${value})"|'(${value})'))?`;
// [23] XMLDecl and [77] TextDecl, up to the closing ?>.
const PARTS = new RegExp(
  `^<\\?xml${part("version", "1\\.\\d+")}${part("encoding", "[A-Za-z][\\w.-]*")}${part("standalone", "yes|no")}${S}*`,
);

/** Caches the last declaration, since a program that reads many small documents mostly meets the same one again. */
let latest = NO_DECLARATION;

/** Whether a text with these first characters starts with a declaration; null if they are too few to tell. */
export function startsWithDeclaration(start: string): boolean | null {
  if (start.length < 6) return "<?xml".startsWith(start) ? null : false;
  return /^<\?xml[ \t\r\n?]/.test(start);
}

/** Reads the declaration of the document (entity 0) or of an external entity. `text` runs to the first `>`, and starts at `start`. */
export function parseDeclaration(run: Run, entity: number, text: string, start = FILE_START): XmlDeclaration {
  if (entity === 0 && text === latest.text && start === FILE_START) return latest;
  text = detach(text);
  const match = PARTS.exec(text) as (string | undefined)[];
  const [version, encoding, standalone] = [1, 3, 5].map((i) => match[i] ?? match[i + 1] ?? null);
  const read = match[0]?.length ?? 0;
  const complete = entity === 0 ? version !== null : encoding !== null && standalone === null;
  if (!complete || text.length !== read + 2 || !text.endsWith("?>")) {
    const form =
      entity === 0 ? '<?xml version="1.0" encoding="UTF-8"?>, in that order' : '<?xml encoding="UTF-8"?>';
    const at = run.locationAfter(run.locations.pack(entity, start.line, start.column), text.slice(0, read));
    const code = text.endsWith(">") ? "bad-declaration" : "unexpected-end";
    run.failWithExcerpt(
      { ...start, text },
      code,
      `the XML declaration is malformed; it must look like ${form}`,
      at,
    );
  }
  const { line, column } = positionAfter({ ...start, text });
  const declaration = { text, version, encoding, standalone, line, column };
  if (entity === 0 && text.length < 100 && start === FILE_START) latest = declaration;
  return declaration;
}
