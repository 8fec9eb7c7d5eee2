import { errorAt } from "@xmlpipe/errors";
import {
  type AttributeStore,
  type GatheredTag,
  NamespaceFixer,
  OUT_OF_ORDER,
  PendingTag,
} from "@xmlpipe/gathering";
import { isRepeat } from "@xmlpipe/lexical";
import { ProxyReceiver, type Stage } from "@xmlpipe/receiver";

/** Makes a tag's names and declarations agree, and refuses two attributes of one name. */
export function fixNames(fixer: NamespaceFixer, tag: GatheredTag<AttributeStore>): void {
  const { attributes, name, pool } = tag;
  fixer.startTag();
  if (tag.namespaces.size > 0) {
    for (const [prefix, uri] of tag.namespaces) {
      fixer.declare(prefix, uri, tag.declarationProperties(prefix, uri));
    }
  }
  const prefix = fixer.element(name.prefix, name.uri);
  if (prefix !== name.prefix) tag.nameCode = pool.allocate(prefix, name.uri, name.localName);
  const seen = attributes.length > 1 ? new Set<number>() : null;
  for (let i = 0; i < attributes.length; i++) {
    const attribute = attributes.getNodeName(i);
    if (attribute === null) continue;
    if (seen !== null && isRepeat(seen, attribute.fingerprint)) {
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

/** Beyond this many, a search for two attributes of one name is left to the thorough way. */
const FEW_ATTRIBUTES = 12;

class NamespaceRepairer extends ProxyReceiver {
  private fixer = new NamespaceFixer();
  private tag!: PendingTag;
  /** Null before `open`. */
  private inTag: boolean | null = null;

  override open(): void {
    this.fixer = new NamespaceFixer();
    this.tag = new PendingTag(this, this.fixer.scope);
    this.inTag = false;
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.inTag !== false) this.outOfOrder("startElement");
    this.tag.start(nameCode, typeCode, locationId, properties);
    this.inTag = true;
  }

  override namespace(namespaceCode: number, properties: number): void {
    if (this.inTag !== true) this.outOfOrder("namespace");
    this.tag.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (this.inTag !== true) this.outOfOrder("attribute");
    this.tag.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    if (this.inTag !== true) this.outOfOrder("startContent");
    const { fixer, next, tag } = this;
    this.inTag = false;
    if (this.isSound()) fixer.startTag();
    else fixNames(fixer, tag);
    next.startElement(tag.nameCode, tag.typeCode, tag.locationId, tag.properties);
    fixer.send(next, tag.pool);
    tag.attributes.sendTo(next);
    next.startContent();
  }

  override endElement(): void {
    if (this.inTag !== false) this.outOfOrder("endElement");
    this.fixer.scope.leave();
    this.next.endElement();
  }

  /** Whether the tag plainly needs no repair, as nearly all do not. */
  private isSound(): boolean {
    const { attributes, name, namespaces, pool, scope } = this.tag;
    const { length, slots } = attributes;
    if (namespaces.size > 0 || length > FEW_ATTRIBUTES) return false;
    if (scope.resolve(name.prefix) !== name.uri || (name.uri === "" && name.prefix !== "")) return false;
    for (let i = 0; i < length; i++) {
      const { nameCode } = slots[i];
      const { prefix, uri, fingerprint } = pool.getName(nameCode);
      if (
        fingerprint !== nameCode ||
        (prefix === "" ? uri !== "" : uri === "" || scope.resolve(prefix) !== uri)
      ) {
        return false;
      }
      for (let k = 0; k < i; k++) if (slots[k].nameCode === nameCode) return false;
    }
    return true;
  }

  private outOfOrder(event: string): never {
    throw errorAt(this, 0, "event-order", `${event} ${OUT_OF_ORDER}`);
  }
}

/** Declares the namespaces that names need and lack, changing a prefix only where two clash. */
export const repairNamespaces = (): Stage => (next) => new NamespaceRepairer(next);
