// Run-time type checks for JavaScript callers. A wrong value would otherwise vanish from the output, or cause an
// error far from its source.
import { shorten } from "../lexical/strings";
import { XmlError } from "./xml-error";

/** A run-time type: a test, and a description for the error message. */
export interface Kind {
  /** Ends the sentence "it must be …". */
  readonly name: string;
  test(value: unknown): boolean;
}

/** The kind of each option. */
export type OptionKinds<Options> = Readonly<Record<keyof Options, Kind>>;

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;
const isString = (value: unknown): boolean => typeof value === "string";
const convertsToText = (value: unknown): value is string | number | boolean | bigint =>
  ["string", "number", "boolean", "bigint"].includes(typeof value);

export const STRING: Kind = { name: "a string", test: isString };
export const BOOLEAN: Kind = { name: "true or false", test: (value) => typeof value === "boolean" };
export const POSITIVE: Kind = {
  name: "a whole number, 1 or more",
  test: (value) => Number.isInteger(value) && Number(value) >= 1,
};
export const FUNCTION: Kind = { name: "a function", test: (value) => typeof value === "function" };
export const OBJECT: Kind = { name: "an object", test: isObject };
export const ARRAY: Kind = { name: "an array", test: Array.isArray };
export const STRINGS: Kind = {
  name: "an array of strings",
  test: (value) => Array.isArray(value) && value.every(isString),
};
/** Rejects a Map or an array, whose entries are not named properties and would be missed. */
export const RECORD: Kind = {
  name: "a plain object",
  test(value) {
    const tag = isObject(value) ? Object.prototype.toString.call(value) : "";
    return tag === "[object Object]" || tag === "[object Module]";
  },
};
export const STRING_RECORD: Kind = {
  name: "a plain object of strings",
  test: (value) => RECORD.test(value) && Object.values(value as object).every(isString),
};
export const RECEIVER: Kind = {
  name: "a Receiver; put a SAX handler behind new ContentHandlerProxy(handler)",
  test: (value) => isObject(value) && typeof value.setPipelineConfiguration === "function",
};

/** One of these strings. */
export function oneOf(...choices: string[]): Kind {
  return { name: `one of ${choices.join(", ")}`, test: (value) => choices.includes(value as string) };
}

/** Any of these kinds. */
export function either(...kinds: Kind[]): Kind {
  return {
    name: kinds.map(({ name }) => name).join(", or "),
    test: (value) => kinds.some((kind) => kind.test(value)),
  };
}

/** Any object with this method. Unlike `instanceof`, it accepts objects from another realm or copy of the class. */
export function withMethod(method: string, name: string): Kind {
  return { name, test: (value) => isObject(value) && typeof value[method] === "function" };
}

/** Makes the error "`what` is `value`, but must be `expected`". */
export function wrongValue(value: unknown, what: string, expected: string, code = "bad-argument"): XmlError {
  let found = `${/^[AEIO]/.test(tagOf(value)) ? "an" : "a"} ${tagOf(value)}`;
  if (typeof value === "string") found = `"${shorten(value)}"`;
  else if (convertsToText(value) || value === null || value === undefined) found = String(value);
  return new XmlError(code, `${what} is ${found}, but must be ${expected}`);
}

/** Throws `bad-argument` if the value is not of this kind. `what` names the value in the message. */
export function checkValue(value: unknown, kind: Kind, what: string): void {
  if (!kind.test(value)) throw wrongValue(value, what, kind.name);
}

/** Returns a string as it is, and converts a number, bigint or boolean. Throws for any other value. */
export function asText(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  if (convertsToText(value)) return String(value);
  throw wrongValue(value, what, "a string, a number or a boolean");
}

/** Throws `bad-option` if an option is of the wrong kind. Null and undefined pass, as they mean the default. */
export function checkOptions(options: unknown, kinds: Readonly<Record<string, Kind>>): void {
  if (!isObject(options) || Array.isArray(options)) {
    throw wrongValue(options, "the options argument", "an object", "bad-option");
  }
  for (const name in options) {
    const value = options[name];
    if (value === undefined || value === null || !Object.hasOwn(kinds, name) || kinds[name].test(value)) {
      continue;
    }
    throw wrongValue(value, `the option ${name}`, kinds[name].name, "bad-option");
  }
}

/** Warns of each option that is not among the known ones, and so has no effect. */
export function warnOfUnknownOptions(
  pipe: { warn(warning: XmlError): void },
  options: object,
  known: object,
  group: string,
): void {
  for (const name in options) {
    if (Object.hasOwn(known, name) || Reflect.get(options, name) === undefined) continue;
    const reason = `${shorten(name)} is ignored, because it is not one of the ${group} options: ${Object.keys(known).join(", ")}`;
    pipe.warn(new XmlError("unknown-option", reason));
  }
}
