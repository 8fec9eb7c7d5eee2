import { asText, checkValue, RECEIVER, RECORD } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import type { OutputOptions } from "@xmlpipe/serializer";
import { namespacesOf, type PathVariables } from "@xmlpipe/xpath";
import { setText } from "./build/cdata";
import { setInnerXml } from "./build/fragment";
import { Details } from "./details";
import { insert, wrap } from "./edit/editing";
import { ensure } from "./edit/ensure";
import { remove } from "./edit/removing";
import { copyTextMark } from "./edit/space-policy";
import { contextAround, contextInside, expandName } from "./names";
import {
  checked,
  markAsNode,
  NOT_KEPT,
  type Origin,
  ORIGIN,
  PARENT,
  textOf,
  walk,
  withDetails,
} from "./nodes";
import { fromObject } from "./objects/from-object";
import type { NillableValue, ObjectOptions, TypedValue, XmlValue } from "./objects/object-options";
import { toObject } from "./objects/to-object";
import { isShell } from "./shells";
import { DOCUMENT, holderOf, linkedAncestors } from "./parents";
import { type Picked, readField, type Shape } from "./query/fields";
import { runQuery } from "./query/search";
import type { SelectedOf } from "./query/selected";
import { View } from "./query/view";
import { innerXml, sendElement, toXml } from "./write/send-document";

/** A child that is neither text nor an element. */
export type MarkupNode =
  | { readonly kind: "comment"; text: string }
  | { readonly kind: "instruction"; target: string; data: string }
  | { readonly kind: "skipped-entity"; name: string };

/** A child of an element: text, an element, or a comment, instruction or skipped entity, told apart by `kind`. */
export type XmlNode = XmlElement | string | MarkupNode;

/** What an edit adds. A string is text, and an element that has a parent is moved. */
export type Content = XmlNode | readonly XmlNode[];

/** What a path selects: elements, strings, or any nodes. */
export type Selected<P extends string> = SelectedOf<P, XmlElement, XmlNode>;

/** An ancestor of an element: its name and attributes, without its content. */
export type Ancestor = Readonly<Pick<XmlElement, "name" | "localName" | "uri" | "attributes">>;

/**
 * An element with all its content. It is plain data that you may change, and it keeps no input in memory.
 *
 * An element keeps its whole record in memory through its parent. To keep a small part of a large record, `clone` it.
 *
 * To declare a namespace, set the attribute `xmlns` or `xmlns:p`. As in a text editor, the new declaration also
 * applies to the names inside that relied on the old one. Their `uri` still says where they were read.
 *
 * If you move an element by changing `children` yourself, it has no `parent` until a path has visited it in its new
 * place. If you add text to a long `children` array yourself, an edit notices that text only within 64 children of
 * the edit.
 *
 * @example
 * ```ts
 * import { XmlElement } from "xmlpipe";
 *
 * const book = new XmlElement("book", { id: "7" });
 * book.ensure("title").text = "Q & A";
 * console.log(book.toXml(), book.toObject());
 * ```
 *
 * ```text
 * <book id="7"><title>Q &amp; A</title></book> { '@id': '7', title: 'Q & A' }
 * ```
 */
export class XmlElement {
  /** The namespace URI; empty for none. An element that you make takes the namespace of the place where it is put. */
  uri = "";
  /** The line of the start tag, counted from 1; -1 for an element that you made. */
  line = -1;
  /** The column of the start tag, counted from 1; -1 for an element that you made. */
  column = -1;
  #origin: Origin | null = null;
  #parent: XmlElement | null = null;

  constructor(
    /** The qualified name. */
    public name: string,
    /** The values by qualified name. Parsed declarations are not listed, but you may add `xmlns:p`. */
    public attributes: Record<string, string> = {},
    /** The content in order. Adjacent parsed text, including CDATA, is joined into one string. */
    public children: XmlNode[] = [],
  ) {
    checked(this);
    if (children === NOT_KEPT) return;
    for (const child of children) if (child instanceof XmlElement) child.#parent ??= this;
  }

