import { parseTreePath } from "@xmlpipe/xpath";
import type { XmlElement } from "../xml-element";
import { convertingField, type Field, fieldOf, type Picked, readField } from "./fields";
import { search } from "./search";

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * A field for `pick`: the first match as a number, or null for no match or for empty text. Throws an XmlError for other
 * text, and for an integer that a number cannot hold exactly.
 */
export function asNumber(path: string): (element: XmlElement) => number | null {
  return convertingField(path, (text, fail) => {
    if (!NUMBER.test(text)) fail("is not a number");
    const number = Number(text);
    const integer =
      Math.abs(number) > Number.MAX_SAFE_INTEGER ? /^([+-]?\d+)(\.0*)?$/.exec(text)?.[1] : undefined;
    const isExact = Number.isFinite(number) && (integer === undefined || BigInt(integer) === BigInt(number));
    return isExact ? number : fail("a number cannot hold exactly; pick it as text");
  });
}

/** A field for `pick`: true for `true` or `1`, false for `false` or `0`, and null for no match or for empty text. */
export function asBoolean(path: string): (element: XmlElement) => boolean | null {
  return convertingField(path, (text, fail) =>
    /^(true|false|1|0)$/i.test(text) ? /^[t1]/i.test(text) : fail("is not true, false, 1 or 0"),
  );
}

/**
 * A field for `pick`: an array with one item for each match, read by a shape or a single field. The paths in the shape
 * may go up from the match.
 */
export function each<const F extends Field<XmlElement>>(
  path: string,
  shape: F,
): (element: XmlElement) => Picked<F>[] {
  parseTreePath(path);
  return fieldOf((from) => search(from, path, true).map((match) => readField(shape, match) as Picked<F>));
}
