import { endOfTagText } from "./copier";

/** An attribute as it is written: `space`, `name`, `equals`, and `value` between two of `quote`. */
export interface WrittenAttribute {
  readonly space: string;
  readonly name: string;
  readonly equals: string;
  readonly quote: string;
  readonly value: string;
}

// XML 1.1 has two more line ends.
const S = " \\t\\r\\n\\x85\\u2028";
const NAME = new RegExp(`^</?[^${S}/>]+`);
const ATTRIBUTE = new RegExp(`([${S}]+)([^${S}=]+)([${S}]*=[${S}]*)(["'])([^]*?)\\4`, "y");

/** The parts of a well-formed start or end tag. `end` is the `>` or `/>` with the white space before it. */
export function readTag(text: string): { name: string; attributes: WrittenAttribute[]; end: string } {
  const [head] = NAME.exec(text) ?? [""];
  const attributes: WrittenAttribute[] = [];
  ATTRIBUTE.lastIndex = head.length;
  for (let match = ATTRIBUTE.exec(text); match !== null; match = ATTRIBUTE.exec(text)) {
    attributes.push({ space: match[1], name: match[2], equals: match[3], quote: match[4], value: match[5] });
  }
  return { name: head.slice(1), attributes, end: text.slice(endOfTagText(text)) };
}

/** The indentation that white space in a tag ends with; null if it has no line break. */
export function lineIndentOf(space: string): string | null {
  const indent = space.slice(Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r")) + 1);
  return indent.length < space.length && /^[ \t]*$/.test(indent) ? indent : null;
}

/** White space in a tag, after the tag has been moved from the indentation `from` to `to`. */
export function shifted(space: string, from: string, to: string): string {
  const indent = lineIndentOf(space);
  if (indent === null || indent.length < from.length) return space;
  return space.slice(0, space.length - indent.length) + to + indent.slice(from.length);
}

const PREDEFINED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/**
 * Whether source text reads as `value` in any document. It does not if it needs its own document's
 * entities, or has a character that the versions of XML treat differently.
 */
export function readsAs(written: string, value: string, isAttribute: boolean): boolean {
  if (/(?![\t\n\r])[\p{Cc}\u2028]/u.test(written + value)) return false;
  const lines = written.replace(/\r\n?/g, "\n");
  const read = (isAttribute ? lines.replace(/[\t\n]/g, " ") : lines).replace(
    /&([^&;]*);/g,
    (_, body: string) =>
      body.startsWith("#")
        ? String.fromCodePoint(Number(`0${body.slice(1)}`))
        : (PREDEFINED.get(body) ?? "\0"),
  );
  return read === value;
}
