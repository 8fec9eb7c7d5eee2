import { A_RECORD, RecordSize, THE_ROOT } from "@xmlpipe/buffers";
import { asText, commentLength, detach, instructionLength, referenceLength, sizeOf } from "@xmlpipe/core";
import { type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import {
  type Context,
  type MarkupNode,
  PARENT,
  TagBuilder,
  TreeBuilder,
  type XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";
import type { Path } from "@xmlpipe/xpath";
import type { OpenTag } from "./open-tag";
import { type EditOptions, PathFilter, type TagReceiver, Unmatched } from "./path-filter";

/** What a stage's trees are for. */
export interface TreeUse {
  /**
   * Whether the trees are sent back into the stream. If so, they keep every detail of their events, and the events
   * outside any tree are passed on.
   */
  readonly exact?: boolean;
  /** The paths that need the content of ancestors, which is why ancestors are held. */
  readonly fields?: readonly string[];
}

/** A PathFilter that builds a tree for each selected element. An outermost such tree is called a record. */
export abstract class TreeFilter extends PathFilter {
  private readonly exact: boolean;
  private builder!: TreeBuilder;
  private shellBuilder!: TagBuilder;
  /** The namespaces in scope at each depth outside any tree. */
  private readonly contexts: Context[] = [];
  private readonly selected: boolean[] = [];
  /** Counts what is held, for `maxRecordLength`. */
  protected size!: RecordSize;
  /**
   * For each open element outside any tree, a copy without content. It is made when a record first needs it as an
   * ancestor.
   */
  private readonly shells: XmlElement[] = [];
  /** The location of the latest start tag or text. */
  private latestLocation = 0;

  constructor(
    next: Receiver,
    path: Path,
    options: EditOptions,
    private readonly use: TreeUse,
  ) {
    super(next, path, options);
    this.exact = use.exact === true;
  }

  /** Called when a selected element is complete. If it is inside another tree, `replaceLast` can still replace it. */
  protected abstract finished(element: XmlElement, locationId: number): void;

  /** The elements being built, outermost first. */
  protected get building(): readonly XmlElement[] {
    return this.builder.open;
  }

  /** The namespaces in scope around the current element. Valid only if that element is not inside another tree. */
  protected get outerContext(): Context {
    return this.contexts[this.depth - 1];
  }

  override open(): void {
    this.size = new RecordSize(
      this,
      () => (this.building.length > 0 && this.building[0][PARENT] === null ? THE_ROOT : A_RECORD),
      () => this.builder.pendingBytes,
    );
    this.shells.length = 0;
    this.getPipelineConfiguration().declareHeld(() => {
      const first = this.firstHeldLocation() ?? (this.building.length === 0 ? null : this.size.locationId);
      return first === null ? null : [first, this.latestLocation];
    });
    this.builder = new TreeBuilder(this.getPipelineConfiguration(), this.exact);
    this.shellBuilder = new TagBuilder(this.getPipelineConfiguration(), this.exact);
    // `PathFilter.open` sets `layout`, so it comes first.
    super.open();
    this.contexts[0] = {
      declarations: null,
      outer: null,
      run: {
        options: { ...this.options, ...this.layout, onStep: undefined },
        systemId: this.getSystemId(),
        pipe: this.getPipelineConfiguration(),
        held: this.use.fields && { paths: new Set(this.use.fields) },
      },
    };
  }

  /** The location of an earlier record that has not been passed on yet. */
  protected firstHeldLocation(): number | null {
    return null;
  }

  override startDocument(properties: number): void {
    super.startDocument(properties);
    const [top] = this.contexts;
    const xml11 = (properties & ReceiverOptions.XML_1_1) !== 0;
    this.contexts[0] = { ...top, run: { ...top.run, xml11, textElements: this.textElements } };
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.latestLocation = locationId;
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  protected override afterBypassedTag(): void {
    this.size.add(this.builder.length);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.latestLocation = locationId;
    if (this.building.length === 0) return super.characters(text, locationId, properties);
    text = asText(text, "the text");
    this.builder.characters(text, locationId, properties);
    this.size.add(sizeOf(text));
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.building.length === 0) super.comment(text, locationId, properties);
    else this.append({ kind: "comment", text: detach(text) }, commentLength(text), locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.building.length === 0) super.processingInstruction(target, data, locationId, properties);
    else {
      this.append(
        { kind: "instruction", target: detach(target), data: detach(data) },
        instructionLength(target, data),
        locationId,
      );
    }
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.building.length === 0) super.skippedEntity(name, locationId);
    else this.append({ kind: "skipped-entity", name: detach(name) }, referenceLength(name), locationId);
  }

  override startEntity(name: string, locationId: number): void {
    if (this.building.length === 0) return super.startEntity(name, locationId);
    if (!this.exact) return;
    this.builder.bound(name, locationId);
    this.size.add(referenceLength(name));
  }

  override endEntity(): void {
    if (this.building.length === 0) super.endEntity();
    else if (this.exact) this.builder.bound(null, 0);
  }

  protected override bypassTarget(): TagReceiver | null {
    return this.building.length === 0 ? null : this.builder;
  }

  protected override unmatched(): Unmatched {
    return this.building.length > 0 ? Unmatched.Read : this.exact ? Unmatched.PassedOn : Unmatched.Dropped;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { builder, building } = this;
    if (building.length === 0) {
      const outer = this.outerContext;
      if (!selected) {
        this.contexts[this.depth] = tag.contextWithin(outer);
        if (this.exact) tag.sendTo(this.next);
        return;
      }
      this.size.start(tag.locationId);
      builder.placeNext(outer, this.shellAround());
    }
    this.selected[building.length] = selected;
    tag.sendTo(builder);
    this.size.add(builder.length);
  }

  protected leave(): void {
    const { building } = this;
    if (building.length === 0) {
      if (this.shells.length === this.depth) this.shells.pop();
      if (this.exact) this.next.endElement();
      return;
    }
    const element = this.builder.endElement();
    if (this.selected[building.length]) this.finished(element, this.size.locationId);
  }

  protected passesContent(): boolean {
    return this.exact;
  }

  /** Replaces the element that has just ended with `nodes`. `length` is how many characters are held afterwards. */
  protected replaceLast(nodes: readonly XmlNode[], length = this.size.length): void {
    if (this.building.length > 0) this.builder.replaceLast(nodes);
    this.size.length = length;
  }

  /** Called with each new copy of the ancestor at `depth`. */
  protected fillShell(_shell: XmlElement, _depth: number): void {
    // An ancestor has no content, unless a subclass gives it some.
  }

  /** Makes later records get new copies of the ancestors, from `depth` inwards. Earlier records keep theirs. */
  protected renewShells(depth: number): void {
    this.shells.length = Math.min(this.shells.length, depth - 1);
  }

  /** Returns the parent for a record that starts here: a copy with a name, attributes and ancestors, but no content. */
  private shellAround(): XmlElement | null {
    const { shells } = this;
    for (let i = shells.length; i < this.depth - 1; i++) {
      this.tags[i].sendTo(this.shellBuilder);
      shells.push(this.shellBuilder.finish(this.contexts[i], shells.at(-1) ?? null));
      Object.freeze(shells[i].attributes);
      this.fillShell(shells[i], i + 1);
    }
    return shells.at(-1) ?? null;
  }

  private append(node: MarkupNode, length: number, locationId: number): void {
    this.latestLocation = locationId;
    this.builder.add(node, locationId);
    this.size.add(length);
  }
}
