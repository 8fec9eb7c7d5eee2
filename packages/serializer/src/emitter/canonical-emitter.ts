import { byCodePoints, isWhitespace, NamespaceScope } from "@xmlpipe/core";
import type { QName } from "@xmlpipe/receiver";
import { Emitter } from "./emitter";
import { CANONICAL } from "./escapes";
import type { NameMarkup } from "./name-markup";

/** The limit on top-level white space that is buffered. A longer run is written. */
const MAX_BUFFERED_SPACE = 2 ** 20;

/** Writes Canonical XML or Exclusive XML Canonicalization. Versions 1.0 and 1.1 differ only in `canonicalXmlAttributes`. */
export class CanonicalEmitter extends Emitter {
  protected override escapes = CANONICAL;
  private readonly exclusive = this.options.method === "exc-c14n";
  private readonly inclusivePrefixes = new Set(
    this.options.inclusivePrefixes?.map((prefix) => (prefix === "#default" ? "" : prefix)),
  );
  private readonly elements: NameMarkup[] = [];
  private afterRoot = false;
  /** The buffered white space at the start of a run of top-level text; null once the run is being written. */
  private topLevelSpace: string | null = "";
  /** The declarations that have been written. */
  private written = new NamespaceScope();
  /** The bindings that the current tag needs in its output. */
  private readonly needed = new Map<string, string>();
  private attributes: { name: QName; markup: NameMarkup; value: string }[] = [];

  override open(): void {
    super.open();
    this.elements.length = 0;
    this.attributes.length = 0;
    this.afterRoot = false;
    this.topLevelSpace = "";
    this.written = new NamespaceScope();
    this.needed.clear();
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    this.locationId = locationId;
    this.topLevelSpace = "";
    this.elements.push(this.nameOf(nameCode));
    if (this.elements.length === 1) this.output.release();
    const { prefix, uri } = this.names.getName(nameCode);
    this.needed.set(prefix, uri);
  }

  override namespace(namespaceCode: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    const uri = this.names.getURIFromNamespaceCode(namespaceCode);
    if ((!this.exclusive || this.inclusivePrefixes.has(prefix)) && (uri !== "" || prefix === "")) {
      this.needed.set(prefix, uri);
    }
  }

  override attribute(
    nameCode: number,
    _typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const parts = this.skippedIn(value, locationId, properties);
    if (parts !== null) this.skippedEntity(parts[1], locationId);
    const name = this.names.getName(nameCode);
    this.attributes.push({ name, markup: this.nameOf(nameCode), value });
    if (name.prefix !== "") this.needed.set(name.prefix, name.uri);
  }

  override startContent(): void {
    const { attributes, needed, written } = this;
    this.output.markup(this.elements[this.elements.length - 1].startTag);
    written.enter();
    for (const [prefix, uri] of [...needed].sort(([a], [b]) => byCodePoints(a, b))) {
      if (written.resolve(prefix) === uri) continue;
      written.bind(prefix, uri);
      this.writeDeclaration(prefix, uri);
    }
    attributes.sort(
      (a, b) => byCodePoints(a.name.uri, b.name.uri) || byCodePoints(a.name.localName, b.name.localName),
    );
    for (const { markup, value } of attributes) this.writeAttribute(markup, value);
    this.output.ascii(">");
    needed.clear();
    this.attributes = [];
  }

  override characters(text: string, locationId: number): void {
    this.locationId = locationId;
    if (this.elements.length === 0 && this.topLevelSpace !== null) {
      // Top-level text may arrive in several pieces, and is omitted only if all of it is white space.
      if (isWhitespace(text) && this.topLevelSpace.length < MAX_BUFFERED_SPACE) {
        this.topLevelSpace += text;
        return;
      }
      this.write(this.topLevelSpace, CANONICAL.text);
      this.topLevelSpace = null;
    }
    this.write(text, CANONICAL.text);
  }

  override comment(text: string, locationId: number): void {
    this.locationId = locationId;
    if (this.options.comments === true) this.writeMarkup(this.commentMarkup(text));
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.locationId = locationId;
    this.writeMarkup(this.instructionMarkup(target, data));
  }

  override endElement(): void {
    const name =
      this.elements.pop() ?? this.fail("event-order", "endElement is out of order: no element is open");
    this.written.leave();
    this.afterRoot = this.elements.length === 0;
    if (this.afterRoot) this.output.hold();
    this.output.markup(name.endTag);
  }

  private writeMarkup(markup: string): void {
    this.topLevelSpace = "";
    if (this.elements.length > 0) this.write(markup, CANONICAL.literal);
    else this.write(this.afterRoot ? `\n${markup}` : `${markup}\n`, CANONICAL.literal);
  }
}
