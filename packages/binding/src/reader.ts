import { RecordSize, THE_ROOT } from "@xmlpipe/buffers";
import {
  attributeLength,
  commentLength,
  detach,
  elementLength,
  instructionLength,
  saysNil,
} from "@xmlpipe/core";
import { BaseReceiver, Configuration, INTERNAL, ReceiverOptions, SUPPLIED } from "@xmlpipe/receiver";
import type { Context } from "@xmlpipe/tree";
import { ANY_TYPE, isXsiAttribute, type Start, type Type } from "@xmlpipe/validator";
import { ForeignBuilder } from "./foreign";
import { allowJson } from "./foreign-json";
import { Frame } from "./frame";
import { fullKey, Globals } from "./keys";
import { type Field, Shape, TYPE } from "./shape";
import { noteSupplied } from "./supplied";
import { readValue, readValueOrText } from "./values";

/** How a TypedReader reads. */
interface ReaderSettings {
  /** Whether the value gets the schema's defaults. */
  readonly defaults: boolean;
  /** Whether the validator has reported a fault. Until it has, no value needs to be checked again. */
  hasFaults(): boolean;
  /** Reports a fault of the current element. */
  report(locationId: number, fault: string): void;
}

/** Builds the value of one element from a validator's events. It leaves out only what has been reported. */
export class TypedReader extends BaseReceiver {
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
  /** How many open elements are being left out. */
  private leftOutDepth = 0;
  private size!: RecordSize;

  constructor(
    private readonly start: Start,
    private readonly settings: ReaderSettings,
  ) {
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
    this.size.locationId ||= locationId;
    this.size.add(elementLength(this.names.getDisplayName(nameCode)));
    if (this.foreign !== null) return this.foreign.startElement(nameCode, typeCode, 0, 0);
    this.declared = null;
    if (this.leftOutDepth > 0 || !this.enter(nameCode, typeCode, locationId)) this.leftOutDepth++;
  }

  override namespace(namespaceCode: number, properties: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    this.top.run.pipe.getNamePool().allocateNamespaceCode(prefix, "");
    if (this.foreign !== null) return this.foreign.namespace(namespaceCode, properties);
    if (this.leftOutDepth > 0) return;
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
    if (this.leftOutDepth > 0 || ((properties & SUPPLIED) !== 0 && !this.settings.defaults)) return;
    if (this.foreign !== null) {
      this.foreign.attribute(nameCode, typeCode, text, 0, properties & SUPPLIED);
      return;
    }
    const frame = this.frame as Frame;
    const name = this.start.tables.nameOf(nameCode);
    if (isXsiAttribute(name)) return this.addXsiAttribute(frame, name.localName, text);
    const key = frame.shape.attributeKeys.get(name);
    const use = frame.shape.attributes.get(key ?? "");
    if (key === undefined || use === undefined) {
      if (frame.shape.otherAttributes?.matches(name) !== true) return;
      frame.object[`@${fullKey(this.names.getName(nameCode))}`] = detach(text);
      frame.needsObject = true;
      return;
    }
    const isDefaulted = (properties & ReceiverOptions.DEFAULTED_ATTRIBUTE) !== 0;
    const preset = isDefaulted && use.value?.text === text ? use.value : null;
    const read = this.settings.hasFaults() ? readValueOrText : readValue;
    frame.object[key] = read(use.type, text, preset?.scope ?? frame);
    if (preset === null) frame.needsObject = true;
    else noteSupplied(frame.object, key);
  }

  override startContent(): void {
    if (this.foreignTag !== null) this.startForeign(...this.foreignTag);
    this.foreign?.startContent();
  }

  override characters(text: string, _at: number, properties: number): void {
    const { foreign, frame } = this;
    const isSupplied = (properties & SUPPLIED) !== 0;
    this.size.add(text.length);
    if (this.leftOutDepth > 0) return;
    if (isSupplied && !this.settings.defaults) {
      if (foreign === null && frame !== null) frame.lacksText = true;
    } else if (foreign !== null) foreign.characters(text, 0, properties & SUPPLIED);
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
    if (this.leftOutDepth > 0) {
      this.leftOutDepth--;
      return;
    }
    if (foreign !== null) {
      const element = foreign.endElement();
      if (foreign.open.length > 0) return;
      foreign.prune(element);
      if (!this.settings.defaults) allowJson(element);
      this.foreign = null;
      return frame.add(frame.shape.fieldsByName.get(null) as Field, element);
    }
    this.frame = frame.outer;
    const value = frame.value(this.settings.hasFaults());
    if (frame.outer === null) this.value = value;
    else frame.outer.add(frame.field as Field, value, frame);
  }

  /** Starts the value of an element. Returns false if the element has no place in its parent's value. */
  private enter(nameCode: number, typeCode: number, locationId: number): boolean {
    const { frame: outer, start } = this;
    const { tables } = start;
    const name = tables.nameOf(nameCode);
    let field = null;
    if (outer !== null) {
      field = outer.stepTo(name);
      if (field === "repeat") {
        this.settings.report(locationId, "the element occurs again, but may occur only once");
      }
      if (field === null || field === "repeat") return false;
      if (field.declaration === null) {
        outer.endText();
        this.foreignTag = [nameCode, typeCode];
        return true;
      }
    }
    // The validator gives no type to an element that it cannot check, as when `xsi:type` names an unknown type.
    // The one valid element without a type is an undeclared root whose `xsi:type` is `anyType`.
    const facts = tables.facts.get(typeCode);
    const declaration = field?.declaration ?? start.declaration ?? tables.schema.elements.get(name);
    if (facts === undefined && (declaration !== undefined || this.settings.hasFaults())) return false;
    const type = (facts?.type ?? ANY_TYPE) as Type;
    outer?.endText();
    const frame = (this.frame = new Frame(Shape.of(type), field, outer?.context ?? this.top, outer));
    if (type !== (declaration?.type ?? ANY_TYPE)) {
      frame.object[TYPE] = Globals.of(tables.schema).typeKeys.get(type);
      frame.needsObject = true;
    }
    return true;
  }

  private addXsiAttribute(frame: Frame, localName: string, text: string): void {
    if (localName === "nil" && saysNil(text)) frame.isNil = true;
    else if (localName !== "type" || !(TYPE in frame.object)) {
      frame.xsiNote ??= { type: frame.shape.type, attributes: new Map() };
      frame.xsiNote.attributes.set(localName, detach(text));
    }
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
