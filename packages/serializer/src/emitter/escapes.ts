import { isChar } from "@xmlpipe/core";
import { ESCAPED, type Escapes } from "./output";

/** How each kind of content is escaped. */
export interface EscapeSet {
  readonly text: Escapes;
  readonly attribute: Escapes;
  /** For names, comments, instructions and CDATA, which cannot contain references. */
  readonly literal: Escapes;
  /** For markup that has been checked. */
  readonly verbatim: Escapes;
  readonly isXml11?: boolean;
}

function table(escapes: Partial<Record<string, string>>, control: (code: number) => string | null): Escapes {
  // XML 1.1 takes U+2028 for a line end.
  return ESCAPED.map(
    (character) =>
      escapes[character] ?? (/[\t\n\r -~\u2029]/.test(character) ? null : control(character.charCodeAt(0))),
  );
}

const inXml10 = (code: number): string | null => (isChar(code, false) ? null : "");
const inXml11 = (code: number): string => (isChar(code, true) ? `&#${code};` : "");

const TEXT = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };
const ATTRIBUTE = { ...TEXT, '"': "&quot;", "\t": "&#9;", "\n": "&#10;" };
// A parser would read a carriage return back as a line feed.
const LITERAL = { "\r": "" };

/** No escapes at all. */
export const VERBATIM: Escapes = table({}, () => null);

export const XML_10: EscapeSet = {
  verbatim: VERBATIM,
  text: table(TEXT, inXml10),
  attribute: table(ATTRIBUTE, inXml10),
  literal: table(LITERAL, inXml10),
};

export const XML_11: EscapeSet = {
  isXml11: true,
  verbatim: VERBATIM,
  text: table(TEXT, inXml11),
  attribute: table(ATTRIBUTE, inXml11),
  literal: table(LITERAL, () => ""),
};

/** Section 2.3 of Canonical XML 1.0. */
export const CANONICAL: EscapeSet = {
  verbatim: VERBATIM,
  text: table({ ...TEXT, "\r": "&#xD;" }, inXml10),
  attribute: table(
    { "&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;" },
    inXml10,
  ),
  literal: table({ "\r": "&#xD;" }, inXml10),
};

/** For text that is markup already. */
export const UNESCAPED: Escapes = table({}, inXml10);
