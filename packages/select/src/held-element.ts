import { XML_NAMESPACE } from "@xmlpipe/lexical";
import type { NodeName, Subject } from "@xmlpipe/path";
import type { NamePool, QName, Receiver } from "@xmlpipe/receiver";

interface HeldAttribute {
  readonly nameCode: number;
  readonly typeCode: number;
  readonly value: string;
  readonly locationId: number;
  readonly properties: number;
}

/** An element of a stream whose start tag may have to wait. While it waits, it gathers its content for the predicates. */
export class HeldElement implements Subject {
  readonly kind = "element";
  readonly name: QName;
  readonly index: number;
  complete = false;
  /** Set when its start tag has been passed on. */
  hollow = false;
  /** How many characters the stream had had before it. */
  offset = 0;
  /** How many other events the queue had had before its start tag. */
  eventsBefore = 0;
  private attributes: HeldAttribute[] | null = null;
  /** A namespace code and its properties for each declaration. */
  private declarations: number[] | null = null;
  /** The nearest ancestor that declares a namespace. */
  private readonly declarer: HeldElement | null;
  private children: (HeldElement | string | null)[] | null = null;
  /** All its text so far, but for that of a child that is still open. */
  private content = "";
  /** Warns of the first skipped entity among its children, and of the first at any depth. */
  private warnOfOwn: (() => void) | null = null;
  private warnOfAny: (() => void) | null = null;

  constructor(
    private readonly pool: NamePool,
    readonly parent: HeldElement | null,
    readonly nameCode: number,
    private readonly typeCode: number,
    readonly locationId: number,
    private readonly properties: number,
  ) {
    this.name = pool.getName(nameCode);
    this.index = parent?.childCount ?? 0;
    this.declarer = parent?.declarations ? parent : (parent?.declarer ?? null);
    parent?.add(this);
  }

  declare(namespaceCode: number, properties: number): void {
    (this.declarations ??= []).push(namespaceCode, properties);
  }

  addAttribute(attribute: HeldAttribute): void {
    (this.attributes ??= []).push(attribute);
  }

  /** Adds a child, or with null something that parts two runs of text. */
  add(child: HeldElement | string | null): void {
    if (this.hollow) return;
    const children = (this.children ??= []);
    const last = children.at(-1);
    if (typeof child === "string") this.content += child;
    if (typeof child === "string" && typeof last === "string") children[children.length - 1] = last + child;
    else children.push(child);
  }

  end(): void {
    this.complete = true;
    if (this.parent?.hollow !== false) return;
    this.parent.content += this.content;
    this.parent.warnOfAny ??= this.warnOfAny;
  }

  /** Notes a skipped entity, of which `warn` tells if a predicate reads the text. */
  lacksText(warn: () => void): void {
    this.warnOfOwn ??= warn;
    this.warnOfAny ??= warn;
  }

  checkOwnText(): void {
    this.warnOfOwn?.();
  }

  get text(): string {
    this.warnOfAny?.();
    return this.content;
  }

  /** Passes the start tag on, and lets go of the content. */
  release(receiver: Receiver): void {
    const { attributes, declarations } = this;
    this.hollow = true;
    this.children = null;
    this.content = "";
    receiver.startElement(this.nameCode, this.typeCode, this.locationId, this.properties);
    for (let i = 0; declarations !== null && i < declarations.length; i += 2) {
      receiver.namespace(declarations[i], declarations[i + 1]);
    }
    for (let i = 0; attributes !== null && i < attributes.length; i++) {
      const { nameCode, typeCode, value, locationId, properties } = attributes[i];
      receiver.attribute(nameCode, typeCode, value, locationId, properties);
    }
    receiver.startContent();
  }

  get attributeCount(): number {
    return this.attributes?.length ?? 0;
  }

  attributeName(index: number): NodeName {
    return this.pool.getName(this.attributes?.[index].nameCode ?? -1);
  }

  attributeValue(index: number): string {
    return this.attributes?.[index].value ?? "";
  }

  get childCount(): number {
    return this.children?.length ?? 0;
  }

  childAt(index: number): HeldElement | string | null {
    return this.children?.[index] ?? null;
  }

  mayHaveName(): boolean {
    return true;
  }

  resolve(prefix: string): string {
    for (
      let element = this.declarations ? this : this.declarer;
      element !== null;
      element = element.declarer
    ) {
      const code = element.declarations?.find(
        (item, i) => i % 2 === 0 && this.pool.getPrefixFromNamespaceCode(item) === prefix,
      );
      if (code !== undefined) return this.pool.getURIFromNamespaceCode(code);
    }
    return prefix === "xml" ? XML_NAMESPACE : "";
  }
}
