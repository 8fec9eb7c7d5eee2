import type { Event } from "@xmlpipe/buffers";
import {
  asText,
  checkOptions,
  errorAt,
  locate,
  NamespaceScope,
  shorten,
  warnOfUnknownOptions,
  type XmlError,
} from "@xmlpipe/core";
import { LAYOUT_OPTIONS, layoutIn, type LayoutOptions, PlainNames, TextElements } from "@xmlpipe/filters";
import {
  documentNumber,
  type DocumentType,
  INTERNAL,
  ProxyReceiver,
  type Receiver,
  warnOfSkippedText,
} from "@xmlpipe/receiver";
import {
  Matcher,
  type Path,
  PATH_OPTIONS,
  type PathOptions,
  type PathValue,
  type StepMatch,
  warnOfPositionZero,
} from "@xmlpipe/xpath";
import { HeldProlog } from "./held-prolog";
import { KeepLineFlag } from "./keep-line-flag";
import { OpenTag } from "./open-tag";

/** How to read the path, and where edits may add and remove white space. */
export interface EditOptions extends PathOptions, LayoutOptions {}

export const EDIT_OPTIONS = { ...PATH_OPTIONS, ...LAYOUT_OPTIONS };

/** What takes an element's tags. */
export type TagReceiver = Pick<
  Receiver,
  "startElement" | "namespace" | "attribute" | "startContent" | "endElement"
>;

/**
 * A stage that gathers start tags and tries a path on them. A subclass decides what is passed on. Most elements are ruled
 * out by their names, and where the subclass allows it, those go on unseen: they count for neither `depth` nor `tags`.
 */
export abstract class PathFilter extends ProxyReceiver {
  matcher: Matcher;
  /** How many elements are open, the current one included. */
  protected depth = 0;
  /** The start tag of each open element. */
  protected readonly tags: OpenTag[] = [];
  /** How many unseen elements are open within the current one, and the same around each open element. */
  private bypassed = 0;
  private readonly outerBypassed: number[] = [];
  /** Where the latest start tag goes, if it is unseen. */
  private bypassingTo: TagReceiver | null = null;
  private scope = new NamespaceScope();
  /** Whether the stage may remove the root. Then it must call `settleProlog` before it passes on anything in its place. */
  protected readonly mayRemoveRoot: boolean = false;
  /** Whether the stage changes the document, and so warns of a plain name that matches in two namespaces. */
  changesMatches = false;
  private heldProlog: HeldProlog | null = null;
  /** Where its edits may change white space, in the current run. */
  protected layout: LayoutOptions = {};
  /** The roles of the names in the current document. */
  protected textElements = new TextElements();
  private keepLine = new KeepLineFlag();

  constructor(
    next: Receiver,
    readonly path: Path,
    protected readonly options: EditOptions,
  ) {
    super(next);
    checkOptions(options, EDIT_OPTIONS);
    this.matcher = new Matcher(path, options);
  }

