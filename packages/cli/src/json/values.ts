// This uses jsonc-parser because `JSON.parse` cannot keep a number's digits, and reports neither an error's line nor a
// duplicate key.
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import {
  codePointName,
  heapFullMessage,
  HeapWatch,
  indexOfForbidden,
  isNCName,
  type Remedy,
  setOwn,
  shorten,
  splitName,
  XmlError,
} from "@xmlpipe/core";
import type { Item } from "./items";
import { advance } from "./text";

type Container = Record<string, unknown> | unknown[];

/** jsonc-parser is recursive, so deeper nesting could overflow the stack. */
const MOST_DEPTH = 1000;
const MOST_KNOWN_KEYS = 10_000;
const TEXT_KEY = /^(@|#text$|#cdata$)/;

const SYNTAX_ERRORS: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: "this is not JSON",
  InvalidNumberFormat: "this is not a number",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "a : must stand here",
  CommaExpected: "a comma is missing here",
  CloseBraceExpected: "a } is missing here",
  CloseBracketExpected: "a ] is missing here",
  EndOfFileExpected: "there is more after the value",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfComment: "JSON has no comments",
  UnexpectedEndOfString: "this string is not closed on its line",
  UnexpectedEndOfNumber: "this number is not complete",
  InvalidUnicode: "in this string, a \\u lacks its four digits",
  InvalidEscapeCharacter: "this string has a \\ that starts no escape",
  InvalidCharacter: "this string has a control character that is not escaped",
  "<unknown ParseErrorCode>": "this is not JSON",
};

/**
 * Parses JSON for `XmlElement.fromObject`, and keeps each number as its text. Throws, with the position, for anything
 * that XML cannot represent.
 */
export class ValueReader {
  private item!: Item;
  private value: unknown;
  /** How many parts the value has so far. */
  private count = 0;
  private readonly heap = new HeapWatch();
  /** The open arrays and objects, and the current index or key in each. */
  private open: Container[] = [];
  private path: (string | number)[] = [];
  /** The keys that have been checked already. */
  private readonly known = new Set(["#text", "#cdata", "#children"]);
  /** For each prefix of a key, the offset of its first use; null if it has been declared somewhere. */
  private prefixes = new Map<string, number | null>();

  private readonly visitor: JSONVisitor = {
    onObjectBegin: (offset) => this.begin({}, offset),
    onArrayBegin: (offset) => this.begin([], offset),
    onObjectEnd: () => this.close(),
    onArrayEnd: () => this.close(),
    onObjectProperty: (key, offset) => this.key(key, offset),
    onLiteralValue: (value: unknown, offset, length) => {
      this.add(typeof value === "number" ? this.item.text.slice(offset, offset + length) : value);
      const at = typeof value === "string" ? indexOfForbidden(value) : -1;
      if (at < 0) return;
      const character = codePointName((value as string).charCodeAt(at));
      throw this.errorAt(
        offset,
        "forbidden-character",
        `${this.currentPath()} has ${character}, which XML cannot hold`,
      );
    },
    onError: (code, offset) => {
      const name = printParseErrorCode(code);
      const mayBeLines = name === "EndOfFileExpected" && !this.hasRecords;
      const remedies = mayBeLines ? [{ option: "record", lead: "for a value on each line," }] : [];
      const endsEarly = this.item.isLine && offset === this.item.text.length;
      const hint = endsEarly ? "; with --record, a file is one array, or has a whole value on each line" : "";
      throw this.errorAt(offset, "bad-json", SYNTAX_ERRORS[name] + hint, ...remedies);
    },
  };

  constructor(
    private readonly systemId: string,
    private readonly hasRecords: boolean,
    /** The prefixes that the root declares. */
    private readonly declared: readonly string[],
    private readonly warn: (warning: XmlError) => void,
  ) {}

