import { RecordSize, THE_ROOT } from "@xmlpipe/buffers";
import {
  attributeLength,
  commentLength,
  detach,
  elementLength,
  instructionLength,
  resolveIn,
  setOwn,
} from "@xmlpipe/core";
import { BaseReceiver, ReceiverOptions, SUPPLIED } from "@xmlpipe/receiver";
import type { Context, XmlElement } from "@xmlpipe/tree";
import {
  ANY_TYPE,
  ElementDeclaration,
  type Name,
  type RootOptions,
  type Schema,
  type Start,
  type State,
  type Term,
  type Type,
  validateWhole,
  XSI,
} from "@xmlpipe/validator";
import { ForeignBuilder } from "./foreign";
import { fullKey, Globals } from "./keys";
import { CHILDREN, type Field, inDocumentOrder, NIL, Shape, TEXT, TYPE } from "./shape";
import { noteItems, noteSupplied, type KeyOrIndex } from "./supplied";
import { readValue } from "./values";

const XSI_NAMES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** An open element that the schema declares. */
class Frame {
  /** Its attributes and children so far. */
  readonly object: Record<string, unknown> = {};
  readonly list: unknown[] | null;
  /** The state in the content model after the children so far. It shows whether a wildcard matches the next child. */
  state: State<Name, Term> | null;
  text = "";
  /** Whether `text` is a default from the schema, and not from the document. */
  isTextSupplied = false;
  private hasSuppliedItems = false;
  isNil = false;
  /**
   * Whether the value must be an object even if it is only text or nil, because of `xsi:type` or an attribute that is
   * not a default.
   */
  needsObject = false;

  constructor(
    readonly shape: Shape,
    /** The parent's field that gets this element's value; null for the root. */
    readonly field: Field | null,
    public context: Context,
    readonly outer: Frame | null,
  ) {
    this.list = shape.isList ? [] : null;
    this.state = (shape.type.kind === "complex" ? shape.type.model?.start : null) ?? null;
  }

  resolve(prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  /** Adds a child's value. `isSupplied` says that this is the schema's default. */
  add(field: Field, value: unknown, isSupplied = false): void {
    const { list, object } = this;
    const { key } = field;
    let holder: object = object;
    let keyOrIndex: KeyOrIndex = key;
    if (list !== null && field.declaration === null) list.push(value);
    else if (list !== null) {
      holder = { [key]: value };
      list.push(holder);
    } else if (field.max > 1) {
      if (!Object.hasOwn(object, key)) setOwn(object, key, []);
      const items = object[key] as unknown[];
      holder = items;
      keyOrIndex = items.length;
      items.push(value);
    } else setOwn(object, key, value);
    if (!isSupplied) return;
    noteSupplied(holder, keyOrIndex);
    this.hasSuppliedItems = true;
  }

  /** Moves the text so far into the list. */
  endText(): void {
    if (this.list === null || this.text === "") return;
    this.list.push(detach(this.text));
    this.text = "";
  }

  value(): unknown {
    const { list, needsObject, object, shape } = this;
    if (this.isNil) return needsObject ? Object.assign(object, { [NIL]: true }) : null;
    if (shape.text !== null) {
      const value = readValue(shape.text, this.text, this);
      if (shape.isPlain && !needsObject) return value;
      object[TEXT] = value;
    }
    if (this.hasSuppliedItems) {
      for (const items of Object.values(object)) if (Array.isArray(items)) noteItems(items);
    }
    if (this.isTextSupplied) noteSupplied(object, TEXT);
    this.endText();
    if (list !== null) object[CHILDREN] = list;
    if (shape.isUnordered) inDocumentOrder.add(object);
    return object;
  }
}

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
    this.top = {
      declarations: null,
      outer: null,
      run: { options: {}, pipe: this.getPipelineConfiguration() },
    };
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
    if (this.foreign !== null) return this.foreign.namespace(namespaceCode, properties);
    const { names } = this;
    const frame = this.frame as Frame;
    if (this.declared === null) {
      const declarations = (this.declared = new Map<string, string>());
      if (this.foreignTag === null) frame.context = { declarations, outer: frame.context, run: this.top.run };
    }
    this.declared.set(
      names.getPrefixFromNamespaceCode(namespaceCode),
      names.getURIFromNamespaceCode(namespaceCode),
    );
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
      (this.frame as Frame).context,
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
  let reader: TypedReader | undefined;
  validateWhole(schema, input, options, undefined, (start) => (reader = new TypedReader(start)));
  return reader?.value as T;
}
