import {
  type Attribute,
  AttributeCollection,
  Attributes2Impl,
  type AttributeSource,
} from "@xmlpipe/attributes";
import { NamespaceFixer } from "@xmlpipe/buffers";
import { checkValue, declaredPrefix, splitName, STRING } from "@xmlpipe/core";
import { codesFromSax, type NamePool, packLocation, type Receiver } from "@xmlpipe/receiver";

type SaxName = Pick<Attribute, "uri" | "localName" | "qName">;

/** Turns SAX start tags into events, whether their source reports prefix mappings, `xmlns` attributes or neither. */
export class SaxTags {
  private readonly fixer = new NamespaceFixer();
  private readonly mappings: [prefix: string, uri: string][] = [];

  constructor(private readonly names: NamePool) {}

  /** Notes a prefix mapping for the next tag. */
  map(prefix: string, uri: string): void {
    this.mappings.push([prefix, uri]);
  }

  /** Ends the innermost element. */
  end(): void {
    this.fixer.scope.leave();
  }

  /** Sends a tag, from `startElement` to `startContent`. */
  send(receiver: Receiver, name: SaxName, source: AttributeSource, locationId: number): void {
    const { fixer } = this;
    const attributes = [...new Attributes2Impl(source)];
    fixer.startTag();
    for (const [prefix, bound] of this.mappings.splice(0)) fixer.declare(prefix, bound, 0);
    for (const attribute of attributes) {
      const prefix = declaredPrefix(attribute.qName);
      if (prefix !== null) fixer.declare(prefix, attribute.value, 0);
    }
    const nameCode = this.nameCode(name, "element");
    const codes = attributes.map((attribute) =>
      declaredPrefix(attribute.qName) === null ? this.nameCode(attribute, "attribute") : -1,
    );
    receiver.startElement(nameCode, -1, locationId, 0);
    fixer.send(receiver, this.names);
    attributes.forEach((attribute, i) => {
      if (codes[i] < 0) return;
      const { typeCode, properties } = codesFromSax(attribute);
      const at = source instanceof AttributeCollection ? source.getLocation(i) : null;

      receiver.attribute(
        codes[i],
        typeCode,
        attribute.value,
        at !== null && at.line > 0 ? packLocation(at.line, at.column) : locationId,
        properties,
      );
    });
    receiver.startContent();
  }

  private nameCode(name: SaxName, role: "element" | "attribute"): number {
    checkValue(name.qName || name.localName, STRING, `an ${role}'s name`);
    const [prefix, localName] = splitName(name.qName || name.localName);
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
