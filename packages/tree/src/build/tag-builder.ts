import { Declarations } from "@xmlpipe/buffers";
import { attributeLength, detach, elementLength, setOwn, XmlError } from "@xmlpipe/core";
import {
  INTERNAL,
  type NamePool,
  type PipelineConfiguration,
  ReceiverOptions,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
} from "@xmlpipe/receiver";
import type { Context } from "../context";
import { Details } from "../details";
import { NOT_KEPT, type Origin, ORIGIN, PARENT } from "../nodes";
import { XmlElement } from "../xml-element";

/** Builds an element, without content, from the events of a start tag. */
export class TagBuilder {
  /** The length of the element's tags. */
  length = 0;
  private element = new XmlElement("");
  private prefix = "";
  private plain = false;
  private declarations: Declarations | null = null;
  private details: Details | null = null;
  /** The last shared origin. The next element can usually reuse it. */
  private origin: Origin | null = null;
  private readonly plainNames: (boolean | undefined)[] = [];
  private readonly pool: NamePool;
  private readonly keepsTypes: boolean;

  constructor(
    private readonly pipe: PipelineConfiguration,
    /** Whether the trees go back into the stream, and so must remember all that their events said. */
    protected readonly exact: boolean,
  ) {
    this.pool = pipe.getNamePool();
    this.keepsTypes = pipe[INTERNAL].types !== null;
  }

  startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { displayName, prefix, uri } = this.pool.getName(nameCode);
    const element = (this.element = new XmlElement(displayName, {}, NOT_KEPT));
    element.uri = uri;
    if (locationId !== 0) {
      const provider = this.pipe.getLocationProvider();
      element.line = provider.getLineNumber(locationId);
      element.column = provider.getColumnNumber(locationId);
    }
    this.length = elementLength(displayName);
    this.prefix = prefix;
    this.plain = this.isPlain(nameCode);
    this.declarations = null;
    if (this.exact) this.details = new Details(nameCode, typeCode, locationId, properties);
    else this.details = this.keepsTypes && typeCode !== -1 ? new Details(nameCode, typeCode) : null;
  }

  namespace(namespaceCode: number, properties: number): void {
    const message = (this.declarations ??= new Declarations()).take(this.pool, namespaceCode, properties);
    if (this.exact) (this.details as Details).declarations = this.declarations;
    if (message === null) return;
    const { line, column } = this.element;
    const systemId = this.pipe.getLocationProvider().getSystemId(0);
    throw new XmlError("duplicate-namespace", message, { systemId, line, column });
  }

  /** Returns the copy of the value that the element has got. */
  attribute(
    nameCode: number,
    typeCode: number,
    text: string,
    locationId: number,
    properties: number,
  ): string {
    const qName = this.pool.getDisplayName(nameCode);
    const value = detach(text);
    setOwn(this.element.attributes, qName, value);
    this.length += attributeLength(qName, value);
    this.plain ||= this.isPlain(nameCode);
    const hasSkipped = (properties & SKIPPED_REFERENCES) !== 0;
    const isTyped = this.keepsTypes && (properties !== 0 || typeCode !== -1);
    if (!this.exact && !hasSkipped && !isTyped && (properties & ReceiverOptions.IS_ID) === 0) return value;
    const parts = hasSkipped ? skippedReferencesIn(this.pipe, value, locationId, properties) : null;
    const item = {
      name: qName,
      nameCode,
      typeCode,
      value,
      locationId,
      properties: properties & ~SKIPPED_REFERENCES,
      parts,
    };
    const details = (this.details ??= new Details());
    if (details.attributes === null) details.attributes = [item];
    else details.attributes.push(item);
    return value;
  }

  startContent(): void {
    // The caller takes the element with `finish`.
  }

  /** Returns the element, linked to `parent`. `outer` has the namespaces in scope around it. */
  finish(outer: Context, parent: XmlElement | null): XmlElement {
    const { declarations, details, element, plain, prefix } = this;
    const { line, column } = element;
    const context =
      declarations === null
        ? outer
        : { declarations: declarations.uris, outer, run: outer.run, line, column };
    element[ORIGIN] = details
      ? { context, prefix, plain, details }
      : this.sharedOrigin(context, prefix, plain);
    element[PARENT] = parent;
    return element;
  }

  /** An origin without details. The previous one is reused if it is equal. */
  private sharedOrigin(context: Context, prefix: string, plain: boolean): Origin {
    const { origin } = this;
    if (origin?.context === context && origin.prefix === prefix && origin.plain === plain) return origin;
    return (this.origin = { context, prefix, plain, details: null });
  }

  /** Whether a name shows that namespaces were not processed. */
  private isPlain(nameCode: number): boolean {
    const known = this.plainNames[nameCode];
    if (known !== undefined) return known;
    const { prefix, localName } = this.pool.getName(nameCode);
    return (this.plainNames[nameCode] = prefix === "" && (localName.includes(":") || localName === "xmlns"));
  }
}
