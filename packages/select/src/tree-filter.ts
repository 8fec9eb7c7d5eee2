import type { PendingTag } from "@xmlpipe/filters/internal";
import { asText, detach, errorAt, setOwn } from "@xmlpipe/receiver/internal";
import { PathFilter } from "./path-filter";
import type { Context } from "./tree/context";
import { parsedElement, type XmlElement, type XmlNode } from "./tree/xml-element";

/** A PathFilter that builds a tree for each selected element. Every string is copied, so that no tree holds a chunk. */
export abstract class TreeFilter extends PathFilter {
  /** The elements being built, outermost first. */
  protected readonly building: XmlElement[] = [];
  /** The namespaces in scope at each depth. */
  private readonly contexts: Context[] = [];
  private readonly selected: boolean[] = [];
  private readonly plainNames: (boolean | undefined)[] = [];
  private text = "";
  private length = 0;
  private limit = 0;
  private recordAt = 0;

  /** An element that is outside any tree starts, or with null ends. */
  protected abstract outside(tag: PendingTag | null): void;
  /** A selected element is complete. If it lies in another, it is the last child of the last of `building`. */
  protected abstract finished(element: XmlElement): void;

  /** The namespaces in scope around the current element. */
  protected get outerContext(): Context {
    return this.contexts[this.depth - 1];
  }

  override open(): void {
    this.limit = this.getPipelineConfiguration().getLimits().maxRecordLength;
    this.building.length = this.plainNames.length = 0;
    this.text = "";
    this.contexts[0] = {
      declarations: null,
      outer: null,
      run: { options: this.options, pipe: this.getPipelineConfiguration() },
    };
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length === 0) return super.characters(text, locationId, properties);
    text = asText(text, "the text");
    this.text += text;
    this.grow(text.length);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.building.length === 0) super.comment(text, locationId, properties);
    else this.append({ kind: "comment", text: detach(text) }, text.length + "<!---->".length);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.building.length === 0) super.processingInstruction(target, data, locationId, properties);
    else {
      this.append(
        { kind: "instruction", target: detach(target), data: detach(data) },
        target.length + data.length + "<??>".length,
      );
    }
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.building.length === 0) super.skippedEntity(name, locationId);
    else this.append({ kind: "skipped-entity", name: detach(name) }, name.length + "&;".length);
  }

  protected enter(tag: PendingTag, selected: boolean): void {
    const { building, depth, outerContext } = this;
    const context =
      tag.namespaces.size === 0
        ? outerContext
        : { declarations: new Map(tag.namespaces), outer: outerContext, run: outerContext.run };
    this.contexts[depth] = context;
    if (building.length === 0) {
      if (!selected) return this.outside(tag);
      this.startRecord(tag.locationId);
    }
    const attributes: Record<string, string> = {};
    let length = tag.name.displayName.length + "</>".length;
    let plain = this.isPlain(tag.nameCode);
    for (let i = 0; i < tag.attributes.length; i++) {
      const name = tag.attributes.getNodeName(i);
      const value = tag.attributes.getValue(i);
      if (name === null || value === null) continue;
      setOwn(attributes, name.displayName, detach(value));
      length += name.displayName.length + value.length + ' =""'.length;
      plain ||= this.isPlain(tag.attributes.getNameCode(i));
    }
    const provider = this.getPipelineConfiguration().getLocationProvider();
    const element = parsedElement(tag.name, attributes, context, plain);
    if (tag.locationId !== 0) {
      element.line = provider.getLineNumber(tag.locationId);
      element.column = provider.getColumnNumber(tag.locationId);
    }
    if (building.length > 0) this.append(element, length);
    else this.grow(length);
    this.selected[building.length] = selected;
    building.push(element);
  }

  protected leave(): void {
    const { building } = this;
    if (building.length === 0) return this.outside(null);
    this.endText();
    const element = building[building.length - 1];
    building.pop();
    if (this.selected[building.length]) this.finished(element);
  }

  /** Starts counting for `maxRecordLength`. */
  protected startRecord(locationId: number): void {
    this.length = 0;
    this.recordAt = locationId;
  }

  /** Counts characters that are held in memory. */
  protected grow(length: number): void {
    this.length += length;
    if (this.length <= this.limit) return;
    const reason = `the record that starts here is too long: the limit is ${this.limit.toLocaleString("en-US")}`;
    throw errorAt(this, this.recordAt, "limit-exceeded", reason, {
      option: "maxRecordLength",
      lead: "select smaller elements, or",
    });
  }

  /** Whether a name shows that namespaces were not processed. */
  private isPlain(nameCode: number): boolean {
    const { prefix, localName } = this.names.getName(nameCode);
    return (this.plainNames[nameCode] ??=
      prefix === "" && (localName.includes(":") || localName === "xmlns"));
  }

  private append(node: XmlNode, length: number): void {
    this.endText();
    this.addChild(node);
    this.grow(length);
  }

  private endText(): void {
    if (this.text === "") return;
    this.addChild(detach(this.text));
    this.text = "";
  }

  private addChild(node: XmlNode): void {
    const parent = this.building[this.building.length - 1];
    // Most elements have one child, and the first push would make room for seventeen.
    if (parent.children.length === 0) parent.children = [node];
    else parent.children.push(node);
  }
}
