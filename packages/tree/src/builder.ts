import type { PendingTag } from "@xmlpipe/filters/internal";
import { detach, setOwn } from "@xmlpipe/lexical";
import { type PipelineConfiguration, ReceiverOptions } from "@xmlpipe/receiver";
import { INTERNAL, SKIPPED_REFERENCES, skippedReferencesIn } from "@xmlpipe/receiver/internal";
import type { Context } from "./context";
import { Details, type Span } from "./details";
import { NOT_KEPT, ORIGIN, type Origin, PARENT } from "./nodes";
import { place, XmlElement, type XmlNode } from "./xml-element";

const { CDATA_CONTINUES, DISABLE_ESCAPING, REFERENCED_SPACE, USE_CDATA } = ReceiverOptions;

/** Makes trees of events. Every string is copied, so that no tree holds a chunk. */
export class TreeBuilder {
  /** The elements being built, outermost first. */
  readonly open: XmlElement[] = [];
  /** The parent for the next outermost element. */
  outer: XmlElement | null = null;
  /** For each open element that has a child element, what stands for it as a parent. */
  private readonly parents: (XmlElement | null)[] = [];
  /** The length of the tags of the element that was made last. */
  private length = 0;
  private text = "";
  private latest = "";
  private spans: Span[] | null = null;
  private readonly plainNames: (boolean | undefined)[] = [];
  /** The origin of the last element, which the next mostly has too. */
  private origin: Origin | null = null;
  private readonly textBits: number;
  /** Whether every node must remember its location, by which preserving output knows it again. */
  private readonly locates: boolean;
  private textAt = 0;
  private readonly keepsTypes: boolean;

  constructor(
    private readonly pipe: PipelineConfiguration,
    /** Whether the trees go back into the stream, and so must remember all that their events said. */
    private readonly exact: boolean,
    /** Whether each element keeps its parent, content and all, and not only a shell of it. */
    private readonly linked = false,
  ) {
    this.locates = exact && pipe[INTERNAL].tap !== null;
    this.keepsTypes = exact || pipe[INTERNAL].types !== null;
    this.textBits = REFERENCED_SPACE | (exact ? USE_CDATA | CDATA_CONTINUES | DISABLE_ESCAPING : 0);
  }

  /** Starts an element, in the innermost open one if there is one. Returns the length of its tags. */
  start(tag: PendingTag, context: Context): number {
    const { open } = this;
    const element = this.make(tag, context, open.length === 0 ? this.outer : this.innermostAsParent(), []);
    if (open.length > 0) this.add(element);
    this.parents[open.length] = null;
    open.push(element);
    return this.length;
  }

  /** A shell for an element whose content is not built. */
  makeShell(tag: PendingTag, context: Context, parent: XmlElement | null): XmlElement {
    return this.make(tag, context, parent, NOT_KEPT);
  }

  private innermostAsParent(): XmlElement {
    const depth = this.open.length - 1;
    const element = this.open[depth];
    if (this.linked) return element;
    let shell = this.parents[depth];
    if (shell === null) {
      shell = this.parents[depth] = new XmlElement(element.name, element.attributes, NOT_KEPT);
      shell.uri = element.uri;
      const { context, prefix, plain } = element[ORIGIN] as Origin;
      place(shell, this.originFor(context, prefix, plain), element[PARENT]);
    }
    return shell;
  }

  private make(
    tag: PendingTag,
    context: Context,
    parent: XmlElement | null,
    children: XmlNode[],
  ): XmlElement {
    const { attributes, locationId, name } = tag;
    const element = new XmlElement(name.displayName, {}, children);
    let length = name.displayName.length + "</>".length;
    let plain = this.isPlain(tag.nameCode);
    let hasDetails = this.keepsTypes && tag.typeCode !== -1;
    for (let i = 0; i < attributes.length; i++) {
      const { nameCode, value } = attributes.slots[i];
      const qName = tag.pool.getDisplayName(nameCode);
      setOwn(element.attributes, qName, detach(value));
      length += qName.length + value.length + ' =""'.length;
      plain ||= this.isPlain(nameCode);
      hasDetails ||= this.isUnusual(tag, i);
    }
    element.uri = name.uri;
    place(element, this.originFor(context, name.prefix, plain), parent);
    if (hasDetails) this.noteTag(element, tag);
    if (locationId !== 0) {
      const provider = this.pipe.getLocationProvider();
      element.line = provider.getLineNumber(locationId);
      element.column = provider.getColumnNumber(locationId);
    }
    this.length = length;
    return element;
  }

