import {
  checkValue,
  either,
  FUNCTION,
  RECORD,
  setOwn,
  shorten,
  STRING,
  STRINGS,
  XmlError,
} from "@xmlpipe/core";
import { parseTreePath, type PathNode } from "@xmlpipe/xpath";
import { runOf } from "../context";
import { ORIGIN } from "../nodes";
import type { XmlElement } from "../xml-element";
import { search } from "./search";
import { View, viewOf } from "./view";

/** How to get one value from an element. */
export type Field<Element> = string | readonly string[] | ((element: Element) => unknown) | Shape<Element>;

/** For each field: a path, a path in an array to get all that it selects, a function, or a shape for a nested object. */
export interface Shape<Element> {
  readonly [name: string]: Field<Element>;
}

/** The value that a field gives. */
export type Picked<F> = F extends string
  ? string | null
  : F extends readonly string[]
    ? string[]
    : F extends (element: never) => infer Value
      ? Value
      : { -readonly [Name in keyof F]: Picked<F[Name]> };

const FIELD = either(STRING, STRINGS, FUNCTION, RECORD);

const DEEPEST_SHAPE = 1000;

/**
 * For each field from `fieldOf`, the function that reads it from a PathNode. Unlike an element, a PathNode can be a
 * value, and leads up to all the nodes that the search passed.
 */
const readers = new WeakMap<object, (from: PathNode) => unknown>();

/** Makes a field from a function that reads a PathNode. */
export function fieldOf<Value>(read: (from: PathNode) => Value): (element: XmlElement) => Value {
  const field = (element: XmlElement): Value => read(View.of(element));
  readers.set(field, read);
  return field;
}

/** The value of a field at a node. `depth` counts the shapes around the field. */
export function readField(field: Field<XmlElement>, from: PathNode, depth = 0): unknown {
  if (typeof field === "string") return search(from, field, false).at(0)?.text ?? null;
  checkValue(field, FIELD, "a field of the shape");
  if (Array.isArray(field)) return search(from, field.join("|"), true).map(({ text }) => text);
  if (typeof field === "function") {
    const read = readers.get(field);
    if (read !== undefined) return read(from);
    if (from.kind === "element") return field(viewOf(from).element);
    throw new XmlError(
      "bad-path",
      "a function in a shape needs an element, but the path passed to each() selects a value",
    );
  }
  if (depth === DEEPEST_SHAPE) {
    throw new XmlError("bad-argument", `the shape contains itself, or nests more than ${DEEPEST_SHAPE} deep`);
  }
  const picked = {};
  for (const [name, inner] of Object.entries(field as Shape<XmlElement>)) {
    setOwn(picked, name, readField(inner, from, depth + 1));
  }
  return picked;
}

/**
 * A field that converts the trimmed text of a path's first match. `convert` calls `fail` to throw an error with the
 * match's location.
 */
export function convertingField<Value>(
  path: string,
  convert: (text: string, fail: (why: string) => never) => Value,
): (element: XmlElement) => Value | null {
  parseTreePath(path);
  return fieldOf((from) => {
    const match = search(from, path, false).at(0);
    const text = match?.text.trim() ?? "";
    if (match === undefined || text === "") return null;
    return convert(text, (why) => {
      const { element } = viewOf(match);
      const { line, column } = element;
      const { systemId } = runOf(element[ORIGIN]?.context);
      throw new XmlError("bad-value", `${shorten(path)} is "${shorten(text)}", which ${why}`, {
        systemId,
        line,
        column,
      });
    });
  });
}
