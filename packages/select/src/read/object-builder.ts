import { RecordSize } from "@xmlpipe/buffers";
import { asText, attributeLength, detach, elementLength, locate, sizeOf } from "@xmlpipe/core";
import { isPlainText, TextElements } from "@xmlpipe/filters";
import {
  BaseReceiver,
  type DocumentType,
  INTERNAL,
  missingEvent,
  ReceiverOptions,
  type TypeFacts,
  warnOfSkippedText,
} from "@xmlpipe/receiver";
import {
  checkTyped,
  type Context,
  ObjectMaker,
  ObjectNames,
  type ObjectOptions,
  type Value,
} from "@xmlpipe/tree";

const { WHITESPACE, XML_1_1 } = ReceiverOptions;

/**
 * The options for converting elements to objects. `onMatch` is called when an entry of those options matches a name.
 */
export interface ObjectConversion {
  readonly options: ObjectOptions;
  readonly mixedContent?: readonly string[];
  readonly onMatch?: ObjectNames["onMatch"];
}

/** Converts each outermost element to the compact form of `toObject`, straight from its events. */
export class ObjectBuilder extends BaseReceiver {
  depth = 0;
  /** The namespaces in scope, if the options need them. */
  context!: Context;
  maker!: ObjectMaker;
  private types: Map<number, TypeFacts> | null = null;
  protected size!: RecordSize;

  constructor(
    private readonly conversion: ObjectConversion,
    protected readonly deliver: (value: Value) => void,
    /** What the error message calls the element if it is too long. */
    private readonly what: string,
  ) {
    super();
  }

  override open(): void {
    const pipe = this.getPipelineConfiguration();
    const { options, onMatch } = this.conversion;
    const run = { options: {}, pipe, systemId: this.getSystemId() };
    if (options.typed === true) checkTyped(pipe);
    this.types = options.typed === true ? pipe[INTERNAL].types : null;
    this.context = { declarations: null, outer: null, run };
    this.maker = new ObjectMaker(new ObjectNames(options, pipe, onMatch), run);
    this.size = new RecordSize(this, () => this.what);
  }

  override startDocument(properties: number): void {
    const run = { ...this.context.run, xml11: (properties & XML_1_1) !== 0 };
    this.context = { declarations: null, outer: null, run };
    this.maker.roles = new TextElements(this.conversion.mixedContent ?? []);
  }

  override documentType(doctype: DocumentType): void {
    this.maker.roles.declare(doctype);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, _properties: number): void {
    const { displayName, uri } = this.names.getName(nameCode);
    this.enter(locationId);
    this.maker.start(displayName, uri, locationId, this.types?.get(typeCode));
    this.size.add(elementLength(displayName));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    _locationId: number,
    _properties: number,
  ): void {
    if (this.depth === 0) throw missingEvent(this, "attribute", "startElement");
    const { displayName, uri } = this.names.getName(nameCode);
    value = detach(asText(value, "an attribute's value"));
    this.maker.attribute(displayName, uri, value, this.types?.get(typeCode));
    this.size.add(attributeLength(displayName, value));
  }

  override characters(text: string, _locationId: number, properties: number): void {
    if (this.depth === 0) return;
    // Text with only the WHITESPACE bit is the parser's own string for an indentation, so it needs no copy.
    if (properties === WHITESPACE) this.maker.text(text, true);
    else {
      text = detach(asText(text, "the text"));
      this.maker.text(text, false);
    }
    if (!isPlainText(properties)) this.maker.markAsMixed();
    this.size.add(sizeOf(text));
  }

  override skippedEntity(name: string, _locationId: number): void {
    const { pipe, systemId } = this.context.run;
    if (this.depth === 0) return;
    warnOfSkippedText(pipe, name, locate(pipe.getLocationProvider(), this.maker.at as number, systemId));
  }

  override endElement(): void {
    if (this.depth === 0) throw missingEvent(this, "endElement", "startElement");
    const value = this.maker.end();
    if (--this.depth === 0) this.deliver(value);
  }

  override close(): void {
    if (this.depth > 0) throw missingEvent(this, "close", "endElement");
  }

  protected enter(locationId: number): void {
    if (this.depth++ === 0) this.size.start(locationId);
  }
}
