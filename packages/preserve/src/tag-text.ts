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
const ATTRIBUTE = new RegExp(`([${S}]+)([^${S}=]+)([${S}]*=[${S}]*)(["'])([^]*?)\\4`, "gy");

/** The parts of a well-formed start or end tag. `end` is the `>` or `/>` with the white space before it. */
export function readTag(text: string): { attributes: WrittenAttribute[]; end: string } {
  const [head] = NAME.exec(text) ?? [""];
  const attributes = [...text.slice(head.length).matchAll(ATTRIBUTE)].map(
    ([, space, name, equals, quote, value]) => ({ space, name, equals, quote, value }),
  );
  return { attributes, end: text.slice(endOfTagText(text)) };
}
