import { A_RECORD, RecordSize } from "@xmlpipe/buffers";
import {
  attributeLength,
  commentLength,
  declarationName,
  elementLength,
  instructionLength,
  referenceLength,
  sizeOf,
  utf8Encoder,
} from "@xmlpipe/core";
import { Outlet, Output, XmlEmitter } from "@xmlpipe/serializer";
import { bindingsBeyond, type Context, XmlElement } from "@xmlpipe/tree";
import type { OpenTag } from "../match/open-tag";

/** Call this at the end of a match. It returns a function that returns the match's UTF-8. */
type EndMatch = () => () => Uint8Array[];

/**
 * Serializes one record after another, each with the namespace declarations that it inherits. A match inside a record
 * shares the record's bytes, so that memory does not grow with the nesting. `maxRecordLength` is counted as for a
 * tree.
 */
export class RecordEmitter extends XmlEmitter {
  /** The bytes of the current record. */
  private chunks: Uint8Array[] = [];
  /**
   * The namespaces in scope. Each declaration inside the record adds a context, and its depth to `declarationDepths`.
   */
  private context!: Context;
  private readonly declarationDepths: number[] = [];
  private size!: RecordSize;

  constructor() {
    super(new Output(new Outlet({ bytes: (chunk) => this.chunks.push(chunk) })), {});
  }

  override open(): void {
    super.open();
    this.size = new RecordSize(this, () => A_RECORD);
  }

  /** Writes the start tag of a record. `outer` has the namespaces in scope around the record. */
  startRecord(tag: OpenTag, outer: Context): EndMatch {
    this.chunks = [];
    this.size.start(tag.locationId);
    this.context = tag.contextWithin(outer);
    this.startElement(tag.nameCode, tag.typeCode, tag.locationId);
    for (const [prefix, uri] of bindingsBeyond(this.context, null)) this.writeDeclaration(prefix, uri);
    return this.finishTag(tag, 0, () => []);
  }

  /**
   * Writes the start tag of a match inside the record. On its own, the match needs all the declarations in scope, so
   * its copy of the tag gets a different beginning.
   */
  startInner(tag: OpenTag): EndMatch {
    this.startElement(tag.nameCode, tag.typeCode, tag.locationId);
    if (tag.declares) tag.declarations.sendTo(this, this.names);
    const { context } = this;
    const { displayName } = tag.name;
    return this.finishTag(tag, this.endChunk(), () => [utf8Encoder.encode(startOfTag(displayName, context))]);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number): void {
    super.startElement(nameCode, typeCode, locationId);
    this.size.add(elementLength(this.nameOf(nameCode).text));
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { context: outer, names } = this;
    const declarations = new Map([
      [names.getPrefixFromNamespaceCode(namespaceCode), names.getURIFromNamespaceCode(namespaceCode)],
    ]);
    this.context = { declarations, outer, run: outer.run };
    this.declarationDepths.push(this.elements.length);
    super.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.size.add(attributeLength(this.nameOf(nameCode).text, value));
    super.attribute(nameCode, typeCode, value, locationId, properties);
  }

  /** Writes CDATA sections as ordinary text, as serializing a tree does. */
  override characters(text: string, locationId: number): void {
    this.size.add(sizeOf(text));
    super.characters(text, locationId, 0);
  }

  override comment(text: string, locationId: number): void {
    this.size.add(commentLength(text));
    super.comment(text, locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.size.add(instructionLength(target, data));
    super.processingInstruction(target, data, locationId);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.size.add(referenceLength(name));
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    const { declarationDepths } = this;
    while (
      declarationDepths.length > 0 &&
      declarationDepths[declarationDepths.length - 1] === this.elements.length
    ) {
      declarationDepths.pop();
      this.context = this.context.outer as Context;
    }
    super.endElement();
  }

  /**
   * Writes the rest of a start tag. The match's bytes are the result of `start`, then the chunks from index `from` to
   * its end.
   */
  private finishTag({ attributes }: OpenTag, from: number, start: () => Uint8Array[]): EndMatch {
    const { chunks } = this;
    attributes.sendTo(this);
    this.startContent();
    return () => {
      const to = this.endChunk();
      return () => start().concat(chunks.slice(from, to));
    };
  }

  /** Ends a chunk here, and returns the index of the next. */
  private endChunk(): number {
    this.output.release();
    this.output.flush();
    return this.chunks.length;
  }
}

/** A start tag up to its attributes, with all the declarations that are in scope. */
function startOfTag(name: string, context: Context): string {
  const bindings = bindingsBeyond(context, null);
  if (bindings.length === 0) return `<${name}`;
  const declarations = Object.fromEntries(bindings.map(([prefix, uri]) => [declarationName(prefix), uri]));
  return new XmlElement(name, declarations).toXml().slice(0, -"/>".length);
}