  /**
   * The reverse of `toObject`: `@name` is an attribute, `#text` is text, `#cdata` a CDATA section, `#children` a list
   * of content, any other key is a child, and an array repeats that child. Numbers and booleans become text, and a key
   * whose value is null or undefined is left out. An XmlElement is copied in as the content. A value with `toJSON`,
   * such as a Date, is replaced by what `toJSON` returns.
   *
   * An instance of a class is converted from its own fields, and throws if it has only methods and getters. An array
   * inside an array throws. In an array or in `#children`, a null child becomes an empty element, so that it keeps
   * its place.
   */
  static fromObject(name: string, value: string | number | boolean | object | null): XmlElement {
    return fromObject(name, value);
  }

  /** Distinguishes an element from other nodes. */
  get kind(): "element" {
    return "element";
  }

  /** Not for users. */
  get [ORIGIN](): Origin | null {
    return this.#origin;
  }

  set [ORIGIN](origin: Origin | null) {
    this.#origin = origin;
  }

  /** Not for users. */
  get [PARENT](): XmlElement | null {
    return this.#parent;
  }

  set [PARENT](parent: XmlElement | null) {
    this.#parent = parent;
  }

  /** The parent element; null for a root, a record, and an element that has been removed. */
  get parent(): XmlElement | null {
    const parent = holderOf(this);
    return parent?.name === DOCUMENT ? null : parent;
  }

  /** The child elements, in a new array. */
  get elements(): XmlElement[] {
    return this.children.filter((child) => child instanceof XmlElement);
  }

  /**
   * The content as XML, without declarations for the namespaces that are already in scope inside this element. Setting
   * it replaces the children by what `parseFragment` makes of the text.
   *
   * The new children get lines of their own if the old ones had them, unless the text has white space between them.
   * The text cannot use the document's entities.
   */
  get innerXml(): string {
    return innerXml(this, contextInside(this, contextAround(this)));
  }

  set innerXml(text: string) {
    setInnerXml(this, text);
  }

  /** The ancestors, outermost first, without their content. A record has ancestors too, although it has no parent. */
  get ancestors(): Ancestor[] {
    return linkedAncestors(this)
      .map((above) => {
        const { name, uri, attributes } = above;
        return {
          name,
          localName: expandName(above, null, null).localName,
          uri,
          attributes: { ...attributes },
        };
      })
      .reverse();
  }

  /**
   * The URI of each prefix that is in scope here, with the default namespace under `""`. The record is frozen. It
   * answers for `xml` too, but does not list it.
   */
  get namespaces(): Readonly<Record<string, string>> {
    const uris = Object.create(null) as Record<string, string>;
    for (const { name, text } of namespacesOf(View.of(this))) {
      Object.defineProperty(uris, name.localName, { value: text, enumerable: name.localName !== "xml" });
    }
    return Object.freeze(uris);
  }

  /** The name without its prefix. */
  get localName(): string {
    return expandName(this, null, null).localName;
  }

  /** All the text in this element, at any depth. Setting it replaces the children, and the new text is CDATA if the old text was. */
  get text(): string {
    return textOf(this);
  }

  set text(text: string | number | boolean) {
    setText(this, asText(text, "an element's text"));
  }

  /**
   * The first element that a path selects from here, or the first value for `@name` and `text()`. A match without a
   * prefix is preferred.
   */
  find<P extends string>(path: P, variables?: PathVariables): Selected<P> | undefined {
    return (runQuery(this, path, "find", variables) as XmlNode[]).at(0) as Selected<P> | undefined;
  }

