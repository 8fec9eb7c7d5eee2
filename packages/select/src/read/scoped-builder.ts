import { Declarations } from "@xmlpipe/buffers";
import { asText, commentLength, instructionLength, referenceLength, resolveIn } from "@xmlpipe/core";
import { missingEvent, URI_IN_SCOPE } from "@xmlpipe/receiver";
import {
  type Context,
  convert,
  declarationsOf,
  type MarkupNode,
  TreeBuilder,
  type Value,
} from "@xmlpipe/tree";
import { type ObjectConversion, ObjectBuilder } from "./object-builder";

/**
 * The ObjectBuilder for the options that need the namespaces in scope: `namespaces`, `xml` and `mixed: "xml"`. If an
 * element's value may be its inner XML, the element is built as a tree first.
 */
class ScopedBuilder extends ObjectBuilder {
  private readonly outerContexts: Context[] = [];
  private declarations: Declarations | null = null;
  private tree!: TreeBuilder;
  /** How many elements of that tree are open. */
  private treeDepth = 0;

  override open(): void {
    super.open();
    this.tree = new TreeBuilder(this.getPipelineConfiguration(), false);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { names } = this.maker;
    const name = this.names.getDisplayName(nameCode);
    this.declarations = null;
    if (
      this.treeDepth === 0 &&
      names.options.mixed !== "xml" &&
      !names.has("xml", { name, key: names.keyOf(name) })
    ) {
      return super.startElement(nameCode, typeCode, locationId, properties);
    }
    if (this.treeDepth++ === 0) this.tree.placeNext(this.context, null);
    this.enter(locationId);
    this.tree.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    (this.declarations ??= new Declarations()).take(this.names, namespaceCode, properties);
    if (this.treeDepth > 0) this.tree.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (this.treeDepth === 0) super.attribute(nameCode, typeCode, value, locationId, properties);
    else {
      this.tree.attribute(nameCode, typeCode, asText(value, "an attribute's value"), locationId, properties);
    }
  }

  override startContent(): void {
    const { context: outer, declarations, maker } = this;
    if (this.outerContexts.length === this.depth) throw missingEvent(this, "startContent", "startElement");
    this.outerContexts.push(outer);
    if (declarations !== null) this.context = { declarations: declarations.uris, outer, run: outer.run };
    if (this.treeDepth > 0) {
      this.tree.startContent();
      return this.size.add(this.tree.length);
    }
    if (maker.names.options.namespaces !== true) return;
    const keys = declarationsOf(this.context, this.depth === 1 ? null : outer);
    if (keys !== null) maker.declare(keys);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.treeDepth === 0) return super.characters(text, locationId, properties);
    text = asText(text, "the text");
    this.tree.characters(text, locationId, properties);
    this.size.add(text.length);
  }

  override comment(text: string, locationId: number): void {
    this.add({ kind: "comment", text }, commentLength(text), locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.add({ kind: "instruction", target, data }, instructionLength(target, data), locationId);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.treeDepth === 0) super.skippedEntity(name, locationId);
    else this.add({ kind: "skipped-entity", name }, referenceLength(name), locationId);
  }

  override endElement(): void {
    const { depth, outerContexts } = this;
    if (outerContexts.length !== depth || depth === 0) {
      throw missingEvent(this, "endElement", outerContexts.length < depth ? "startContent" : "startElement");
    }
    this.context = outerContexts.pop() as Context;
    if (this.treeDepth === 0) return super.endElement();
    const element = this.tree.endElement();
    this.depth--;
    if (--this.treeDepth > 0) return;
    const value = convert(element, this.maker, this.depth === 0 ? null : this.context);
    if (this.depth === 0) this.deliver(value);
  }

  [URI_IN_SCOPE](prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  private add(node: MarkupNode, length: number, locationId: number): void {
    if (this.treeDepth === 0) return;
    this.tree.add(node, locationId);
    this.size.add(length);
  }
}

/** Returns the simplest builder that supports the options. */
export function objectBuilder(
  conversion: ObjectConversion,
  deliver: (value: Value) => void,
  what: string,
): ObjectBuilder {
  const { mixed, namespaces, xml } = conversion.options;
  const Builder = namespaces === true || mixed === "xml" || xml ? ScopedBuilder : ObjectBuilder;
  return new Builder(conversion, deliver, what);
}
