import { type Attribute, AttributeCollection, type AttributeSource, snapshot } from "@xmlpipe/attributes";
import { type GatheredAttribute, NamespaceFixer, type PendingTag } from "@xmlpipe/buffers";
import { checkValue, declaredPrefix, errorAt, shorten, splitName, STRING } from "@xmlpipe/core";
import {
  codesFromSax,
  dtdTypeName,
  IS_ADDED,
  type NamePool,
  packLocation,
  type QName,
  type Receiver,
  warningOnce,
} from "@xmlpipe/receiver";
import { isSameName, type Originals, type SaxName } from "./round-trip/originals";

const warnOnce = /* @__PURE__ */ warningOnce(100);

/** Turns SAX start tags into events, whether their source reports prefix mappings, `xmlns` attributes or neither. */
export class SaxTags {
  private readonly fixer = new NamespaceFixer();
  private readonly mappings: [prefix: string, uri: string][] = [];

  constructor(
    private readonly names: NamePool,
    /** The events that the tags were made of, if they come from a proxy of the same run. */
    private readonly originals: Originals | null = null,
  ) {}

  /** Notes a prefix mapping for the next tag. */
  map(prefix: string, uri: string): void {
    this.mappings.push([prefix, uri]);
  }

  /** Forgets a mapping that no tag has taken, because a filter has dropped its element. */
  unmap(prefix: string): void {
    const index = this.mappings.map(([mapped]) => mapped).lastIndexOf(prefix);
    if (index >= 0) this.mappings.splice(index, 1);
  }

  /** Ends the innermost element. */
  end(): void {
    this.fixer.scope.leave();
  }

  /** Sends a tag, from `startElement` to `startContent`. */
  send(receiver: Receiver, name: SaxName, source: AttributeSource, locationId: number): void {
    const { fixer, originals } = this;
    const attributes = snapshot(source);
    const original = originals?.tagFor(name, attributes) ?? null;
    const slots = original === null ? [] : originalAttributes(original, attributes);
    // Without namespace processing, `xmlns` was an ordinary attribute of the original, and stays one.
    const prefixes = attributes.map(({ qName }, i) => (slots.at(i) ? null : declaredPrefix(qName)));
    const declare = (prefix: string, uri: string): void =>
      fixer.declare(prefix, uri, original?.declarations.propertiesOf(prefix, uri) ?? 0);
    fixer.startTag();
    for (const [prefix, uri] of this.mappings.splice(0)) declare(prefix, uri);
    prefixes.forEach((prefix, i) => prefix !== null && declare(prefix, attributes[i].value));
    const keepsName = original !== null && isSameName(name, original.name);
    const nameCode = keepsName
      ? this.fixedCode(original.nameCode, "element")
      : this.nameCode(name, "element");
    const codes = attributes.map((attribute, i) => {
      const slot = slots.at(i);
      if (slot) return this.fixedCode(slot.nameCode, "attribute");
      return prefixes[i] === null ? this.nameCode(attribute, "attribute") : -1;
    });

    const tagAt = original?.locationId ?? locationId;
    const tagProperties = original?.properties ?? (originals === null ? 0 : IS_ADDED);
    receiver.startElement(nameCode, keepsName ? original.typeCode : -1, tagAt, tagProperties);
    if (originals !== null) this.warnOfOverruled(receiver, attributes, prefixes, original);
    fixer.send(receiver, this.names);
    attributes.forEach((attribute, i) => {
      if (codes[i] < 0) return;
      const slot = slots.at(i);
      const isUnchanged = slot?.value === attribute.value && dtdTypeName(slot.typeCode) === attribute.type;
      // A value that a filter has changed is no longer the DTD's default.
      const { typeCode, properties } = isUnchanged
        ? slot
        : codesFromSax(slot ? { ...attribute, specified: true } : attribute);
      const at = slot?.locationId ?? (originals === null ? locationIn(source, i) : null);
      receiver.attribute(codes[i], typeCode, attribute.value, at ?? tagAt, properties);
    });
    receiver.startContent();
  }

  /** The URI that a filter gives a name wins over an `xmlns` attribute that it has set for the same prefix. */
  private warnOfOverruled(
    receiver: Receiver,
    attributes: readonly Attribute[],
    prefixes: readonly (string | null)[],
    original: PendingTag | null,
  ): void {
    prefixes.forEach((prefix, i) => {
      const { qName, value } = attributes[i];
      if (
        prefix === null ||
        this.fixer.scope.resolve(prefix) === value ||
        original?.namespaces.get(prefix) === value
      ) {
        return;
      }
      const reason = `${shorten(qName)}="${shorten(value)}" is left out; to move names to a namespace, pass its URI to startElement and startPrefixMapping`;
      warnOnce(receiver.getPipelineConfiguration(), qName, () =>
        errorAt(receiver, original?.locationId ?? 0, "left-out", reason),
      );
    });
  }

  /** A name code with the prefix that this tag can give it. */
  private fixedCode(nameCode: number, role: "element" | "attribute"): number {
    const { prefix, uri, localName } = this.names.getName(nameCode);
    const fixed = this.fixer[role](prefix, uri);
    return fixed === prefix ? nameCode : this.names.allocate(fixed, uri, localName);
  }

  private nameCode(name: SaxName, role: "element" | "attribute"): number {
    checkValue(name.qName || name.localName, STRING, `an ${role}'s name`);
    const [prefix, localName] = splitName(name.qName || name.localName);
    // A filter that takes names out of their namespace often leaves the prefix in `qName`.
    if (this.originals !== null && name.uri === "" && prefix !== "" && name.localName === localName) {
      return this.names.allocate(this.fixer[role]("", ""), "", localName);
    }
    // A source that does no namespace processing gives no URI, and a prefix or no local name.
    const unprocessed = name.uri === "" && (prefix !== "" || (name.localName === "" && role === "element"));
    const uri = unprocessed ? this.fixer.scope.resolve(prefix) : name.uri;
    return this.names.allocate(
      this.fixer[role](prefix, uri),
      uri,
      uri === "" ? name.qName || localName : localName,
    );
  }
}

/** For each attribute from SAX, the original's attribute of that name. The search goes on from the last match, so it is usually one step. */
function originalAttributes(
  { attributes: own }: PendingTag,
  attributes: readonly Attribute[],
): (GatheredAttribute | undefined)[] {
  let index = -1;
  return attributes.map((attribute) => {
    for (let tried = 0; tried < own.length; tried++) {
      index = (index + 1) % own.length;
      if (isSameName(attribute, own.getNodeName(index) as QName)) return own.slots[index];
    }
    return undefined;
  });
}

/** The location id for an attribute of a list that has positions, or null. */
function locationIn(source: AttributeSource, index: number): number | null {
  const at = source instanceof AttributeCollection ? source.getLocation(index) : null;
  return at !== null && at.line > 0 ? packLocation(at.line, at.column) : null;
}