  read(item: Item): unknown {
    this.item = item;
    this.prefixes = new Map();
    this.count = 0;
    this.heap.reset();
    visit(item.text, this.visitor, { disallowComments: true });
    for (const [prefix, offset] of this.prefixes) {
      if (offset === null || prefix === "xml" || this.declared.includes(prefix)) continue;
      const remedy = {
        option: "ns",
        value: `${shorten(prefix)}=URI`,
        lead: `add the key @xmlns:${shorten(prefix)}, or`,
      };
      throw this.errorAt(offset, "unbound-prefix", "the prefix of this key is not declared", remedy);
    }
    return this.value;
  }

  private begin(container: Container, offset: number): void {
    const { open, path } = this;
    const outer = open.at(-1);
    this.add(container);
    if (open.length === MOST_DEPTH) {
      throw this.errorAt(offset, "limit-exceeded", `values nest too deeply: the limit is ${MOST_DEPTH}`);
    }
    if (Array.isArray(container) && (outer === undefined || Array.isArray(outer))) {
      const remedies =
        outer === undefined && !this.hasRecords ? [{ option: "record", lead: "to name them," }] : [];
      const fault = `${this.currentPath()} is an array without a key, so its items have no element name`;
      throw this.errorAt(offset, "bad-name", fault, ...remedies);
    }
    if (TEXT_KEY.test(String(path.at(-1)))) {
      throw this.errorAt(offset, "bad-value", `${this.currentPath()} must be text, a number or a boolean`);
    }
    open.push(container);
    path.push(-1);
  }

  private close(): void {
    this.open.pop();
    this.path.pop();
  }

  private add(value: unknown): void {
    const { open, path } = this;
    const container = open.at(-1);
    // A long list needs room to grow.
    if (this.heap.isFull(++this.count, Array.isArray(container) ? 12 * container.length : 0)) {
      throw this.errorAt(0, "limit-exceeded", heapFullMessage("the value that starts here"));
    }
    if (container === undefined) this.value = value;
    else if (Array.isArray(container)) path[path.length - 1] = container.push(value) - 1;
    else setOwn(container, path[path.length - 1] as string, value);
  }

  private key(key: string, offset: number): void {
    const { known, open, path, prefixes } = this;
    path[path.length - 1] = key;
    if (Object.hasOwn(open[open.length - 1], key)) {
      throw this.errorAt(
        offset,
        "bad-json",
        `the key ${this.currentPath()} occurs twice; to repeat an element, use an array`,
      );
    }
    const name = key.startsWith("@") ? key.slice(1) : key;
    const [prefix, localName] = splitName(name);
    if (prefix === "xmlns" && name !== key) prefixes.set(localName, null);
    else if (prefix !== "" && !prefixes.has(prefix)) prefixes.set(prefix, offset);
    if (known.has(key)) return;
    if (!isNCName(localName) || (localName !== name && !isNCName(prefix))) {
      throw this.errorAt(offset, "bad-name", `the key ${this.currentPath()} is not an XML name`);
    }
    if (known.size < MOST_KNOWN_KEYS) known.add(key);
    if (!key.startsWith("@_") || key === "@_") return;
    const fault = `the key ${this.currentPath()} makes the attribute ${shorten(name)}; if it is fast-xml-parser's, take out the _`;
    this.warn(this.errorAt(offset, "foreign-key", fault));
  }

  /** The path to the current value, as in JavaScript. */
  private currentPath(): string {
    const steps = this.path.map((step) =>
      typeof step === "number"
        ? `[${step}]`
        : /^[\p{L}_@#][\p{L}\d_:-]*$/u.test(step)
          ? `.${shorten(step)}`
          : `[${JSON.stringify(shorten(step))}]`,
    );
    return steps.join("").replace(/^\./, "") || "the value";
  }

  private errorAt(offset: number, code: string, fault: string, ...remedies: Remedy[]): XmlError {
    const { text, line, column } = this.item;
    const cursor = { line, column };
    advance(cursor, text.slice(0, offset));
    return new XmlError(code, fault, { systemId: this.systemId, ...cursor, remedies });
  }
}