  /** The memory that will soon be needed in one go: to join the pieces of text, and to enlarge a list of children. */
  get pendingBytes(): number {
    const children = this.open.at(-1)?.children.length ?? 0;
    let room = 1;
    // This is how V8 lets an array grow.
    while (room < children) room += 17 + ((room + 1) >> 1);
    const forText = this.text.length * (/[\u0100-\uFFFF]/.test(this.latest) ? 2 : 1);
    return forText + (room < 1.02 * children ? 12 * room : 0);
  }

  /** Adds a piece of text. */
  characters(text: string, locationId: number, properties: number): void {
    if (this.locates && this.spans === null) [this.spans, this.textAt] = [[], locationId];
    const start = this.text.length;
    this.text += this.latest = text;
    if ((properties & this.textBits) === 0) return;
    (this.spans ??= []).push({ start, end: this.text.length, properties: properties & this.textBits });
  }

  /** Adds a node that is not text. */
  add(node: XmlNode, locationId = 0): void {
    if (this.locates && locationId !== 0) {
      (detailsOf(this.open[this.open.length - 1]).locations ??= new Map()).set(node, locationId);
    }
    this.endText();
    this.addChild(node);
  }

  /** Ends the innermost element, and returns it. */
  end(): XmlElement {
    this.endText();
    const element = this.open[this.open.length - 1];
    this.open.pop();
    return element;
  }

  private originFor(context: Context, prefix: string, plain: boolean): Origin {
    const { origin } = this;
    if (origin?.context === context && origin.prefix === prefix && origin.plain === plain) return origin;
    return (this.origin = { context, prefix, plain, details: null });
  }

  /** Whether a name shows that namespaces were not processed. */
  private isPlain(nameCode: number): boolean {
    const known = this.plainNames[nameCode];
    if (known !== undefined) return known;
    const { prefix, localName } = this.pipe.getNamePool().getName(nameCode);
    return (this.plainNames[nameCode] = prefix === "" && (localName.includes(":") || localName === "xmlns"));
  }

  private isUnusual({ attributes }: PendingTag, index: number): boolean {
    const { properties, typeCode } = attributes.slots[index];
    if (!this.keepsTypes) return (properties & SKIPPED_REFERENCES) !== 0;
    return properties !== 0 || typeCode !== -1;
  }

  private noteTag(element: XmlElement, tag: PendingTag): void {
    const { attributes } = tag;
    const details = detailsOf(element);
    if (this.keepsTypes) details.typeCode = tag.typeCode;
    for (let i = 0; i < attributes.length; i++) {
      if (!this.isUnusual(tag, i)) continue;
      const { nameCode, typeCode, locationId, properties } = attributes.slots[i];
      const qName = tag.pool.getDisplayName(nameCode);
      const value = element.attributes[qName];
      (details.attributes ??= new Map()).set(qName, {
        value,
        typeCode,
        properties: properties & ~SKIPPED_REFERENCES,
        parts: skippedReferencesIn(this.pipe, value, locationId, properties),
      });
    }
  }

  private endText(): void {
    const { spans } = this;
    if (this.text === "" && spans === null) return;
    const text = detach(this.text);
    this.text = "";
    if (spans !== null) {
      const parent = this.open[this.open.length - 1];
      (detailsOf(parent).texts ??= []).push({
        index: parent.children.length,
        text,
        spans,
        locationId: this.textAt,
      });
      this.spans = null;
    }
    if (text !== "") this.addChild(text);
  }

  private addChild(node: XmlNode): void {
    const parent = this.open[this.open.length - 1];
    // Most elements have one child, and the first push would make room for seventeen.
    if (parent.children.length === 0) parent.children = [node];
    else parent.children.push(node);
  }
}

/** The details of an element that is being built. It gets an origin of its own for them. */
function detailsOf(element: XmlElement): Details {
  const origin = element[ORIGIN] as Origin;
  if (origin.details !== null) return origin.details;
  const details = new Details();
  place(element, { ...origin, details }, element[PARENT]);
  return details;
}
