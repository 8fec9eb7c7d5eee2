import { detach, isWhitespace, sizeOf } from "@xmlpipe/core";
import { isPlainText } from "@xmlpipe/filters";
import { ReceiverOptions, SUPPLIED } from "@xmlpipe/receiver";
import type { Context } from "../context";
import { Details, type Span } from "../details";
import { markAsNode, ORIGIN, type Origin } from "../nodes";
import type { MarkupNode, XmlElement, XmlNode } from "../xml-element";
import { ChildStack } from "./child-stack";
import { TagBuilder } from "./tag-builder";

const { REFERENCED_SPACE, WHITESPACE } = ReceiverOptions;

/**
 * Builds trees from events. Every string is copied, so that no tree keeps a chunk of input in memory. An element gets
 * its children at its end tag.
 */
export class TreeBuilder extends TagBuilder {
  /** The elements being built, outermost first. */
  readonly open: XmlElement[] = [];
  /** The parent for the next outermost element, and the namespaces in scope there. */
  private outer: XmlElement | null = null;
  private context!: Context;
  private readonly children = new ChildStack();
  private text = "";
  /** The latest run of text, as the tree has it. It is empty if that run had only empty pieces. */
  latestText = "";
  private lastPiece = "";
  /** Whether `text` is the parser's own string for an indentation, which needs no copy. */
  private isIndent = false;
  private spans: Span[] | null = null;

  /** Sets the namespaces in scope and the parent for the next outermost element. */
  placeNext(context: Context, parent: XmlElement | null): void {
    this.context = context;
    this.outer = parent;
  }

  /** Opens the element whose start tag is now complete, as a child of the innermost open element if there is one. */
  override startContent(): void {
    const { open } = this;
    const depth = open.length;
    let element;
    if (depth === 0) element = this.finish(this.context, this.outer);
    else {
      element = this.finish(originOf(open[depth - 1]).context as Context, open[depth - 1]);
      this.endText(element);
      this.children.push(element);
    }
    open.push(element);
    this.children.open();
  }

  /** The memory that will soon be needed in one go: to join the pieces of text, and for a list of children. */
  get pendingBytes(): number {
    return this.text.length * (/[\u0100-\uFFFF]/.test(this.lastPiece) ? 2 : 1) + this.children.pendingBytes;
  }

  /** Adds a piece of text. */
  characters(text: string, locationId: number, properties: number): void {
    const before = this.text;
    this.lastPiece = text;
    this.isIndent = before === "" && properties === WHITESPACE;
    this.text = before === "" ? text : before + text;
    if (!this.exact && properties !== SUPPLIED) {
      // A tree that is not `exact` forgets CDATA, but must still record which white space is content.
      if (isPlainText(properties) || !isWhitespace(text)) return;
      properties = REFERENCED_SPACE;
    }
    this.addSpan({
      start: sizeOf(before),
      end: sizeOf(this.text),
      locationId,
      properties,
      entity: undefined,
    });
  }

  /** Records the start of an entity, or the end of one if `entity` is null. */
  bound(entity: string | null, locationId: number): void {
    const at = sizeOf(this.text);
    this.addSpan({ start: at, end: at, locationId, properties: 0, entity: entity && detach(entity) });
  }

  /** Adds a comment, an instruction or a skipped entity. */
  add(node: MarkupNode, locationId: number): void {
    if (this.exact && locationId !== 0) {
      (this.detailsOfInnermost().locations ??= new Map()).set(node, locationId);
    }
    this.endText(markAsNode(node));
    this.children.push(node);
  }

  /** Ends the innermost element, and returns it. */
  endElement(): XmlElement {
    this.endText();
    const element = this.open.pop() as XmlElement;
    element.children = this.children.close();
    return element;
  }

  /** Puts nodes in the place of the inner element that has just ended. */
  replaceLast(nodes: readonly XmlNode[]): void {
    this.children.pop();
    for (const node of nodes) this.children.push(node);
  }

  // Starts with `[span]` to save memory: the first push to an empty array reserves room for many items.
  private addSpan(span: Span): void {
    if (this.spans === null) this.spans = [span];
    else this.spans.push(span);
  }

  private endText(next?: XmlNode): void {
    const { spans } = this;
    if (this.text === "" && spans === null) {
      this.latestText = "";
      return;
    }
    const text = this.isIndent ? this.text : detach(this.text);
    this.latestText = text;
    this.text = "";
    if (spans !== null) {
      const details = this.detailsOfInnermost();
      const run = { index: this.children.count, text, spans, previous: this.children.last, next };
      if (details.texts === null) details.texts = [run];
      else details.texts.push(run);
      this.spans = null;
    }
    if (text !== "") this.children.push(text);
  }

  /**
   * The details of the innermost open element. If it has none, it gets a new Origin, since its old one may be shared.
   */
  private detailsOfInnermost(): Details {
    const element = this.open[this.open.length - 1];
    const origin = originOf(element);
    if (origin.details !== null) return origin.details;
    const details = new Details();
    element[ORIGIN] = { ...origin, details };
    return details;
  }
}

const originOf = (element: XmlElement): Origin => element[ORIGIN] as Origin;