  /**
   * All that a path selects from here, in document order.
   *
   * This element counts as the root, so `//name` stays inside it, and a path that can never match for that reason
   * gives a warning. The path `/` alone selects the root; XPath's document node is never returned.
   *
   * `*[1]`, `*[last()]`, `following-sibling::*[1]` and `preceding-sibling::*[1]` take constant time.
   * `a[not(. = preceding-sibling::a)]` and `a[count(preceding-sibling::a) = 5]` take linear time. A sibling axis,
   * `preceding` or `following` takes quadratic time with `sum`, with `!=`, or with a position that has no upper
   * bound.
   *
   * A path throws if it has over a million characters, about a thousand steps, or a hundred nested brackets. `[0]`
   * gives a warning, because positions count from 1.
   */
  findAll<P extends string>(path: P, variables?: PathVariables): Selected<P>[] {
    return runQuery(this, path, "findAll", variables) as Selected<P>[];
  }

  /** The value of any XPath expression. An attribute or a run of text is a string, and `/` is the top of the element's tree. */
  evaluate(expression: string, variables?: PathVariables): string | number | boolean | XmlNode[] {
    return runQuery(this, expression, "evaluate", variables);
  }

  /**
   * Reads an object of a fixed shape. In the shape, a path gives the text of its first match or null, and `[path]`
   * gives the texts of all matches. A function is called with the element; `asNumber`, `asBoolean` and `each` return
   * such functions. A nested shape gives a nested object.
   */
  pick<const S extends Shape<XmlElement>>(shape: S): { -readonly [Name in keyof S]: Picked<S[Name]> } {
    checkValue(shape, RECORD, "the shape");
    return readField(shape, View.of(this)) as never;
  }

  /** The compact form with the schema's types, and with null for what is nil. */
  toObject(
    options: ObjectOptions & { readonly typed: true; readonly nil: true },
  ): NillableValue<string | number | boolean>;
  /** The compact form, with null for what is nil. */
  toObject(options: ObjectOptions & { readonly nil: true }): NillableValue;
  /** The compact form of an element that was read behind `validate`, with the schema's types. */
  toObject(options: ObjectOptions & { readonly typed: true }): TypedValue;
  /**
   * The compact form, in which values stay strings and a child that repeats becomes an array. It leaves out comments,
   * and without `ordered` the order of children with different names.
   */
  toObject(options?: ObjectOptions): XmlValue;
  /** The same, as a type that you name. Nothing checks that the document fits it. */
  toObject<T>(options?: ObjectOptions): T;
  /** Repeated, since `ReturnType` takes the last signature. */
  toObject(options?: ObjectOptions): XmlValue;
  toObject(options: ObjectOptions = {}): unknown {
    return toObject(this, options);
  }

  /**
   * Adds content at the end. As in the other edits, new elements get lines of their own if their siblings have them.
   *
   * These rules hold for all the edit methods:
   *
   * - Putting an element inside itself throws. To move many elements, pass them to one call, which is faster.
   * - The inside of a new element is indented by the file's unit. Its children get lines of their own, unless those
   *   of the nearest element with the same name have none. An element that was parsed keeps its line breaks, and gets
   *   no more.
   * - Mixed content is left alone at any depth. So in an XHTML `li` that has an `a`, a nested list gets no new lines
   *   either. If you fill an empty element with elements first and text later, the lines that were added are removed
   *   again.
   * - An element that holds an XML Signature is inserted exactly as it is.
   * - A moved or copied element keeps the declarations of its own tag. It also brings each inherited declaration
   *   whose prefix occurs in one of its names or values, and the default namespace if a name or a value could be in
   *   that.
   */
  append(...content: Content[]): void {
    insert(this, "append", content);
  }

  /** Adds content at the start. */
  prepend(...content: Content[]): void {
    insert(this, "prepend", content);
  }

  /**
   * Adds content to the parent, before this element and the comments on the lines just above it.
   *
   * A record and a root have no parent, so this throws for them, as `after`, `replaceWith` and `wrap` do. The
   * exception is the root of an `XmlDocument`.
   */
  before(...content: Content[]): void {
    insert(this, "before", content);
  }

  /** Adds content to the parent, after this element. */
  after(...content: Content[]): void {
    insert(this, "after", content);
  }

