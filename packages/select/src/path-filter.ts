import { asText, checkOptions, warnOfUnknownOptions } from "@xmlpipe/errors";
import type { TagReceiver } from "@xmlpipe/filters/internal";
import { NamespaceScope } from "@xmlpipe/lexical";
import { Matcher, type Path, PATH_OPTIONS, type PathOptions } from "@xmlpipe/path";
import { ProxyReceiver, type Receiver } from "@xmlpipe/receiver";
import { INTERNAL } from "@xmlpipe/receiver/internal";
import { OpenTag } from "./open-tag";

/** A stage that tries a path on each start tag. A subclass decides what is passed on. */
export abstract class PathFilter extends ProxyReceiver {
  matcher: Matcher;
  /** How many elements are open, the current one included. */
  protected depth = 0;
  /** The start tag of each open element. */
  protected readonly tags: OpenTag[] = [];
  /** The latest of them. */
  private tag!: OpenTag;
  private scope = new NamespaceScope();

  constructor(
    next: Receiver,
    readonly path: Path,
    protected readonly options: PathOptions,
  ) {
    super(next);
    checkOptions(options, PATH_OPTIONS);
    this.matcher = new Matcher(path, options);
  }

  /** Forgets any earlier stream, which may have failed half-way, and whose codes may be from another pool. */
  override open(): void {
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.options, PATH_OPTIONS, "path");
    this.depth = this.tags.length = 0;
    this.scope = new NamespaceScope();
    this.matcher = new Matcher(this.path, this.options);
    super.open();
  }

  override startDocument(properties: number): void {
    this.restartPositions();
    this.next.startDocument(properties);
  }

  /** Each of a parser's documents has a first element. */
  protected restartPositions(): void {
    if (this.depth === 0 && this.getPipelineConfiguration()[INTERNAL].inLaterDocument) this.matcher.restart();
  }

  /** An element starts. */
  protected abstract enter(tag: OpenTag, selected: boolean): void;
  /** The element at `depth` ends. */
  protected abstract leave(): void;
  /** Whether the text, comments and instructions at the current place are passed on. */
  protected abstract passesContent(): boolean;

  /** Where `enter` would now send an unselected tag unchanged; null if it may do anything else with one. */
  protected onward(): TagReceiver | null {
    return null;
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.depth === this.tags.length) this.tags.push(new OpenTag(this, this.scope));
    const tag = (this.tag = this.tags[this.depth++]);
    tag.start(nameCode, typeCode, locationId, properties);
    // The name rules most tags out, and those need not be gathered.
    const onward = this.onward();
    tag.goesTo = onward !== null && this.matcher.passOver(tag) ? onward : null;
    tag.goesTo?.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { tag } = this;
    if (tag.declare(namespaceCode, properties)) tag.goesTo?.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const { attributes, goesTo } = this.tag;
    if (goesTo === null) attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
    else goesTo.attribute(nameCode, typeCode, asText(value, "an attribute's value"), locationId, properties);
  }

  override startContent(): void {
    const { tag } = this;
    this.scope.enter();
    if (tag.namespaces.size > 0) for (const [prefix, uri] of tag.namespaces) this.scope.bind(prefix, uri);
    this.enter(tag, tag.goesTo === null && this.matcher.enter(tag));
  }

  override endElement(): void {
    this.leave();
    this.matcher.leave();
    this.scope.leave();
    this.depth--;
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.passesContent()) this.next.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.passesContent()) this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.passesContent()) this.next.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.passesContent()) this.next.skippedEntity(name, locationId);
  }

  /** The indexes of the tag's attributes that the path selects. */
  protected selectedAttributes(tag: OpenTag): number[] {
    const indexes = [];
    for (let i = 0; i < tag.attributes.length; i++) {
      if (this.matcher.selectsAttribute(tag, i)) indexes.push(i);
    }
    return indexes;
  }
}
