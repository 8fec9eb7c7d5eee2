// XPath 1.0's core functions (section 4) and arithmetic (3.5), and four functions of XPath 2.0.
import { hasRoomForText, heapFullMessage, LONGEST_STRING, XmlError } from "@xmlpipe/core";
import { cachedPerList } from "./list-cache";
import type { Atom, Parameter, PathFunction } from "./model";
import { type NodeName, type PathNode, qNameOf } from "./nodes";
import type { ToNumber } from "./values";

/** Declared as a method, which TypeScript checks loosely, so that each function can state its own argument types. */
type Run = { run(values: unknown[], numberOf: ToNumber): Atom | PathNode[] }["run"];

function define(
  result: PathFunction["result"],
  parameters: Parameter[],
  run: Run,
  more?: Partial<PathFunction>,
): PathFunction {
  return {
    result,
    parameters,
    run,
    minArguments: parameters.length,
    maxArguments: parameters.length,
    ...more,
  };
}

/** For a function whose only argument may be left out, and is then the context node. */
const DEFAULTS_TO_CONTEXT = { minArguments: 0 };
const ofName = (part: (name: NodeName) => string): PathFunction =>
  define("string", ["name"], ([name]: [NodeName]) => part(name), DEFAULTS_TO_CONTEXT);
const ofText = (change: (text: string) => string, more?: Partial<PathFunction>): PathFunction =>
  define("string", ["string"], ([text]: [string]) => change(text), more);
const ofTwo = (result: "string" | "boolean", run: (text: string, part: string) => Atom): PathFunction =>
  define(result, ["string", "string"], ([text, part]: [string, string]) => run(text, part));
const ofNumber = (change: (number: number) => number, more?: Partial<PathFunction>): PathFunction =>
  define("number", ["number"], ([number]: [number]) => change(number), more);
const operator = (run: (a: number, b: number) => number): PathFunction =>
  define("number", ["number", "number"], ([a, b]: [number, number]) => run(a, b));

const wordsOf = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

function substring([text, start, length]: [string, number, number?]): string {
  const from = Math.round(start);
  const end = length === undefined ? Infinity : from + Math.round(length);
  return end > from
    ? Array.from(text)
        .slice(Math.max(from - 1, 0), Math.max(end - 1, 0))
        .join("")
    : "";
}

function translate([text, from, to]: [string, string, string]): string {
  const olds = Array.from(from);
  const news = Array.from(to);
  return Array.from(text, (old) => (olds.includes(old) ? (news.at(olds.indexOf(old)) ?? "") : old)).join("");
}

function join([texts, separator]: [string[], string]): string {
  const length = texts.reduce((total, text) => total + text.length + separator.length, 0);
  if (length <= LONGEST_STRING && hasRoomForText(length, 1)) return texts.join(separator);
  const reason =
    length > LONGEST_STRING
      ? "the result of string-join is too long for a string"
      : heapFullMessage("the result of string-join");
  throw new XmlError("limit-exceeded", reason);
}

const sumOf = /* @__PURE__ */ cachedPerList((texts: readonly string[], numberOf: ToNumber) =>
  texts.reduce((total, text) => total + numberOf(text), 0),
);

const elementsById = /* @__PURE__ */ cachedPerList((attributes: readonly PathNode[]) => {
  const ids = attributes.filter(
    ({ parent, index, name }) => parent?.isId(index) || qNameOf(name) === "xml:id",
  );
  // If two elements have the same ID, the first one wins.
  return new Map(ids.reverse().map(({ text, parent }) => [text.trim(), parent]));
});

function id([texts, attributes]: [string[], PathNode[]]): PathNode[] {
  const table = elementsById(attributes);
  return texts.flatMap(wordsOf).flatMap((word) => table.get(word) ?? []);
}

const lang = ([wanted, found]: [string, string[]]): boolean =>
  found.some((text) => `${text}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase()));

export const FUNCTIONS: Readonly<Record<string, PathFunction>> = {
  count: define("number", ["nodes"], ([nodes]: [PathNode[]]) => nodes.length),
  id: define("nodes", ["words", "nodes"], id, { minArguments: 1, maxArguments: 1, impliedArgument: "//@*" }),
  "local-name": ofName(({ localName }) => localName),
  "namespace-uri": ofName(({ uri }) => uri),
  name: ofName(qNameOf),

  string: ofText((text) => text, DEFAULTS_TO_CONTEXT),
  concat: define("string", ["string", "string"], (texts) => texts.join(""), { maxArguments: Infinity }),
  "string-join": define("string", ["texts", "string"], join),
  "starts-with": ofTwo("boolean", (text, part) => text.startsWith(part)),
  "ends-with": ofTwo("boolean", (text, part) => text.endsWith(part)),
  contains: ofTwo("boolean", (text, part) => text.includes(part)),
  "substring-before": ofTwo("string", (text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
  "substring-after": ofTwo("string", (text, part) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "",
  ),
  substring: define("string", ["string", "number", "number"], substring, { minArguments: 2 }),
  "string-length": define(
    "number",
    ["string"],
    ([text]: [string]) => text.replace(/[\uDC00-\uDFFF]/g, "").length,
    DEFAULTS_TO_CONTEXT,
  ),
  "normalize-space": ofText((text) => wordsOf(text).join(" "), DEFAULTS_TO_CONTEXT),
  translate: define("string", ["string", "string", "string"], translate),
  "lower-case": ofText((text) => text.toLowerCase()),
  "upper-case": ofText((text) => text.toUpperCase()),

  boolean: define("boolean", ["boolean"], ([truth]: [boolean]) => truth),
  not: define("boolean", ["boolean"], ([truth]: [boolean]) => !truth),
  true: define("boolean", [], () => true),
  false: define("boolean", [], () => false),
  lang: define("boolean", ["string", "texts"], lang, {
    minArguments: 1,
    maxArguments: 1,
    impliedArgument: "./ancestor-or-self::*[@xml:lang][1]/@xml:lang",
  }),

  number: ofNumber((number) => number, DEFAULTS_TO_CONTEXT),
  sum: define("number", ["texts"], ([texts]: [string[]], numberOf) => sumOf(texts, numberOf)),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  round: ofNumber(Math.round),
};

export const NEGATION = ofNumber((number) => -number);

export const ARITHMETIC: Readonly<Record<string, PathFunction | undefined>> = {
  "+": operator((a, b) => a + b),
  "-": operator((a, b) => a - b),
  "*": operator((a, b) => a * b),
  div: operator((a, b) => a / b),
  mod: operator((a, b) => a % b),
};

/** The type that the argument at an index is converted to. */
export const parameterAt = ({ parameters }: PathFunction, index: number): Parameter =>
  parameters[Math.min(index, parameters.length - 1)];
