import {
  asText,
  BOOLEAN,
  checkOptions,
  either,
  oneOf,
  type OptionKinds,
  STRINGS,
  warnOfUnknownOptions,
} from "@xmlpipe/errors";
import { heapFault, HeapWatch } from "@xmlpipe/host";
import { declarationName, isWhitespace, setOwn, shorten, sizeOf } from "@xmlpipe/lexical";
import { XmlError } from "@xmlpipe/receiver";
import { bindingsBeyond, type Context, runOf } from "./context";
import { contextInside, expandName } from "./names";
import {
  asNode,
  checked,
  checkNesting,
  leafText,
  ORIGIN,
  textOf,
  type TreeElement,
  type TreeNode,
} from "./nodes";
import { innerXml } from "./send";
import { checkTyped, factsOf } from "./types";

/** An element in compact form: its text if it has no attributes and no child elements, and else an object. */
export type XmlValue = string | XmlObject;

/** Attributes under `@name`, child elements under their names, and the element's own text under `#text`. */
export interface XmlObject {
  [key: string]: XmlValue | XmlValue[];
}

/** The compact form with the option `typed`. */
export type TypedValue = string | number | boolean | { [key: string]: TypedValue | TypedValue[] };

type TypedObject = Extract<TypedValue, object>;

/** How to make the compact form. */
export interface ObjectOptions {
  /** The children that are arrays even when they occur once, or true for all. Default: false. */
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
}

const OBJECT_OPTIONS: OptionKinds<ObjectOptions> = {
  arrays: either(BOOLEAN, STRINGS),
  mixed: oneOf("text", "xml", "parts"),
  namespaces: BOOLEAN,
  typed: BOOLEAN,
};

/** An element whose children are being converted. */
interface Draft {
  readonly element: TreeElement;
  object: TypedObject | null;
  /** Its text, if the option `mixed` has settled that. */
  text: string | null;
  hasWords: boolean;

  hasElements: boolean;
  index: number;
  /** The name of the last child element, and its list if it has one. Children of one name mostly come in a row. */
  lastName: string;
  lastList: TypedValue[] | null;
  readonly depth: number;
  /** The namespaces in scope, if the options need them. */
  readonly context: Context | null;
  readonly outer: Draft | null;
}

/** The compact form of an element. */
export function toObject(root: TreeElement, options: ObjectOptions): TypedValue {
  checkOptions(options, OBJECT_OPTIONS);
  warnOfUnknownOptions(runOf(root[ORIGIN]?.context).pipe, options, OBJECT_OPTIONS, "toObject");
  const arrays = options.arrays ?? false;
  const typed = options.typed === true;
  if (typed) checkTyped(root);
  const heap = new HeapWatch();
  for (let draft = startDraft(checked(root), null, options), length = 0; ;) {
    const child = nextElement(draft);
    if (child !== null) {
      draft = startDraft(child, draft, options);
      continue;
    }
    const { element, outer } = draft;
    if (draft.hasElements && draft.hasWords && (options.mixed ?? null) === null) warnOfMixed(element);
    const value = valueOf(draft, typed);
    if (outer === null) return value;
    if (heap.isFull((length += 2 * sizeOf(element.name) + "<></>".length))) {
      throw new XmlError("limit-exceeded", heapFault("the object for this element"), {
        line: root.line,
        column: root.column,
      });
    }
    draft = outer;
    addChild(draft, element.name, value, (typed && repeatsIn(draft.element, element)) || arrays);
  }
}

/** Goes on to a draft's next child element; null if there is none. */
function nextElement(draft: Draft): TreeElement | null {
  const { children } = draft.element;
  // The text of a leaf counts even if it is white space, and most elements are leaves.
  if (children.length === 1 && typeof children[0] === "string") return null;
  while (draft.index < children.length) {
    const child = asNode(children[draft.index++]);
    if (typeof child === "string") draft.hasWords ||= !isWhitespace(child);
    else if (child.kind === "element") return child;
    else leafText(child, draft.element);
  }
  return null;
}

function valueOf(
  { element, hasElements, hasWords, object, text: settled }: Draft,
  typed: boolean,
): TypedValue {
  // The layout between children is never joined.
  if (object !== null && hasElements && !hasWords) return object;
  const written = settled ?? ownText(element);
  const text = typed ? (factsOf(element, null)?.convert(written) ?? written) : written;
  if (object === null) return text;
  if (text !== "") object["#text"] = text;
  return object;
}

