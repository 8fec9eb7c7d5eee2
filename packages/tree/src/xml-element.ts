import { asText, checkValue, RECEIVER, RECORD } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import type { Receiver } from "@xmlpipe/receiver";
import type { OutputOptions } from "@xmlpipe/serializer";
import type { PathVariables } from "@xmlpipe/xpath";
import { Details } from "./details";
import { insert, remove } from "./edit/editing";
import { ensure } from "./edit/ensure";
import { copyTextMark } from "./edit/space-policy";
import { contextAround, contextInside, expandName } from "./names";
import {
  checked,
  markAsNode,
  type MarkupNode,
  NOT_KEPT,
  ORIGIN,
  type Origin,
  PARENT,
  textOf,
  walk,
} from "./nodes";
import { fromObject } from "./objects/from-object";
import type { NillableValue, ObjectOptions, TypedValue, XmlValue } from "./objects/object-options";
import { toObject } from "./objects/to-object";
import { DOCUMENT, holderOf, linkedAncestors } from "./parents";
import { type Picked, readField, type Shape } from "./query/fields";
import { runQuery } from "./query/search";
import type { SelectedOf } from "./query/selected";
import { View } from "./query/view";
import { innerXml, sendDocument, toXml } from "./write/send-document";

/** A child of an element: text, an element, or a comment, instruction or skipped entity, told apart by `kind`. */
export type XmlNode = XmlElement | string | MarkupNode;

/** What an edit adds. A string is text, and an element that has a parent is moved. */
type Content = XmlNode | readonly XmlNode[];

/** What a path selects: elements, strings, or any nodes. */
export type Selected<P extends string> = SelectedOf<P, XmlElement, XmlNode>;

/** What an element keeps of one that it was read in. */
export type Ancestor = Readonly<Pick<XmlElement, "name" | "localName" | "uri" | "attributes">>;

/**
 * An element with all that it holds. It is plain data that you may change, and it keeps no input in memory.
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
  /** Where its start tag is, from 1; -1 for an element that you made. */
  line = -1;
  /** See `line`. */
  column = -1;
  #origin: Origin | null = null;
  #parent: XmlElement | null = null;

  constructor(
    /** The qualified name. */
    public name: string,
    /** The values by qualified name. Parsed declarations are not listed, but you may add `xmlns:p`. */
    public attributes: Record<string, string> = {},
    /** Its content in order. Parsed text comes in whole runs, with CDATA as text. */
    public children: XmlNode[] = [],
  ) {
    checked(this);
    if (children === NOT_KEPT) return;
    for (const child of children) if (child instanceof XmlElement) child.#parent ??= this;
  }

  /**
   * The reverse of `toObject`: `@name` is an attribute, `#text` is text, `#cdata` a CDATA section, `#children` a list of
   * content, any other key is a child, and an array repeats it. Numbers and booleans become text, and a key whose value
   * is null or undefined is left out. An XmlElement is copied in as the content, and a value with `toJSON`, such as a
   * Date, stands for what that gives.
   */
  static fromObject(name: string, value: string | number | boolean | object | null): XmlElement {
    return fromObject(name, value);
  }

  /** Tells an element from other nodes. */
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

  /** The element that it is a child of; null for a root, a record, and an element that has been removed. */
  get parent(): XmlElement | null {
    const parent = holderOf(this);
    return parent?.name === DOCUMENT ? null : parent;
  }

  /** Its child elements, in a new array. */
  get elements(): XmlElement[] {
    return this.children.filter((child) => child instanceof XmlElement);
  }

  /** Its content as XML, without the declarations that are in scope inside it. */
  get innerXml(): string {
    return innerXml(this, contextInside(this, contextAround(this)));
  }

  /** The elements around it, outermost first, without their content. A record has them too. */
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

  /** The name without its prefix. */
  get localName(): string {
    return expandName(this, null, null).localName;
  }

  /** All the text in it, at any depth. Setting it replaces the children. */
  get text(): string {
    return textOf(this);
  }

  set text(text: string | number | boolean) {
    this.children = text === "" ? [] : [asText(text, "an element's text")];
  }

  /** The first element, or for `@name` and `text()` the first value, that a path selects from here. An unprefixed one wins. */
  find<P extends string>(path: P, variables?: PathVariables): Selected<P> | undefined {
    return (runQuery(this, path, "find", variables) as XmlNode[]).at(0) as Selected<P> | undefined;
  }

  /** All that a path selects from here, in document order. */
  findAll<P extends string>(path: P, variables?: PathVariables): Selected<P>[] {
    return runQuery(this, path, "findAll", variables) as Selected<P>[];
  }

  /** The value of any XPath expression. An attribute or a run of text is a string, and `/` is the top of the element's tree. */
  evaluate(expression: string, variables?: PathVariables): string | number | boolean | XmlNode[] {
    return runQuery(this, expression, "evaluate", variables);
  }

  /**
   * An object of a fixed shape. A path gives the text of its first match or null, and `[path]` that of all. A function
   * gets the element; `asNumber`, `asBoolean` and `each` make such. A shape within the shape gives a nested object.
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

  /** Adds content at its end. Like the other edits, it gives new elements their lines where their siblings have such. */
  append(...content: Content[]): void {
    insert(this, "append", content);
  }

  /** Adds content at its start. */
  prepend(...content: Content[]): void {
    insert(this, "prepend", content);
  }

  /** Adds content to its parent, in front of it. */
  before(...content: Content[]): void {
    insert(this, "before", content);
  }

  /** Adds content to its parent, behind it. */
  after(...content: Content[]): void {
    insert(this, "after", content);
  }

  /** Puts content in its place. */
  replaceWith(...content: Content[]): void {
    insert(this, "replaceWith", content);
  }

  /** Takes it out of its parent, with its line if it has one to itself. */
  remove(): void {
    remove(this);
  }

  /**
   * The first match of a path, which is made if there is none. The steps are names of children, with at most predicates
   * such as `[@name='value']`. The missing ones are made in the first match of the longest part that matches.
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
        copy.#origin = origin;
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

  /** The element as XML that parses alone: it declares the namespaces that it inherited. */
  toXml(options?: OutputOptions): string {
    return toXml(this, options ?? {});
  }

  /** Sends the element to a receiver as a whole document, from `open` to `close`. */
  sendTo(receiver: Receiver): void {
    checkValue(receiver, RECEIVER, "the receiver");
    sendDocument(this, repairNamespaces()(receiver));
  }
}

/** Copies of an element's ancestors without their content, so that a part which has left them keeps nothing large alive. */
export function shellsAround(element: XmlElement): XmlElement | null {
  const ancestors = linkedAncestors(element, true);
  const outside = (ancestors.at(-1) ?? element)[PARENT];
  return ancestors.reduceRight<XmlElement | null>(
    (outer, { name, attributes, uri, [ORIGIN]: origin }) => {
      const shell = Object.assign(new XmlElement(name, { ...attributes }, NOT_KEPT), { uri });
      // Its type tells the declarations of its children.
      const typeCode = origin?.details?.typeCode ?? -1;
      shell[ORIGIN] = origin && { ...origin, details: typeCode === -1 ? null : new Details(-1, typeCode) };
      shell[PARENT] = outer;
      return shell;
    },
    outside?.children === NOT_KEPT ? outside : null,
  );
}

/** A temporary element that lists some nodes without becoming their parent. */
export function standIn(name: string, children: XmlNode[], origin: Origin | null, uri = ""): XmlElement {
  return Object.assign(new XmlElement(name), { children, uri, [ORIGIN]: origin });
}
