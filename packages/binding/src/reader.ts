import { RecordSize, THE_ROOT } from "@xmlpipe/buffers";
import { attributeLength, commentLength, detach, elementLength, instructionLength } from "@xmlpipe/core";
import { BaseReceiver, Configuration, INTERNAL, ReceiverOptions, SUPPLIED } from "@xmlpipe/receiver";
import type { Context, XmlElement } from "@xmlpipe/tree";
import {
  ANY_TYPE,
  ElementDeclaration,
  type RootOptions,
  type Schema,
  type Start,
  type Type,
  validateWhole,
  XSI,
} from "@xmlpipe/validator";
import { ForeignBuilder } from "./foreign";
import { Frame } from "./frame";
import { fullKey, Globals } from "./keys";
import { PlainReader } from "./plain-reader";
import { type Field, Shape, TYPE } from "./shape";
import { noteSupplied } from "./supplied";
import { readValue } from "./values";

const XSI_NAMES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** Builds the value of one element from events that a validator has accepted. */
class TypedReader extends BaseReceiver {
  value: unknown;
  private frame: Frame | null = null;
  private top!: Context;
  /** The namespace declarations of the current start tag. */
  private declared: Map<string, string> | null = null;
  /**
   * For a child that a wildcard matches: `foreignTag` holds its start tag until its namespace declarations have
   * arrived, and then `foreign` builds it.
   */
  private foreignTag: [nameCode: number, typeCode: number] | null = null;
  private foreign: ForeignBuilder | null = null;
  private size!: RecordSize;

  constructor(private readonly start: Start) {
    super();
  }

  override open(): void {
    // A path asks an element's pool which prefixes its document has. The run's pool may have those of other documents too.
    const pipe = new Configuration().makePipelineConfiguration();
    const shared = this.getPipelineConfiguration();
    pipe[INTERNAL].types = this.start.tables.facts;
    pipe.setWarningHandler((warning) => shared.warn(warning));
    this.top = { declarations: null, outer: null, run: { options: {}, pipe } };
    this.size = new RecordSize(this, () => THE_ROOT);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number): void {
    const { frame: outer, start } = this;
    this.size.locationId ||= locationId;
    this.size.add(elementLength(this.names.getDisplayName(nameCode)));
    if (this.foreign !== null) return this.foreign.startElement(nameCode, typeCode, 0, 0);
    const { tables } = start;
    const name = tables.nameOf(nameCode);
    const step = outer?.state?.step(name);
    this.declared = null;
    if (outer !== null) {
      outer.endText();
      outer.state = step?.state ?? null;
      if (!(step?.leaf instanceof ElementDeclaration)) {
        this.foreignTag = [nameCode, typeCode];
        return;
      }
    }
    const field = outer?.shape.fieldsByName.get(name) ?? null;
    const declaration =
      outer === null ? (start.declaration ?? tables.schema.elements.get(name)) : field?.declaration;
    const type = (tables.facts.get(typeCode)?.type ?? ANY_TYPE) as Type;
    const frame = (this.frame = new Frame(Shape.of(type), field, outer?.context ?? this.top, outer));
    if (type === (declaration?.type ?? ANY_TYPE)) return;
    frame.object[TYPE] = Globals.of(tables.schema).typeKeys.get(type);
    frame.needsObject = true;
  }

