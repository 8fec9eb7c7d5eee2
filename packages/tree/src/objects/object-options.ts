import { BOOLEAN, either, oneOf, type OptionKinds, STRINGS } from "@xmlpipe/core";

/** An element in compact form: its text if it has no attributes and no child elements, and else an object. */
export type XmlValue = string | XmlObject;

/** Attributes under `@name`, child elements under their names, and the element's own text under `#text`. */
export interface XmlObject {
  [key: string]: XmlValue | XmlValue[];
}

/** The compact form with the option `typed`. */
export type TypedValue = string | number | boolean | { [key: string]: TypedValue | TypedValue[] };

/** The compact form with the option `nil`. `Text` is what text becomes. */
export type NillableValue<Text = string> =
  Text | null | { [key: string]: NillableValue<Text> | NillableValue<Text>[] };

/**
 * How to turn an element into a plain object. In the lists, name an element by its key, with or without its prefix.
 *
 * If several options apply to one element, the first of these counts: `nil`, `xml`, a name in `ordered`, `mixed`, and
 * `ordered: true`. With `xml` or `mixed: "xml"`, `parseObject` builds a tree after all. In `parseObject`,
 * `namespaces: false` is also the parse option, and turns namespace processing off.
 */
export interface ObjectOptions {
  /**
   * The children that are arrays even when they occur once, or true for all. `"order/line"` names those of an `order`,
   * which gets `[]` if it has none. Default: false.
   */
  readonly arrays?: boolean | readonly string[];
  /**
   * What becomes of an element that has both text and child elements: one string of its `"text"` or its inner `"xml"`,
   * or `"parts"`, which has the children by name and loses their places in the text. Default: parts, with a warning.
   */
  readonly mixed?: "text" | "xml" | "parts";
  /** Adds `@xmlns` and `@xmlns:p` for the declarations. The outermost element gets all that are in scope. Default: false. */
  readonly namespaces?: boolean;
  /** Behind `validate`: gives numbers and booleans by their types, and an array for each child that may repeat. Default: false. */
  readonly typed?: boolean;
  /** Takes the white space off the ends of each element's text. Default: false. */
  readonly trim?: boolean;
  /** Gives null for an element whose `xsi:nil` is true. Default: false. */
  readonly nil?: boolean;
  /** Leaves the prefixes out of the keys. Default: false. */
  readonly localNames?: boolean;
  /** The elements whose value is always their inner XML. Default: none. */
  readonly xml?: readonly string[];
  /**
   * The elements that list their content in order, under `#children`, or true for all. Default: none, with a warning
   * where the order is lost; false turns that warning off.
   *
   * White space between the children is listed only where the converted element itself shows that it has mixed
   * content. `trim` keeps the spaces beside a child, because they separate words.
   */
  readonly ordered?: boolean | readonly string[];
}

export const OBJECT_OPTIONS: OptionKinds<ObjectOptions> = {
  arrays: either(BOOLEAN, STRINGS),
  mixed: oneOf("text", "xml", "parts"),
  namespaces: BOOLEAN,
  typed: BOOLEAN,
  trim: BOOLEAN,
  nil: BOOLEAN,
  localNames: BOOLEAN,
  xml: STRINGS,
  ordered: either(BOOLEAN, STRINGS),
};