function ownText(element: TreeElement): string {
  const { children } = element;
  if (children.length === 1 && typeof children[0] === "string") return children[0];
  let text = "";
  for (const child of children) text += leafText(asNode(child), element);
  return text;
}

function startDraft(element: TreeElement, outer: Draft | null, options: ObjectOptions): Draft {
  const { mixed, namespaces } = options;
  const context =
    namespaces === true || mixed === "xml" ? contextInside(element, outer?.context ?? null) : null;
  const declared = namespaces === true ? declarationsOf(context, outer?.context ?? null) : null;
  const draft: Draft = {
    element,
    object: withAttributes(declared, element, options.typed === true),
    text: null,
    hasWords: false,

    hasElements: false,
    index: 0,
    lastName: "",
    lastList: null,
    depth: (outer?.depth ?? 0) + 1,
    context,
    outer,
  };
  checkNesting(draft.depth, () => isWithin(element, outer));
  if ((mixed === "text" || mixed === "xml") && isMixed(element.children.map(asNode))) {
    draft.text = mixed === "text" ? textOf(element) : innerXml(element, context);
    draft.index = element.children.length;
  }
  return draft;
}

function declarationsOf(context: Context | null, outer: Context | null): TypedObject | null {
  let object: TypedObject | null = null;
  for (const [prefix, uri] of bindingsBeyond(context, outer)) {
    (object ??= {})[`@${declarationName(prefix)}`] = uri;
  }
  return object;
}

function withAttributes(
  object: TypedObject | null,
  element: TreeElement,
  typed: boolean,
): TypedObject | null {
  const { attributes } = element;
  for (const name in attributes) {
    const value: unknown = attributes[name];
    if (value === undefined) continue;
    const text = asText(value, "an attribute's value");
    (object ??= {})[attributeKey(name)] = typed ? (factsOf(element, name)?.convert(text) ?? text) : text;
  }
  return object;
}

const repeatsIn = (parent: TreeElement, child: TreeElement): boolean =>
  factsOf(parent, null)?.repeats(child.uri, expandName(child, null, null).localName) === true;

const isMixed = (children: readonly TreeNode[]): boolean =>
  children.some((child) => typeof child !== "string" && child.kind === "element") &&
  children.some((child) => typeof child === "string" && !isWhitespace(child));

/** For each run, the names that it has been warned of. An error for every record would cost more than the record. */
const warned = new WeakMap<object, Set<string>>();

function warnOfMixed({ name, line, column, [ORIGIN]: origin }: TreeElement): void {
  const { pipe, systemId } = runOf(origin?.context);
  const names = warned.get(pipe) ?? new Set();
  if (names.has(name)) return;
  warned.set(pipe, names.add(name));
  const fault = `<${shorten(name)}> has elements within its text, and its #text lacks their words`;
  const remedies = [{ option: "mixed", value: "text", lead: "to get it as one string," }];
  pipe.warn(new XmlError("mixed-content", fault, { systemId, line, column, remedies }));
}

function isWithin(element: TreeElement, draft: Draft | null): boolean {
  while (draft !== null && draft.element !== element) draft = draft.outer;
  return draft !== null;
}

function addChild(draft: Draft, name: string, value: TypedValue, arrays: boolean | readonly string[]): void {
  if (draft.lastList !== null && draft.lastName === name) return void draft.lastList.push(value);
  const object = (draft.object ??= {});
  const earlier = Object.hasOwn(object, name) ? object[name] : undefined;
  draft.hasElements = true;
  draft.lastName = name;
  if (Array.isArray(earlier)) return void (draft.lastList = earlier).push(value);
  const isList = typeof arrays === "boolean" ? arrays : arrays.includes(name);
  draft.lastList = earlier !== undefined ? [earlier, value] : isList ? [value] : null;
  setOwn(object, name, draft.lastList ?? value);
}

/** Reused, as V8 must look up a newly made string before it can serve as a key. */
const attributeKeys = new Map<string, string>();

function attributeKey(name: string): string {
  let key = attributeKeys.get(name);
  if (key === undefined) {
    if (attributeKeys.size >= 1024) attributeKeys.clear();
    attributeKeys.set(name, (key = `@${name}`));
  }
  return key;
}
