import { type AttributeStore, type GatheredTag, NamespaceFixer, type Scope } from "@xmlpipe/buffers";
import { addIfNew } from "@xmlpipe/core";
import {
  missingEvent,
  type NameCodes,
  ProxyReceiver,
  type Receiver,
  sendSkipped,
  SKIP,
  type Subtree,
  URI_IN_SCOPE,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";

type Tag = GatheredTag<AttributeStore>;

/** With more attributes than this, duplicates are found with a set, and not by comparing each pair. */
const FEW_ATTRIBUTES = 12;

/** Gathers each start tag, and passes it on with the declarations that its names need. */
export class TagFilter extends ProxyReceiver {
  #fixer = new NamespaceFixer();
  #tag: Tag | null = null;
  #inTag = false;
  readonly #makeTag: (scope: Scope) => Tag;
  readonly #edit: (() => void) | undefined;

  /**
   * `makeTag` is called for each run, and `edit` whenever that tag is complete.
   * @internal
   */
  constructor(next: Receiver, makeTag: (scope: Scope) => Tag, edit?: () => void) {
    super(next);
    this.#makeTag = makeTag;
    this.#edit = edit;
  }

  override open(): void {
    this.#fixer = new NamespaceFixer();
    this.#tag = this.#makeTag(this.#fixer.scope);
    this.#inTag = false;
    super.open();
  }

  override startDocument(properties: number): void {
    this.#expect("startDocument", false);
    this.next.startDocument(properties);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.#expect("startElement", false).start(nameCode, typeCode, locationId, properties);
    this.#inTag = true;
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.#expect("namespace", true).declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.#expect("attribute", true).attributes.addAttribute(
      nameCode,
      typeCode,
      value,
      locationId,
      properties,
    );
  }

  override startContent(): void {
    const tag = this.#expect("startContent", true);
    const { next } = this;
    this.#inTag = false;
    this.#edit?.();
    this.#fixer.startTag();
    if (!needsNoRepair(tag)) fixNames(this.#fixer, tag);
    next.startElement(tag.nameCode, tag.typeCode, tag.locationId, tag.properties);
    this.#fixer.send(next, tag.pool);
    tag.attributes.sendTo(next);
    next.startContent();
  }

  override endElement(): void {
    this.#expect("endElement", false);
    this.#fixer.scope.leave();
    this.next.endElement();
  }

  /** @internal */
  [URI_IN_SCOPE](prefix: string): string {
    this.#expect("sendContent", false);
    return this.#fixer.scope.resolve(prefix);
  }

  /** @internal */
  [WANTS](subtree: Subtree): boolean {
    if (this.#edit !== undefined || wantsEvents(this.next, subtree)) return true;
    // Only stages that change no namespace declarations hold subtrees.
    if (subtree.isHeld) return false;
    // An earlier stage may have changed a declaration that the subtree's names rely on.
    return this.#needsRepair(subtree.elementNames, true) || this.#needsRepair(subtree.attributeNames, false);
  }

  /** @internal */
  [SKIP](subtree: Subtree): void {
    sendSkipped(this.next, subtree);
  }

  #needsRepair({ codes, count }: NameCodes, usesDefault: boolean): boolean {
    for (let i = 0; i < count; i++) {
      const { prefix, uri } = this.names.getName(codes[i]);
      if ((usesDefault || prefix !== "") && this.#fixer.scope.resolve(prefix) !== uri) return true;
    }
    return false;
  }

  #expect(event: string, inTag: boolean): Tag {
    if (this.#tag !== null && this.#inTag === inTag) return this.#tag;
    throw missingEvent(this, event, this.#tag === null ? "open" : inTag ? "startElement" : "startContent");
  }
}

/** Whether a tag plainly needs no repair, as nearly all do not. */
function needsNoRepair({ attributes, declares, name, scope }: Tag): boolean {
  const { length } = attributes;
  if (declares || length > FEW_ATTRIBUTES) return false;
  if (scope.resolve(name.prefix) !== name.uri || (name.uri === "" && name.prefix !== "")) return false;
  for (let i = 0; i < length; i++) {
    const attribute = attributes.getNodeName(i);
    if (attribute === null) continue;
    const { prefix, uri, fingerprint } = attribute;
    if (prefix === "" ? uri !== "" : uri === "" || scope.resolve(prefix) !== uri) return false;
    for (let k = 0; k < i; k++) if (attributes.getNodeName(k)?.fingerprint === fingerprint) return false;
  }
  return true;
}

/** Makes a tag's names and declarations agree, and refuses two attributes of one name. */
function fixNames(fixer: NamespaceFixer, tag: Tag): void {
  const { attributes, name, pool } = tag;
  if (tag.declares) {
    for (const [prefix, uri] of tag.namespaces) {
      fixer.declare(prefix, uri, tag.declarations.propertiesOf(prefix, uri));
    }
  }
  const prefix = fixer.element(name.prefix, name.uri);
  if (prefix !== name.prefix) tag.nameCode = pool.allocate(prefix, name.uri, name.localName);
  const seen = attributes.length > 1 ? new Set<number>() : null;
  for (let i = 0; i < attributes.length; i++) {
    const attribute = attributes.getNodeName(i);
    if (attribute === null) continue;
    if (seen !== null && !addIfNew(seen, attribute.fingerprint)) {
      tag.fail(
        "duplicate-attribute",
        `<${name.displayName}> would have two attributes named ${attribute.displayName}`,
      );
    }
    const fixed = fixer.attribute(attribute.prefix, attribute.uri);
    if (fixed !== attribute.prefix) {
      attributes.renameAttribute(i, pool.allocate(fixed, attribute.uri, attribute.localName));
    }
  }
}