  /** Replaces this element with the content. */
  replaceWith(...content: Content[]): void {
    insert(this, "replaceWith", content);
  }

  /** Puts `wrapper` in this element's place, and makes this element its last child. */
  wrap(wrapper: XmlElement): void {
    wrap(this, wrapper);
  }

  /**
   * Removes this element from its parent. If the element is alone on its line, the line is removed too.
   *
   * If there were blank lines both above and below it, only one of the two gaps is kept.
   * Each call shifts the parent's `children`. So to remove tens of thousands of siblings, filter that array once, or
   * use the stage `drop`.
   */
  remove(): void {
    remove(this);
  }

  /**
   * Returns the first match of a path, and creates it if there is none: `ensure("a/b/c")` follows the path as far as it
   * exists, and creates the rest. If several elements match the existing part, it uses the first. A new element goes
   * after the last child with the same name. Each step must be the name of a child, and may only have the predicates
   * `[@name='value']`, `[child='value']` and `[.='value']`.
   */
  ensure(path: string, variables?: PathVariables): XmlElement {
    return ensure(this, path, variables);
  }

  /** A copy that shares nothing that can be changed. It has the same namespaces, position and ancestors, but no parent. */
  clone(): XmlElement {
    const top = new XmlElement("");
    const open = [top];
    walk([this], {
      enter(original) {
        const parent = open[open.length - 1];
        const { name, attributes, uri, line, column, [ORIGIN]: origin } = original;
        const copy = Object.assign(new XmlElement(name, { ...attributes }), { uri, line, column });
        copy.#origin = origin?.forClone?.() ?? origin;
        copy.#parent = parent;
        copyTextMark(original, copy, parent === top);
        parent.children.push(copy);
        open.push(copy);
        return true;
      },
      leave: () => open.pop(),
      leaf: (node) =>
        open[open.length - 1].children.push(typeof node === "string" ? node : markAsNode({ ...node })),
    });
    const copy = top.children[0] as XmlElement;
    copy.#parent = shellsAround(this);
    return copy;
  }

  /**
   * The element as XML that parses alone: it declares the namespaces that it inherited.
   *
   * An inherited `xml:lang` or `xml:space` is copied only in the canonical forms `"c14n"` and `"c14n11"`. If the
   * element has a skipped entity, the result still needs its DTD. The result is a string, so the option `encoding`
   * throws.
   */
  toXml(options?: OutputOptions): string {
    return toXml(this, options ?? {});
  }

  /** Sends the element to a receiver as a whole document, from `open` to `close`. */
  sendTo(receiver: Receiver): void {
    checkValue(receiver, RECEIVER, "the receiver");
    sendElement(this, receiver);
  }
}

/**
 * Copies an element's ancestors as shells, without their content, and returns the innermost. An element that links to
 * the shells keeps no large tree in memory.
 */
export function shellsAround(element: XmlElement): XmlElement | null {
  const ancestors = linkedAncestors(element, true);
  const outside = (ancestors.at(-1) ?? element)[PARENT];
  return ancestors.reduceRight<XmlElement | null>(
    (outer, { name, attributes, uri, [ORIGIN]: origin }) => {
      const shell = Object.assign(new XmlElement(name, { ...attributes }, NOT_KEPT), { uri });
      // Keep the type code, as the type has the declarations of the children.
      const typeCode = origin?.details?.typeCode ?? -1;
      shell[ORIGIN] = origin && withDetails(origin, typeCode === -1 ? null : new Details(-1, typeCode));
      shell[PARENT] = outer;
      return shell;
    },
    outside !== null && isShell(outside) ? outside : null,
  );
}

/** A temporary element that lists some nodes without becoming their parent. */
export function standIn(name: string, children: XmlNode[], origin: Origin | null, uri = ""): XmlElement {
  const element = new XmlElement(name, {}, NOT_KEPT);
  element.children = children;
  element.uri = uri;
  element[ORIGIN] = origin;
  return element;
}
