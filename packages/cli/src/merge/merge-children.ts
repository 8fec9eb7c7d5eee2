import { BoundedQueue, Space } from "@xmlpipe/buffers";
import { errorAt, shorten } from "@xmlpipe/core";
import { EditTracker, isPlainSpace, Keep, type LayoutOptions } from "@xmlpipe/filters";
import type { DocumentType, QName, Receiver } from "@xmlpipe/receiver";
import { Merger } from "./merge";
import { NEW_ROOT_REMEDY, type RootAttributes } from "./merge-losses";

const fullName = ({ uri, displayName }: QName): string =>
  `<${shorten(displayName)}>${uri === "" ? "" : ` in the namespace ${shorten(uri)}`}`;

/** Outputs the first document, with the children of each later root appended to its root. */
export class ChildMerger extends Merger {
  private root: QName | null = null;
  private doctype: DocumentType | null = null;
  /** The namespace declarations of the first root, and of the current root. */
  private firstScope = new Map<string, string>();
  private scope = new Map<string, string>();
  private attributes: RootAttributes = new Map();
  /**
   * `extraNamespaces` are the current root's declarations that the first root lacks. Each child of the root gets them;
   * `pendingNamespaces` are those still to be sent for the current child.
   */
  private extraNamespaces: [prefix: string, uri: string][] = [];
  private pendingNamespaces: Map<string, string> | null = null;
  private tagLocationId = 0;
  /**
   * `space` is the white space since the root's last child. `closingSpace` is the line break that stood before the
   * previous root's end tag.
   */
  private readonly space = new Space();
  private closingSpace = "";
  /** Decides whether white space may be removed. It sees only the merged root and its direct content. */
  private tracker: EditTracker | null = null;
  /** The comments and processing instructions after the first root, buffered until `finish`. */
  private epilog: BoundedQueue | null = null;

  constructor(
    next: Receiver,
    private readonly options: LayoutOptions,
  ) {
    super(next);
  }

  override startDocument(properties: number): void {
    this.isUnderOtherRoot = this.root !== null;
    this.tracker ??= new EditTracker(this, this.options);
    super.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    if (!this.isUnderOtherRoot) this.doctype ??= doctype;
    const first = this.doctype;
    this.outputHasDtd =
      first?.systemId === doctype.systemId && first.internalSubset === doctype.internalSubset;
    this.tracker?.documentType(doctype);
    if (!this.isUnderOtherRoot) this.next.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.tagLocationId = locationId;
    if (this.depth === 0) this.startRoot(this.names.getName(nameCode));
    else if (this.depth === 1) {
      this.tracker?.startElement(nameCode, locationId);
      this.tracker?.endElement();
      this.sendSpace();
      if (this.extraNamespaces.length > 0) this.pendingNamespaces = new Map(this.extraNamespaces);
    }
    this.depth++;
    if (this.depth === 1 && this.isUnderOtherRoot) return;
    if (this.depth === 1) this.tracker?.startElement(nameCode, locationId);
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    this.pendingNamespaces?.delete(prefix);
    if (this.depth === 1) this.scope.set(prefix, this.names.getURIFromNamespaceCode(namespaceCode));
    if (this.depth > 1 || !this.isUnderOtherRoot) super.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const name = this.names.getName(nameCode);
    if (this.depth === 1) {
      this.attributes.set(name.fingerprint, [name, value]);
      this.tracker?.attribute(nameCode, value);
      if (this.isUnderOtherRoot) return;
    }
    this.declarePending();
    super.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    if (this.depth === 1 && this.isUnderOtherRoot) {
      this.losses.dropRoot(this.attributes, this.tagLocationId);
      // Copy even the prefixes that no name uses, since a value such as that of xsi:type may use one.
      this.extraNamespaces = [...this.scope].filter(([prefix, uri]) => this.firstScope.get(prefix) !== uri);
      return;
    }
    if (this.depth === 1) {
      this.firstScope = this.scope;
      this.losses.keepRoot(this.attributes);
    }
    this.declarePending();
    this.next.startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.depth <= 1) {
      const isSpace = isPlainSpace(text, properties);
      if (this.depth === 0) return isSpace ? undefined : this.refuseText(locationId);
      this.tracker?.characters(text, locationId, properties);
      if (this.tracker?.keep === Keep.Nothing && this.space.add(text, locationId, properties)) return;
      this.sendSpace();
    }
    this.next.characters(text, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.depth === 0) this.refuseText(locationId);
    if (this.depth === 1) {
      this.tracker?.skippedEntity(locationId);
      this.sendSpace();
    }
    super.skippedEntity(name, locationId);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.receiverFor(`<!--${text}-->`, locationId)?.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.receiverFor(`<?${target} ${data}?>`, locationId)?.processingInstruction(
      target,
      data,
      locationId,
      properties,
    );
  }

  override endElement(): void {
    if (--this.depth > 0) return this.next.endElement();
    const { space } = this;
    if (space.text.includes("\n")) {
      this.closingSpace = space.text;
      space.drain(null);
    } else if (space.text !== "") this.sendSpace();
  }

  override finish(): void {
    if (this.root !== null) {
      this.sendSpace();
      this.next.endElement();
    }
    if (this.epilog !== null) {
      // The epilog's location ids belong to the first parse.
      this.next.setPipelineConfiguration(this.epilog.getPipelineConfiguration());
      this.epilog.drain(this.next);
    }
    super.finish();
  }

  private startRoot(name: QName): void {
    const { root, losses } = this;
    this.isUnderOtherRoot = root !== null;
    this.scope = new Map([["", ""]]);
    this.attributes = new Map();
    if (root === null) {
      this.root = name;
      losses.firstName = this.getSystemId() ?? losses.firstName;
    } else if (root.fingerprint !== name.fingerprint) {
      const fault = `the root is ${fullName(name)}, but that of ${losses.firstName} is ${fullName(root)}`;
      throw errorAt(this, this.tagLocationId, "multiple-roots", fault, NEW_ROOT_REMEDY);
    }
  }

  private declarePending(): void {
    if (this.pendingNamespaces === null) return;
    for (const [prefix, uri] of this.pendingNamespaces) {
      this.next.namespace(this.names.allocateNamespaceCode(prefix, uri), 0);
    }
    this.pendingNamespaces = null;
  }

  /**
   * Sends the buffered white space. Where one root ends with a line break and the next starts with one, only the
   * second is kept, if the tracker allows that.
   */
  private sendSpace(): void {
    const { closingSpace, tracker } = this;
    if (
      closingSpace !== "" &&
      !(this.space.text.includes("\n") && tracker?.apply(tracker.propose()) === true)
    ) {
      this.next.characters(closingSpace, 0, 0);
    }
    this.closingSpace = "";
    this.space.drain(this.next);
  }

  /** The receiver for a comment or processing instruction, or null if it is left out. */
  private receiverFor(markup: string, locationId: number): Receiver | null {
    if (this.depth === 1) this.sendSpace();
    if (this.depth > 0) return this.next;
    if (this.isUnderOtherRoot) {
      this.losses.dropOutside(markup, locationId, NEW_ROOT_REMEDY);
      return null;
    }
    this.losses.keepOutside(markup);
    if (this.root === null) return this.next;
    if (this.epilog === null) {
      this.epilog = new BoundedQueue(this, "the content after the first root");
      this.epilog.restart(locationId);
    }
    return this.epilog;
  }

  private refuseText(locationId: number): never {
    throw errorAt(
      this,
      locationId,
      "text-outside-root",
      "this text is outside every root element",
      NEW_ROOT_REMEDY,
    );
  }
}