  override namespace(namespaceCode: number, properties: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    this.top.run.pipe.getNamePool().allocateNamespaceCode(prefix, "");
    if (this.foreign !== null) return this.foreign.namespace(namespaceCode, properties);
    const frame = this.frame as Frame;
    if (this.declared === null) {
      const declarations = (this.declared = new Map<string, string>());
      if (this.foreignTag === null) frame.context = { declarations, outer: frame.context, run: this.top.run };
    }
    this.declared.set(prefix, this.names.getURIFromNamespaceCode(namespaceCode));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    text: string,
    _at: number,
    properties: number,
  ): void {
    this.size.add(attributeLength(this.names.getDisplayName(nameCode), text));
    if (this.foreignTag !== null) this.startForeign(...this.foreignTag);
    if (this.foreign !== null) {
      this.foreign.attribute(nameCode, typeCode, text, 0, properties & SUPPLIED);
      return;
    }
    const frame = this.frame as Frame;
    const name = this.start.tables.nameOf(nameCode);
    if (name.uri === XSI && XSI_NAMES.includes(name.localName)) {
      frame.isNil ||= name.localName === "nil" && /true|1/.test(text);
      return;
    }
    const key = frame.shape.attributeKeys.get(name);
    const use = frame.shape.attributes.get(key ?? "");
    const preset =
      (properties & ReceiverOptions.DEFAULTED_ATTRIBUTE) !== 0 && use?.value?.text === text
        ? use.value
        : null;
    frame.needsObject ||= preset === null;
    if (key === undefined || use === undefined) {
      frame.object[`@${fullKey(this.names.getName(nameCode))}`] = detach(text);
    } else frame.object[key] = readValue(use.type, text, preset?.scope ?? frame);
    if (key !== undefined && preset !== null) noteSupplied(frame.object, key);
  }

  override startContent(): void {
    if (this.foreignTag !== null) this.startForeign(...this.foreignTag);
    this.foreign?.startContent();
  }

  override characters(text: string, _at: number, properties: number): void {
    const { foreign, frame } = this;
    const isSupplied = (properties & SUPPLIED) !== 0;
    this.size.add(text.length);
    if (foreign !== null) foreign.characters(text, 0, properties & SUPPLIED);
    else if (frame !== null && (frame.shape.text !== null || frame.shape.isMixed)) {
      frame.text += text;
      frame.isTextSupplied = isSupplied;
    }
  }

  override comment(text: string): void {
    this.size.add(commentLength(text));
    this.foreign?.add({ kind: "comment", text: detach(text) }, 0);
  }

  override processingInstruction(target: string, data: string): void {
    this.size.add(instructionLength(target, data));
    this.foreign?.add({ kind: "instruction", target: detach(target), data: detach(data) }, 0);
  }

  override endElement(): void {
    const { foreign } = this;
    const frame = this.frame as Frame;
    if (foreign !== null) {
      const element = foreign.endElement();
      if (foreign.open.length > 0) return;
      foreign.prune(element);
      this.foreign = null;
      return frame.add(frame.shape.fieldsByName.get(null) as Field, element);
    }
    this.frame = frame.outer;
    if (frame.outer === null) this.value = frame.value();
    else frame.outer.add(frame.field as Field, frame.value(), frame.isTextSupplied);
  }

  private startForeign(nameCode: number, typeCode: number): void {
    this.foreignTag = null;
    this.foreign = new ForeignBuilder(
      this.getPipelineConfiguration(),
      (this.frame as Frame).context ?? this.top,
      this.declared,
    );
    this.foreign.startElement(nameCode, typeCode, 0, 0);
  }
}

/**
 * Reads a document or an element into the shape that `typesOf` describes. It validates the input, and throws the first
 * validation error. An element that was read behind `validate` keeps the declaration that it had there; any other
 * element is read as a root.
 *
 * @example
 * ```ts
 * import { readTyped } from "xmlpipe/binding";
 * import { loadSchema } from "xmlpipe/node";
 *
 * const schema = await loadSchema("invoice.xsd");
 * console.log(readTyped(schema, '<invoice><date>2026-03-01</date><line sku="A" amount="1.50"/></invoice>'));
 * ```
 *
 * ```text
 * { date: '2026-03-01', line: [ { '@sku': 'A', '@amount': '1.50' } ] }
 * ```
 */
export function readTyped<T = unknown>(
  schema: Schema,
  input: string | Uint8Array | XmlElement,
  options: RootOptions = {},
): T {
  let reader: { readonly value: unknown } | undefined;
  validateWhole(schema, input, options, undefined, {
    visitor: () => (reader = new PlainReader()),
    receiver: (start) => (reader = new TypedReader(start)),
  });
  return reader?.value as T;
}
