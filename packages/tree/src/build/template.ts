import { asText, setOwn, XmlError } from "@xmlpipe/core";
import { parse } from "@xmlpipe/parser";
import { BaseReceiver, ReceiverOptions } from "@xmlpipe/receiver";
import { release } from "../edit/removing";
import { markAsText } from "../edit/space-policy";
import { resolveNamespaces } from "../names";
import { asNode, checkNesting, isMarkedAsNode, markAsNode, ORIGIN, PARENT } from "../nodes";
import { type MarkupNode, XmlElement, type XmlNode } from "../xml-element";
import { addCdata } from "./cdata";

const { USE_CDATA } = ReceiverOptions;

/** Flattens a value, which may be nested arrays, and leaves out null and undefined. */
function itemsOf(value: unknown): unknown[] {
  const items = [];
  const open = [{ list: [value] as readonly unknown[], index: 0 }];
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    if (top.index === top.list.length) {
      open.pop();
      continue;
    }
    const item = top.list[top.index++];
    if (Array.isArray(item)) {
      checkNesting(open.length, () => open.some(({ list }) => list === item), "an array in the template");
      open.push({ list: item, index: 0 });
    } else if (item !== null && item !== undefined) items.push(item);
  }
  return items;
}

/** One use of a template. No element leaves its old parent until `finish`, so a failure changes no tree. */
class Filling {
  /** The open elements. The first is a wrapper that holds the outermost nodes. */
  readonly open = [new XmlElement("")];
  private used = 0;
  /** The elements among the values, each with its new parent. */
  private readonly moves = new Map<XmlElement, XmlElement>();

  constructor(private readonly values: readonly unknown[]) {}

  get element(): XmlElement {
    return this.open[this.open.length - 1];
  }

  /** The items of the next value. */
  next(): unknown[] {
    return itemsOf(this.values[this.used++]);
  }

  /**
   * Joins `parts` with the next values between them. Returns null if the whole text is one value that has no items, as
   * in `a="${null}"`.
   */
  text(parts: readonly string[], place: string): string | null {
    let text = parts[0];
    for (const part of parts.slice(1)) {
      const items = this.next();
      if (items.length === 0 && parts.length === 2 && text + part === "") return null;
      text += items.map((item) => asText(item, `a value in ${place}`)).join("") + part;
    }
    return text;
  }

  /** Adds an item of a value as content. */
  addValue(item: unknown): void {
    let node = asNode(item);
    if (node instanceof XmlElement) {
      if (this.moves.has(node)) node = node.clone();
      this.moves.set(node, this.element);
    } else if (typeof node !== "string" && !isMarkedAsNode(node)) {
      const message = `a value in a template is an object with the kind "${node.kind}", but xmlpipe did not create it`;
      throw new XmlError(
        "bad-argument",
        `${message}; write the markup in the template, as in <!--\${text}-->`,
      );
    }
    this.add(node);
  }

  /** Moves the elements among the values, and returns the wrapper. */
  finish(): XmlElement {
    const wrapper = this.element;
    for (const element of wrapper.elements) element[PARENT] = null;
    resolveNamespaces(wrapper.children, null);
    release(this.moves.keys());
    for (const [element, parent] of this.moves) element[PARENT] = parent;
    return wrapper;
  }

  add(node: XmlNode): void {
    const { children } = this.element;
    const last = children.at(-1);
    const followsCdata = this.element[ORIGIN]?.texts?.at(-1)?.index === children.length - 1;
    if (typeof node === "string" && typeof last === "string" && !followsCdata) {
      children[children.length - 1] = last + node;
    } else if (node !== "") children.push(node);
  }
}

/**
 * XML that has `mark` in the place of each value. It is parsed once, without namespaces. The
 * values are never parsed: `fill` puts them into the tree as data.
 */
export class Template extends BaseReceiver {
  private readonly steps: ((filling: Filling) => void)[] = [];
  private depth = 0;
  private cdata = "";

  /** Parses a template. A fragment may have any nodes at its top level; otherwise there is one element. */
  constructor(
    text: string,
    private readonly mark: string,
    private readonly isFragment = false,
  ) {
    super();
    const systemId = isFragment ? "fragment" : "xml template";
    try {
      parse(text, this, { namespaces: false, allowDoctype: false, fragment: isFragment, systemId });
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      // Its remedies are options, which a template does not have.
      const { code, fault, line, column, excerpt } = error;
      throw new XmlError(code, fault, {
        systemId: error.systemId,
        line,
        column,
        excerpt: excerpt?.replaceAll(mark, "…"),
      });
    }
  }

  /** Makes new nodes, with these values in their places. Returns a wrapper that lists them, and is not their parent. */
  fill(values: readonly unknown[]): XmlElement {
    const filling = new Filling(values);
    for (const step of this.steps) step(filling);
    return filling.finish();
  }

  override startElement(nameCode: number): void {
    const name = this.names.getDisplayName(nameCode);
    this.depth++;
    this.steps.push((filling) => {
      const element = new XmlElement(name);
      element[PARENT] = filling.element;
      filling.add(element);
      filling.open.push(element);
    });
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    const name = this.names.getDisplayName(nameCode);
    const parts = value.split(this.mark);
    this.steps.push((filling) => {
      const text = filling.text(parts, `the attribute ${name}`);
      if (text !== null) setOwn(filling.element.attributes, name, text);
    });
  }

  override characters(text: string, _locationId: number, properties: number): void {
    if ((properties & USE_CDATA) !== 0) {
      this.cdata += text;
      if ((properties & ReceiverOptions.CDATA_CONTINUES) !== 0) return;
      const parts = this.cdata.split(this.mark);
      this.cdata = "";
      this.steps.push((filling) => addCdata(filling.element, filling.text(parts, "CDATA") ?? ""));
      return;
    }
    if ((properties & ReceiverOptions.REFERENCED_SPACE) !== 0) {
      this.steps.push((filling) => markAsText(filling.element));
    }
    const parts = text.split(this.mark);
    this.steps.push((filling) => {
      parts.forEach((part, i) => {
        if (i > 0) for (const item of filling.next()) filling.addValue(item);
        filling.add(part);
      });
    });
  }

  override comment(text: string): void {
    this.markup(text, "a comment", /--|-$/, (filled) => ({ kind: "comment", text: filled }));
  }

  override processingInstruction(target: string, data: string): void {
    this.markup(data, "an instruction", /\?>/, (filled) => ({ kind: "instruction", target, data: filled }));
  }

  override endElement(): void {
    this.depth--;
    this.steps.push((filling) => filling.open.pop());
  }

  /** Adds a comment or an instruction. These have no escapes, so filling throws if the text would match `end`. */
  private markup(text: string, what: string, end: RegExp, make: (text: string) => MarkupNode): void {
    if (this.depth === 0 && !this.isFragment) {
      throw new XmlError(
        "bad-argument",
        `a template must be one element, but this one has ${what} outside it`,
      );
    }
    const parts = text.split(this.mark);
    this.steps.push((filling) => {
      const filled = filling.text(parts, what) ?? "";
      const found = end.exec(filled);
      if (found !== null) {
        throw new XmlError(
          "bad-argument",
          `a value would put ${found[0]} in ${what}, which cannot hold that`,
        );
      }
      filling.add(markAsNode(make(filled)));
    });
  }
}