  /** Forgets any earlier stream, which may have failed half-way, and whose codes may be from another pool. */
  override open(): void {
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.options, EDIT_OPTIONS, "path");
    warnOfPositionZero(this.getPipelineConfiguration(), this.path);
    this.depth = this.bypassed = this.tags.length = 0;
    this.scope = new NamespaceScope();
    const onStep = this.options.onStep ?? (this.changesMatches ? this.ambiguityWarner() : undefined);
    this.matcher = new Matcher(this.path, { ...this.options, onStep });
    this.heldProlog = null;
    this.keepLine = new KeepLineFlag();
    this.layout = layoutIn(this.getPipelineConfiguration(), this.options);
    this.textElements = new TextElements(this.layout.mixedContent);
    this.getPipelineConfiguration()[INTERNAL].tap?.mixedContent.push(...(this.options.mixedContent ?? []));
    super.open();
  }

  override startDocument(properties: number): void {
    this.restartPositions(properties);
    if (this.depth + this.bypassed === 0) this.textElements = new TextElements(this.layout.mixedContent);
    this.next.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.textElements.declare(doctype);
    if (this.mayRemoveRoot) this.heldProlog = new HeldProlog(this, locationId);
    (this.heldProlog?.dtd ?? this.next).documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    (this.heldProlog?.dtd ?? this.next).setUnparsedEntity(name, systemId, publicId);
  }

  override endDocument(): void {
    this.releaseProlog(true);
    this.next.endDocument();
  }

  /** Passes on what has waited for the root. */
  protected releaseProlog(keepsRoot: boolean): void {
    const prolog = this.heldProlog;
    this.heldProlog = null;
    prolog?.release(this.next, keepsRoot);
  }

  /** Each of a parser's documents has a first element. */
  protected restartPositions(properties: number): void {
    if (this.depth + this.bypassed === 0 && documentNumber(properties) > 0) {
      this.matcher.restart();
    }
  }

  /** The start tag of an unseen element has been passed on. */
  protected afterBypassedTag(): void {
    // Most stages need not know.
  }

  /** An element starts. */
  protected abstract enter(tag: OpenTag, selected: boolean): void;
  /** The element at `depth` ends. */
  protected abstract leave(): void;
  /** Whether the text, comments and instructions at the current place are passed on. */
  protected abstract passesContent(): boolean;

  /** Where an unselected element's tags would now go unchanged; null if the stage must see each element here. */
  protected bypassTarget(): TagReceiver | null {
    return null;
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const target = this.bypassTarget();
    this.scope.enter();
    if (target !== null && this.heldProlog === null && this.matcher.ignores(nameCode)) {
      this.bypassed++;
      this.bypassingTo = target;
      return target.startElement(nameCode, typeCode, locationId, properties);
    }
    if (this.depth === this.tags.length) this.tags.push(new OpenTag(this, this.names, this.scope));
    this.outerBypassed[this.depth] = this.bypassed;
    this.bypassed = 0;
    this.bypassingTo = null;
    this.tags[this.depth++].start(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { names, bypassingTo } = this;
    if (bypassingTo === null) return this.tags[this.depth - 1].declare(namespaceCode, properties);
    this.scope.bind(
      names.getPrefixFromNamespaceCode(namespaceCode),
      names.getURIFromNamespaceCode(namespaceCode),
    );
    bypassingTo.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const { bypassingTo } = this;
    if (bypassingTo !== null) {
      return bypassingTo.attribute(
        nameCode,
        typeCode,
        asText(value, "an attribute's value"),
        locationId,
        properties,
      );
    }
    this.tags[this.depth - 1].attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    if (this.bypassingTo !== null) {
      this.bypassingTo.startContent();
      return this.afterBypassedTag();
    }
    const tag = this.tags[this.depth - 1];
    if (tag.declares) for (const [prefix, uri] of tag.namespaces) this.scope.bind(prefix, uri);
    if (this.depth === 1) this.textElements.noteRoot(tag.name.displayName);
    const selected = this.matcher.enter(tag);
    if (this.heldProlog !== null && !selected && this.depth === 1) this.releaseProlog(true);
    this.enter(tag, selected);
  }

  override endElement(): void {
    if (this.bypassed > 0) {
      this.bypassed--;
      this.bypassTarget()?.endElement();
    } else {
      this.leave();
      this.matcher.leave();
      this.bypassed = this.outerBypassed[--this.depth];
    }
    this.scope.leave();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (!this.passesContent()) return;
    this.next.characters(text, locationId, this.keepLine.takeInto(properties));
  }

  /** Notes that the stage has removed a node here. Preserving output removes its line too, unless `layout` is false. */
  protected noteRemoval(): void {
    this.keepLine.noteRemoval(this.layout);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.passMarkup(text, (to) => to.comment(text, locationId, properties));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.passMarkup(data, (to) => to.processingInstruction(target, data, locationId, properties));
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.passesContent()) this.next.skippedEntity(name, locationId);
  }

  override startEntity(name: string, locationId: number): void {
    if (this.passesEntityBoundaries()) this.next.startEntity?.(name, locationId);
  }

  override endEntity(): void {
    if (this.passesEntityBoundaries()) this.next.endEntity?.();
  }

  /** Whether the bounds of entities at the current place are passed on. */
  protected passesEntityBoundaries(): boolean {
    return this.passesContent();
  }

  private ambiguityWarner(): (match: StepMatch) => void {
    const plainNames = new PlainNames();
    return ({ plainName, uri }) => {
      const ambiguity = plainName === null ? null : plainNames.add(plainName, uri);
      if (ambiguity === null) return;
      const name = `Q{uri}${shorten(plainName ?? "")}`;
      const message = `${ambiguity}; to choose one, write a prefix or ${name} in the path`;
      const locationId = this.depth === 0 ? 0 : this.tags[this.depth - 1].locationId;
      this.foundAmbiguity(errorAt(this, locationId, "ambiguous-name", message), plainName ?? "", uri);
    };
  }

  /** A plain name has matched in a second namespace, which is `uri`. */
  protected foundAmbiguity(warning: XmlError, _localName: string, _uri: string): void {
    this.getPipelineConfiguration().warn(warning);
  }

  private passMarkup(text: string, send: Event): void {
    if (this.heldProlog === null) {
      if (this.passesContent()) send(this.next);
    } else if (!this.heldProlog.addMarkup(send, asText(text, "the text").length)) this.releaseProlog(true);
  }

  /** Whether the path selects the text, comment or instruction that is coming. */
  protected selects(kind: PathValue["kind"], target?: string): boolean {
    return this.path.selectsValues && this.matcher.selects(kind, target);
  }

  /** Tells that the path has read text without that of an entity. */
  warnOfSkipped(name: string, locationId: number): void {
    const pipe = this.getPipelineConfiguration();
    warnOfSkippedText(pipe, name, locate(pipe.getLocationProvider(), locationId, this.getSystemId()));
  }
}
