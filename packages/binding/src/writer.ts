import {
  checkOptions,
  checkValue,
  codePointName,
  type FaultDetails,
  indexOfForbidden,
  isNCName,
  RECORD,
  setOwn,
  shorten,
  STRING,
  STRING_RECORD,
  wrongValue,
  XmlError,
} from "@xmlpipe/core";
import { DEFAULT_LIMITS } from "@xmlpipe/receiver";
import { markAsText, PARENT, XmlElement } from "@xmlpipe/tree";
import {
  builtIn,
  componentsOf,
  declarationAt,
  isRootPath,
  type ElementDeclaration,
  withPath,
  listOf,
  type Name,
  quoted,
  type Schema,
  type SimpleType,
  type Type,
  validateWhole,
  XSI,
} from "@xmlpipe/validator";
import { Globals } from "./keys";
import { Prefixes } from "./prefixes";
import { CHILDREN, type Field, inDocumentOrder, NIL, Shape, TEXT, TYPE } from "./shape";
import { cloneWithoutSupplied, isDefault, isRearranged, wasSupplied } from "./supplied";
import { isSame, writeValue } from "./values";

/** How to write a value. */
export interface WriteTypedOptions {
  /**
   * Maps prefixes to URIs, with `""` for the default namespace. Only those that are used are declared. Default: the
   * root's namespace is the default one, and the others have the schema's prefixes.
   */
  readonly prefixes?: Readonly<Record<string, string>>;
}

const WRITE_OPTIONS = { prefixes: STRING_RECORD };

type PlainObject = Readonly<Record<string, unknown>>;

/** An element that is still to get its attributes and content. */
interface Task {
  readonly element: XmlElement;
  readonly declaration: ElementDeclaration;
  readonly value: unknown;
  /** Whether reading took the value from the schema. */
  readonly isSupplied: boolean;
  readonly path: string;
  readonly depth: number;
}

const OTHER_ATTRIBUTE = /^@\{([^]*)\}([^}]*)$/;

const isPlainObject = (value: unknown): value is PlainObject =>
  RECORD.test(value) && !(value instanceof XmlElement);

function fail(path: string, message: string, more: Partial<FaultDetails> = {}): never {
  throw Object.assign(new XmlError("invalid", withPath(path, message)), { details: { path, ...more } });
}

const failWrongType = (path: string, value: unknown, expected: string): never =>
  fail(path, wrongValue(value, "the value", expected).fault);

/** Builds the elements for a value. It throws only for what cannot be written at all; the validator checks the rest. */
class TypedWriter {
  private readonly names: Prefixes;
  private readonly tasks: Task[] = [];

  constructor(
    private readonly globals: Globals,
    private readonly root: ElementDeclaration,
    { prefixes }: WriteTypedOptions,
  ) {
    this.names = new Prefixes(root.name.uri, globals.schema.prefixes, prefixes ?? {});
  }

