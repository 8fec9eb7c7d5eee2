import {
  codePointName,
  type FaultDetails,
  indexOfForbidden,
  isNCName,
  nearestName,
  RECORD,
  setOwn,
  shorten,
  wrongValue,
  XSI,
} from "@xmlpipe/core";
import { DEFAULT_LIMITS } from "@xmlpipe/receiver";
import { markAsText, PARENT, XmlElement } from "@xmlpipe/tree";
import {
  builtIn,
  type ElementDeclaration,
  type Name,
  quoted,
  type SimpleType,
  type Type,
} from "@xmlpipe/validator";
import { COPY_HINT, foreignElementOf, isCopiedElement } from "./foreign-json";
import { hintForUnknownKey } from "./key-hints";
import type { Globals } from "./keys";
import type { Prefixes } from "./prefixes";
import { CHILDREN, type Field, inDocumentOrder, NIL, Shape, TEXT, TYPE } from "./shape";
import { cloneWithoutSupplied, isDefault, isRearranged, type KeyOrIndex, wasSupplied } from "./supplied";
import { isSame, writeValue } from "./values";
import { faultAt, type Gap, type WriteFaults, type Written } from "./write-faults";
import { SELF, type XsiNote, xsiNoteOf } from "./xsi-notes";

type PlainObject = Readonly<Record<string, unknown>>;

/** An element that is still to get its attributes and content. */
interface Task extends Written {
  readonly declaration: ElementDeclaration;
  readonly value: unknown;
  /** Whether reading took the value from the schema. */
  readonly isSupplied: boolean;
  /** The note for a value that is not an object. An object has its own note. */
  readonly xsiNote?: XsiNote;
  readonly depth: number;
}

const OTHER_ATTRIBUTE = /^@\{([^]*)\}([^}]*)$/;

const isPlainObject = (value: unknown): value is PlainObject =>
  RECORD.test(value) && !(value instanceof XmlElement);

/**
 * Builds the elements for a value. It reports what cannot be written at all, and with `onError` each missing key. The
 * validator checks the rest.
 */
export class TypedWriter {
  private readonly tasks: Task[] = [];

  constructor(
    private readonly globals: Globals,
    private readonly names: Prefixes,
    private readonly faults: WriteFaults,
  ) {}

