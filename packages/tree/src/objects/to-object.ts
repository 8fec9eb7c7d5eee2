import {
  asText,
  checkOptions,
  declarationName,
  heapFullMessage,
  HeapWatch,
  isWhitespace,
  sizeOf,
  warnOfUnknownOptions,
  XmlError,
} from "@xmlpipe/core";
import { bindingsBeyond, type Context, runOf } from "../context";
import { isElement } from "../edit/children";
import { hasMarkedText, isInline } from "../edit/space-policy";
import { contextAround, contextInside, expandName } from "../names";
import { asNode, checked, checkNesting, leafText, ORIGIN, textOf } from "../nodes";
import { checkTyped, typeFactsOf } from "../types";
import { innerXml } from "../write/send-document";
import type { XmlElement } from "../xml-element";
import { ObjectMaker, type Value } from "./object-maker";
import { ObjectNames } from "./object-names";
import { OBJECT_OPTIONS, type ObjectOptions } from "./object-options";

/** The compact form of an element. */
export function toObject(root: XmlElement, options: ObjectOptions): Value {
  checkOptions(options, OBJECT_OPTIONS);
  const run = runOf(root[ORIGIN]?.context);
  const { pipe } = run;
  warnOfUnknownOptions(pipe, options, OBJECT_OPTIONS, "toObject");
  if (options.typed === true) checkTyped(pipe);
  return convert(checked(root), new ObjectMaker(new ObjectNames(options, pipe), run), null);
}

/** The keys for the declarations that an element has beyond those of `outer`, or null. */
export function declarationsOf(
  context: Context | null,
  outer: Context | null,
): Record<string, string> | null {
  let keys: Record<string, string> | null = null;
  for (const [prefix, uri] of bindingsBeyond(context, outer)) {
    (keys ??= {})[`@${declarationName(prefix)}`] = uri;
  }
  return keys;
}

/** An element whose children are being passed to the ObjectMaker. */
interface OpenElement {
  readonly element: XmlElement;
  /** The namespaces in scope, if the options need them. */
  readonly context: Context | null;
  index: number;
  /** Whether the element's text can affect the result. Most text is only layout, which is not worth joining. */
  readonly passesText: boolean;
}

/**
 * Passes a tree to an ObjectMaker, and returns the tree's value. `outer` is in scope in the element that the maker has
 * open.
 */
export function convert(root: XmlElement, maker: ObjectMaker, outer: Context | null): Value {
  const heap = new HeapWatch();
  const stack = [enter(root, maker, outer)];
  for (let length = 0; ;) {
    const current = stack[stack.length - 1];
    const child = nextElement(current, maker);
    if (child !== null) {
      checkNesting(stack.length, () => stack.some(({ element }) => element === child));
      stack.push(enter(child, maker, current.context));
      continue;
    }
    const value = maker.end();
    stack.pop();
    if (stack.length === 0) return value;
    length += 2 * sizeOf(current.element.name) + "<></>".length;
    if (heap.isFull(length)) {
      const { line, column } = root;
      throw new XmlError("limit-exceeded", heapFullMessage("the object for this element"), { line, column });
    }
  }
}

/** Passes a start tag to the maker, and all the content too if the element's value is its inner XML. */
function enter(element: XmlElement, maker: ObjectMaker, outer: Context | null): OpenElement {
  const { mixed, namespaces, ordered, typed, xml } = maker.names.options;
  const { attributes, children } = element;
  const mayBeMarkup = mixed === "xml" || Boolean(xml);
  const context =
    namespaces === true || mayBeMarkup || maker.needsUris ? contextInside(element, outer) : null;
  maker.start(element.name, element.uri, element, typed === true ? typeFactsOf(element, null) : undefined);
  for (const name in attributes) {
    const given: unknown = attributes[name];
    if (given === undefined) continue;
    const uri = maker.needsUris ? uriOf(element, name, context) : "";
    const facts = typed === true ? typeFactsOf(element, name) : undefined;
    maker.attribute(name, uri, asText(given, "an attribute's value"), facts);
  }
  const declarations = namespaces === true ? declarationsOf(context, outer) : null;
  if (declarations !== null) maker.declare(declarations);
  // An inline child makes the white space before it content too.
  if (
    hasMarkedText(element) ||
    (children.length > 1 && children.some((child) => isInline(child, maker.roles)))
  ) {
    maker.markAsMixed();
  }
  if (mayBeMarkup && maker.wantsMarkup(() => isMixed(element, maker))) {
    maker.markup(innerXml(element, context), () => textOf(element));
    return { element, context, index: children.length, passesText: false };
  }
  const passesText = Boolean(ordered) || mixed === "text" || maker.keepsSpace || !hasOnlyLayout(children);
  return { element, context, index: 0, passesText };
}

/** Returns the next child element, or null if there is none. Text before it is passed to the maker if it is needed. */
function nextElement(current: OpenElement, maker: ObjectMaker): XmlElement | null {
  const { element } = current;
  while (current.index < element.children.length) {
    const child = asNode(element.children[current.index++]);
    if (typeof child !== "string" && child.kind === "element") return child;
    const text = leafText(child, element);
    if (current.passesText) maker.text(text, false);
  }
  return null;
}

/** Whether there are elements, and no other text than white space. */
function hasOnlyLayout(children: readonly unknown[]): boolean {
  let hasElements = false;
  for (const child of children) {
    if (typeof child === "object") hasElements ||= child !== null && ORIGIN in child;
    else if (typeof child !== "string" || !isWhitespace(child)) return false;
  }
  return hasElements;
}

/**
 * An attribute's namespace URI. In an element that a user made, the prefix may be declared above the root of the
 * conversion.
 */
function uriOf(element: XmlElement, attribute: string, context: Context | null): string {
  const { prefix, uri } = expandName(element, attribute, context);
  return prefix === "" || uri !== "" ? uri : expandName(element, attribute, contextAround(element)).uri;
}

/** Whether the element that a maker has open has both child elements and text. */
function isMixed({ children }: XmlElement, maker: ObjectMaker): boolean {
  const nodes = children.map(asNode);
  const text = nodes.filter((child) => typeof child === "string").join("");
  if (!nodes.some(isElement) || text === "") return false;
  return !isWhitespace(text) || maker.separatesWords(text);
}