  write(value: unknown, isPart: boolean): XmlElement {
    const { names, root: declaration, tasks } = this;
    const element = names.element(declaration.name);
    tasks.push({
      element,
      declaration,
      value,
      isSupplied: false,
      path: `/${declaration.name.localName}`,
      depth: 1,
    });
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      if (task.depth > DEFAULT_LIMITS.maxDepth) {
        fail(task.path, "the value nests too deeply, or is among its own parts");
      }
      const waiting = tasks.length;
      this.fill(task);
      // Reverse the new tasks, so that they are popped in document order and the first error is the one thrown.
      for (const child of tasks.splice(waiting).reverse()) tasks.push(child);
    }
    names.finish(element, isPart);
    return element;
  }

  private fill(task: Task): void {
    const { declaration, element, path, value } = task;
    const fields = isPlainObject(value) ? value : value === null ? { [NIL]: true } : { [TEXT]: value };
    const shape = Shape.of(this.typeFor(task, fields[TYPE]));
    if (!isPlainObject(value) && value !== null && shape.text === null) {
      failWrongType(path, value, "a plain object");
    }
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
    const isNil = fields[NIL] === true;
    if (isNil) this.set(element, { uri: XSI, localName: "nil" }, "true");
    if (shape.isMixed) markAsText(element);
    if (hasSuppliedText(task, shape, fields)) return;
    if (shape.isList) this.addList(task, shape, fields[CHILDREN] ?? []);
    else if (shape.text === null) this.addFields(task, shape, fields);
    else if ((fields[TEXT] ?? null) !== null) {
      const text = this.textOf(shape.text, fields[TEXT], path);
      // An empty element would be read back as its default.
      if (text === "" && declaration.value?.isFixed === false && declaration.value.text !== "") {
        fail(
          path,
          `the element cannot be empty, as that stands for its default, ${quoted(declaration.value.text)}`,
        );
      }
      if (text !== "") element.children.push(text);
    }
  }

  private typeFor({ declaration, element, path }: Task, key: unknown): Type {
    if (key === undefined || key === null) return declaration.type;
    if (typeof key !== "string") return failWrongType(`${path}/${TYPE}`, key, "a type's name");
    const type =
      this.globals.type(key) ?? fail(path, `${TYPE} is ${quoted(key)}, which names no type of the schema`);
    const { uri, localName } = type.name as Name;
    this.set(element, { uri: XSI, localName: "type" }, this.names.spell(uri, localName));
    return type;
  }

  private addAttribute({ element, path }: Task, shape: Shape, key: string, value: unknown): void {
    const use = shape.attributes.get(key);
    const other = shape.otherAttributes && OTHER_ATTRIBUTE.exec(key);
    const isName = other !== null && isNCName(other[2]) && other[2] !== "xmlns";
    const name = use?.name ?? (isName ? { uri: other[1], localName: other[2] } : null);
    if (name === null) {
      const content = shape.isList ? [CHILDREN] : shape.text === null ? shape.fields.keys() : [TEXT];
      this.failUnknownKey(path, key, [...content, ...shape.attributes.keys()]);
    }
    if (value !== null) {
      this.set(element, name, this.textOf(use?.type ?? builtIn("string"), value, `${path}/${key}`));
    }
  }

  private addFields(task: Task, shape: Shape, fields: PlainObject): void {
    const keys = inDocumentOrder.has(fields) ? Object.keys(fields) : shape.fields.keys();
    for (const key of keys) {
      const field = shape.fields.get(key);
      const value = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (field === undefined) continue;
      if (field.max <= 1) this.addChild(task, field, value, "", wasSupplied(fields, key));
      else if (value !== null) {
        const items: unknown[] = Array.isArray(value) ? value : [value];
        const isInPlace = !isRearranged(items);
        items.forEach((item, i) =>
          this.addChild(task, field, item, `[${i + 1}]`, isInPlace && wasSupplied(items, i)),
        );
      }
    }
  }

  private addList(task: Task, shape: Shape, list: unknown): void {
    const { element, path } = task;
    if (!Array.isArray(list)) return failWrongType(`${path}/${CHILDREN}`, list, "an array");
    const counts = new Map<string, number>();
    for (const item of list as unknown[]) {
      if (item instanceof XmlElement) adopt(element, cloneWithoutSupplied(item));
      else if (typeof item === "string") element.children.push(this.textOf(builtIn("string"), item, path));
      else if (!isPlainObject(item)) {
        failWrongType(`${path}/${CHILDREN}`, item, "an object, a string or an XmlElement");
      } else {
        for (const [key, value] of Object.entries(item)) {
          const field = shape.fields.get(key) ?? this.failUnknownKey(path, key, [...shape.fields.keys()]);
          counts.set(key, (counts.get(key) ?? 0) + 1);
          this.addChild(
            task,
            field,
            value,
            field.max > 1 ? `[${counts.get(key)}]` : "",
            wasSupplied(item, key),
          );
        }
      }
    }
  }

  /** Adds a child element. A null value becomes `xsi:nil` if the element is nillable, and is left out otherwise. */
  private addChild(
    { element: parent, path: around, depth }: Task,
    field: Field,
    value: unknown,
    index: string,
    isSupplied: boolean,
  ): void {
    const { declaration } = field;
    const path = `${around}/${declaration?.name.localName ?? field.key}${index}`;
    if (value === undefined || (value === null && declaration?.isNillable !== true)) return;
    if (declaration === null) {
      return adopt(
        parent,
        value instanceof XmlElement
          ? cloneWithoutSupplied(value)
          : failWrongType(path, value, "an XmlElement"),
      );
    }
    const element = this.names.element(declaration.name);
    adopt(parent, element);
    this.tasks.push({ element, declaration, value, isSupplied, path, depth: depth + 1 });
  }

  private textOf(type: SimpleType, value: unknown, path: string): string {
    const expected =
      type.item === null ? "a string, a number or a boolean" : "an array of values without spaces";
    const text = writeValue(type, value, this.names) ?? failWrongType(path, value, expected);
    const at = indexOfForbidden(text);
    return at < 0
      ? text
      : fail(path, `XML cannot hold ${codePointName(text.charCodeAt(at))}`, { value: text });
  }

  private set(element: XmlElement, name: Name, text: string): void {
    setOwn(element.attributes, this.names.attribute(name), text);
  }

  private failUnknownKey(path: string, key: string, expected: string[]): never {
    const message = `the key ${shorten(key)} is unknown; ${expected.length > 0 ? `expected ${listOf(expected)}` : "it takes none"}`;
    fail(`${path}/${shorten(key)}`, message, { expected });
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

/**
 * Returns the element for a value in the shape that `typesOf` describes, with its children in the schema's order and
 * namespaces. `root` is the element's name, as `name` or `{uri}name`. It validates the element, and throws the first
 * validation error. An unknown key is an error too.
 */
export function writeTyped<T>(
  schema: Schema,
  root: string,
  value: T,
  options: WriteTypedOptions = {},
): XmlElement {
  const globals = Globals.of(componentsOf(schema));
  checkValue(root, STRING, "the root's name");
  checkOptions(options, WRITE_OPTIONS);
  const isPart = isRootPath(root);
  const element = new TypedWriter(globals, declarationAt(globals.schema, root), options).write(value, isPart);
  validateWhole(schema, element, isPart ? { root } : {});
  return element;
}