  write(declaration: ElementDeclaration, value: unknown): XmlElement {
    const { tasks } = this;
    const element = this.names.element(declaration.name);
    const path = `/${declaration.name.localName}`;
    tasks.push({ element, declaration, value, isSupplied: false, path, depth: 1 });
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      this.faults.startElement(task);
      this.names.startElement(task.element);
      if (task.depth > DEFAULT_LIMITS.maxDepth) {
        this.report(task.path, "the value nests too deeply, or contains itself");
        // This throws. A value that contains itself would never end.
        this.faults.finish();
      }
      const waiting = tasks.length;
      this.fill(task);
      // Reverse the new tasks, so that they are popped in document order.
      for (const child of tasks.splice(waiting).reverse()) tasks.push(child);
    }
    return element;
  }

  private fill(task: Task): void {
    const { element, path, value } = task;
    const isObject = isPlainObject(value);
    const fields: PlainObject = isObject ? value : value === null ? { [NIL]: true } : { [TEXT]: value };
    const type = this.typeFor(task, fields[TYPE]);
    if (type === null) return;
    const shape = Shape.of(type);
    if (!isObject && value !== null && shape.text === null) {
      return this.reportWrongType(path, value, "a plain object", "element");
    }
    const note = isObject ? xsiNoteOf(value, SELF) : task.xsiNote;
    if (note?.type === type) this.restoreXsiAttributes(task, note);
    this.addAttributes(task, shape, fields);
    if (fields[NIL] === true) this.set(element, { uri: XSI, localName: "nil" }, "true");
    if (shape.isMixed) markAsText(element);
    if (hasSuppliedText(task, shape, fields)) return;
    if (shape.isList) this.addList(task, shape, fields[CHILDREN] ?? []);
    else if (shape.text === null) this.addFields(task, shape, fields);
    else if ((fields[TEXT] ?? null) !== null) this.addText(task, shape.text, fields[TEXT]);
  }

  /** The type that `xsi:type` names, or else the declared one. Returns null after a fault. */
  private typeFor({ declaration, element, path }: Task, key: unknown): Type | null {
    if (key === undefined || key === null) return declaration.type;
    const type = typeof key === "string" ? this.globals.type(key) : undefined;
    if (type !== undefined) this.setType(element, type);
    else if (typeof key !== "string") {
      this.reportWrongType(`${path}/${TYPE}`, key, "a type's name", "element");
    } else {
      const nearest = nearestName(key, this.globals.types.keys());
      const hint = nearest === undefined ? "" : `; the nearest name is ${nearest}`;
      this.report(path, `${TYPE} is ${quoted(key)}, which names no type of the schema${hint}`, "element");
    }
    return type ?? null;
  }

  private setType(element: XmlElement, type: Type): void {
    const { uri, localName } = type.name as Name;
    this.set(element, { uri: XSI, localName: "type" }, this.names.spell(uri, localName));
  }

  private restoreXsiAttributes({ declaration, element }: Task, { attributes, type }: XsiNote): void {
    for (const [localName, text] of attributes) {
      if (localName === "type") this.setType(element, type);
      else if (localName !== "nil" || declaration.isNillable) {
        this.set(element, { uri: XSI, localName }, text);
      }
    }
  }

  /** Writes each key that is not content as an attribute. */
  private addAttributes(task: Task, shape: Shape, fields: PlainObject): void {
    for (const [key, given] of Object.entries(fields)) {
      if (given === undefined || key === TYPE || key === NIL) continue;
      const isContent = shape.isList
        ? key === CHILDREN
        : shape.text === null
          ? shape.fields.has(key)
          : key === TEXT;
      if (isContent) continue;
      const use = wasSupplied(fields, key) ? shape.attributes.get(key) : undefined;
      const isLeftOut = use !== undefined && !use.isRequired && isDefault(given, use.type, use.value);
      if (!isLeftOut) this.addAttribute(task, shape, key, given);
    }
  }

  private addAttribute({ element, path }: Task, shape: Shape, key: string, value: unknown): void {
    const use = shape.attributes.get(key);
    const other = shape.otherAttributes && OTHER_ATTRIBUTE.exec(key);
    const isName = other !== null && isNCName(other[2]) && other[2] !== "xmlns";
    const name = use?.name ?? (isName ? { uri: other[1], localName: other[2] } : null);
    if (name === null) {
      const content = shape.isList ? [CHILDREN] : shape.text === null ? shape.fields.keys() : [TEXT];
      return this.reportUnknownKey(path, shape, key, [...content, ...shape.attributes.keys()]);
    }
    if (value === null) return;
    const type = use?.type ?? builtIn("string");
    const text = this.textOf(type, value, `${path}/${key}`, name);
    this.set(element, name, text ?? "");
  }

  private addText(
    { declaration: { value: preset }, element, path }: Task,
    type: SimpleType,
    value: unknown,
  ): void {
    const text = this.textOf(type, value, path, null);
    // An empty element would be read back as its default.
    if (text === "" && preset?.isFixed === false && preset.text !== "") {
      this.report(
        path,
        `the element cannot be empty, because an empty element means its default, ${quoted(preset.text)}`,
      );
    }
    if (text !== null && text !== "") element.children.push(text);
  }

  private addFields(task: Task, shape: Shape, fields: PlainObject): void {
    if (this.faults.listsAll && fields[NIL] !== true) this.reportMissing(task, shape, fields);
    const keys = inDocumentOrder.has(fields) ? Object.keys(fields) : shape.fields.keys();
    for (const key of keys) {
      const field = shape.fields.get(key);
      const value = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (field === undefined || value === undefined) continue;
      if (field.max <= 1) this.addChild(task, field, value, "", fields, key);
      else if (value !== null) {
        const items: unknown[] = Array.isArray(value) ? value : [value];
        const holder = isRearranged(items) ? [] : items;
        items.forEach((item, i) => this.addChild(task, field, item, `[${i + 1}]`, holder, i));
      }
    }
  }

  /** Reports each required child that a value lacks. The validator would name only the first of several in a row. */
  private reportMissing({ path }: Task, shape: Shape, fields: PlainObject): void {
    for (const { declaration, key, min } of shape.fields.values()) {
      if (min === 0 || declaration === null || (Object.hasOwn(fields, key) && fields[key] !== undefined)) {
        continue;
      }
      const { localName } = declaration.name;
      this.report(path, `the key ${key} is required, but missing`, `<${localName}>`, {
        expected: [localName],
      });
    }
  }

  private addList(task: Task, shape: Shape, list: unknown): void {
    const { element, path } = task;
    if (!Array.isArray(list)) return this.reportWrongType(`${path}/${CHILDREN}`, list, "an array");
    const counts = new Map<string, number>();
    for (const item of list as unknown[]) {
      const foreign = foreignElementOf(item);
      if (foreign !== null) adopt(element, cloneWithoutSupplied(foreign));
      else if (typeof item === "string") {
        element.children.push(this.textOf(builtIn("string"), item, path, null) ?? "");
      } else if (isCopiedElement(item) && !shape.fields.has("name")) {
        this.reportWrongType(`${path}/${CHILDREN}`, item, `an XmlElement${COPY_HINT}`);
      } else if (!isPlainObject(item)) {
        this.reportWrongType(`${path}/${CHILDREN}`, item, "an object, a string or an XmlElement");
      } else {
        for (const [key, value] of Object.entries(item)) {
          const field = shape.fields.get(key);
          const position = (counts.get(key) ?? 0) + 1;
          counts.set(key, position);
          if (field === undefined) this.reportUnknownKey(path, shape, key, [...shape.fields.keys()]);
          else this.addChild(task, field, value, field.max > 1 ? `[${position}]` : "", item, key);
        }
      }
    }
  }

  /**
   * Adds a child element. A null value becomes `xsi:nil` if the element is nillable, and is left out otherwise.
   * `holder` and `key` lead to what the reader recorded about the value.
   */
  private addChild(
    { element: parent, path: around, depth }: Task,
    field: Field,
    value: unknown,
    index: string,
    holder: object,
    key: KeyOrIndex,
  ): void {
    const { declaration } = field;
    const path = `${around}/${declaration?.name.localName ?? field.key}${index}`;
    if (value === undefined || (value === null && declaration?.isNillable !== true)) return;
    if (declaration === null) {
      const foreign = foreignElementOf(value);
      if (foreign !== null) adopt(parent, cloneWithoutSupplied(foreign));
      else this.reportWrongType(path, value, `an XmlElement${isCopiedElement(value) ? COPY_HINT : ""}`);
      return;
    }
    const element = this.names.element(declaration.name);
    adopt(parent, element);
    const isSupplied = wasSupplied(holder, key);
    const xsiNote = xsiNoteOf(holder, key);
    this.tasks.push({ element, declaration, value, isSupplied, xsiNote, path, depth: depth + 1 });
  }

  /** The text for the value of an attribute, or of the element if `attribute` is null. Returns null after a fault. */
  private textOf(type: SimpleType, value: unknown, path: string, attribute: Name | null): string | null {
    const text = writeValue(type, value, this.names);
    const at = text === null ? -1 : indexOfForbidden(text);
    if (text !== null && at < 0) return text;
    const gap: Gap = attribute === null ? "text" : `@${this.names.prefixed(attribute)}`;
    let expected =
      type.item === null ? "a string, a number or a boolean" : "an array of values without spaces";
    if (typeof value === "number") expected = "a string, since that number may not be the text that you mean";
    if (text === null) this.reportWrongType(path, value, expected, gap);
    else this.report(path, `XML cannot hold ${codePointName(text.charCodeAt(at))}`, gap, { value: text });
    return null;
  }

  private set(element: XmlElement, name: Name, text: string): void {
    setOwn(element.attributes, this.names.prefixed(name), text);
  }

  private report(path: string, message: string, gap?: Gap, details?: Partial<FaultDetails>): void {
    this.faults.add(faultAt(path, message, details), gap);
  }

  private reportWrongType(path: string, value: unknown, expected: string, gap?: Gap): void {
    this.report(path, wrongValue(value, "the value", expected).fault, gap);
  }

  private reportUnknownKey(path: string, shape: Shape, key: string, expected: string[]): void {
    const hint = hintForUnknownKey(this.globals, shape, key, expected);
    this.report(`${path}/${shorten(key)}`, `the key ${shorten(key)} is unknown; ${hint}`, undefined, {
      expected,
    });
  }
}

/** Whether an element was empty when it was read, and still has the text that its declaration then gave it. */
function hasSuppliedText({ declaration, isSupplied }: Task, shape: Shape, fields: PlainObject): boolean {
  if (!isSupplied && !wasSupplied(fields, TEXT)) return false;
  const preset = declaration.value;
  return shape.text === null
    ? isSame(fields[CHILDREN], [preset?.text])
    : isDefault(fields[TEXT], shape.text, preset);
}

function adopt(parent: XmlElement, child: XmlElement): void {
  parent.children.push(child);
  child[PARENT] = parent;
}
