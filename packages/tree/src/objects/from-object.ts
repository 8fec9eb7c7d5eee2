import {
  ARRAY,
  asText,
  checkValue,
  heapFullMessage,
  HeapWatch,
  RECORD,
  setOwn,
  shorten,
  STRING,
  wrongValue,
  XmlError,
} from "@xmlpipe/core";
import { addCdata } from "../build/cdata";
import { checkNesting, PARENT } from "../nodes";
import { XmlElement } from "../xml-element";

interface Task {
  readonly element: XmlElement;
  readonly value: unknown;
  readonly outer: Task | null;
  readonly depth: number;
}

function addChild(parent: XmlElement, child: XmlElement): void {
  parent.children.push(child);
  child[PARENT] = parent;
}

function isWithin(value: unknown, task: Task | null): boolean {
  while (task !== null && task.value !== value) task = task.outer;
  return task !== null;
}

/**
 * Calls a value's `toJSON`, as `JSON.stringify` does. A Buffer is left alone, since its `toJSON` would only list its
 * bytes.
 */
function applyToJson(value: unknown, key: string): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== "function") return value;
  const result: unknown = toJSON.call(value);
  if (result === null && "getTime" in value) {
    throw new XmlError("bad-argument", `the value of ${key} is an invalid Date`);
  }
  return result;
}

/**
 * Whether a value is a class instance with methods or getters but no enumerable fields, so that its data cannot be
 * listed.
 */
function isOpaque(value: object): boolean {
  for (let type = Reflect.getPrototypeOf(value); type !== null; type = Reflect.getPrototypeOf(type)) {
    if (Reflect.getPrototypeOf(type) === null) break;
    if (Reflect.ownKeys(type).some((key) => key !== "constructor")) return Object.keys(value).length === 0;
  }
  return false;
}

/** The entries of a value that is to become an element's content. A primitive becomes `#text`. */
function entriesOf(value: unknown, { name }: XmlElement): [key: string, value: unknown][] {
  const fields = typeof value === "object" ? (value as object) : { "#text": value };
  if (!RECORD.test(fields)) {
    throw wrongValue(value, `the value for <${name}>`, "text, an element or a plain object");
  }
  if (!isOpaque(fields)) return Object.entries<unknown>(fields as Record<string, unknown>);
  const reason = `the value for <${name}> has no fields to write; give its class a toJSON method`;
  throw new XmlError("bad-argument", reason);
}

/** The element for a value in the compact form. What is null or undefined is left out. */
export function fromObject(name: string, value: unknown): XmlElement {
  checkValue(name, STRING, "the element's name");
  const root = new XmlElement(name);
  const heap = new HeapWatch();
  let length = 0;
  const tasks: Task[] = [{ element: root, value, outer: null, depth: 1 }];

  /**
   * Adds a value's attributes and content to the task's element. In `#children`, as in an array, a null child becomes
   * an empty element.
   */
  function add(task: Task, own: unknown, isInList: boolean): void {
    const { element, depth } = task;
    const value = applyToJson(own, element.name) ?? "";
    if (value instanceof XmlElement) return addChild(element, value.clone());
    for (const [key, given] of entriesOf(value, element)) {
      const field = applyToJson(given, key);
      if (field === undefined || (field === null && (!isInList || key.startsWith("#")))) continue;
      if (isInList && (key === "#children" || key.startsWith("@"))) {
        throw new XmlError(
          "bad-argument",
          `${shorten(key)} cannot stand within the #children of <${element.name}>`,
        );
      }
      if (key.startsWith("@")) setOwn(element.attributes, key.slice(1), asText(field, `the value of ${key}`));
      else if (key === "#text") {
        if (field !== "") element.children.push(asText(field, `the text of <${element.name}>`));
      } else if (key === "#cdata") addCdata(element, asText(field, `the #cdata of <${element.name}>`));
      else if (key === "#children") {
        checkValue(field, ARRAY, `the #children of <${element.name}>`);
        for (const item of field as unknown[]) add(task, item, true);
      } else {
        for (const item of (Array.isArray(field) ? field : [given]) as unknown[]) {
          length += "<a/>".length;
          // Two arrays grow with each child: `children` and `tasks`.
          if (heap.isFull(length, 24 * tasks.length)) {
            throw new XmlError(
              "limit-exceeded",
              heapFullMessage(`the element <${shorten(name)}> for this value`),
            );
          }
          const child = new XmlElement(key);
          addChild(element, child);
          tasks.push({ element: child, value: item, outer: task, depth: depth + 1 });
        }
      }
    }
  }

  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { value: own, outer, depth } = task;
    checkNesting(depth, () => isWithin(own, outer));
    add(task, own, false);
  }
  return root;
}
