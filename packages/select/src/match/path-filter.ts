import { type Event, TagOrder } from "@xmlpipe/buffers";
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
  asHeld,
  documentNumber,
  type DocumentType,
  INTERNAL,
  ProxyReceiver,
  type Receiver,
  sendSkipped,
  SKIP,
  type Subtree,
  URI_IN_SCOPE,
  WANTS,
  wantsEvents,
  warnOfSkippedText,
} from "@xmlpipe/receiver";
import {
  isKnownPrefix,
  Matcher,
  type Path,
  PATH_OPTIONS,
  type PathOptions,
  type PathValue,
  type StepMatch,
  warnOfPositionZero,
  warnOfUnknownPrefix,
} from "@xmlpipe/xpath";
import { HeldProlog } from "./held-prolog";
import { KeepLineFlag } from "./keep-line-flag";
import { OpenTag } from "./open-tag";

/** How to read the path, and where edits may add and remove white space. */
export interface EditOptions extends PathOptions, LayoutOptions {}

export const EDIT_OPTIONS = { ...PATH_OPTIONS, ...LAYOUT_OPTIONS };

/** The methods of a receiver that take an element's start and end tags. */
export type TagReceiver = Pick<
  Receiver,
  "startElement" | "namespace" | "attribute" | "startContent" | "endElement"
>;

/** What a stage does with an element in which its path matches nothing. */
export const enum Unmatched {
  /** The stage needs the element's events all the same. */
  Read,
  Dropped,
  PassedOn,
}

/**
 * The base class for stages that match a path. It collects each start tag and tries the path on it, and a subclass
 * decides what is passed on.
 *
 * Most elements can be ruled out by name alone. If `bypassTarget` returns a receiver, such an element is "bypassed":
 * its tags go straight to that receiver, without `enter` or `leave`, and it counts for neither `depth` nor `tags`.
 */
export abstract class PathFilter extends ProxyReceiver {
  matcher: Matcher;
  /** How many elements are open, the current one included. */
  protected depth = 0;
  /** The start tag of each open element. */
  protected readonly tags: OpenTag[] = [];
  /**
   * How many bypassed elements are open inside the current element. `outerBypassed` saves that count for each outer
   * depth.
   */
  private bypassed = 0;
  private readonly outerBypassed: number[] = [];
  /** The receiver of the latest start tag if that tag is bypassed; otherwise null. */
  private bypassingTo: TagReceiver | null = null;
  private readonly order = new TagOrder(this);
  private scope = new NamespaceScope();
  /**
   * Whether the stage may remove the root. If so, it must call `releaseProlog` before it sends anything in the root's
   * place.
   */
  protected readonly mayRemoveRoot: boolean = false;
  /** Whether the stage changes the document, and so warns of a plain name that matches in two namespaces. */
  changesMatches = false;
  private heldProlog: HeldProlog | null = null;
  /** The layout options for the current run: the stage's own, combined with those of the output. */
  protected layout: LayoutOptions = {};
  /** Knows which elements of the current document hold running text. */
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

  /** Resets all state. An earlier run may have failed half-way, or used name codes from another pool. */
  override open(): void {
    this.order.open();
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.options, EDIT_OPTIONS, "path");
    warnOfPositionZero(this.getPipelineConfiguration(), this.path);
    this.depth = this.bypassed = this.tags.length = 0;
    this.scope = new NamespaceScope();
    const onStep = this.options.onStep ?? (this.changesMatches ? this.ambiguityWarner() : undefined);
    this.matcher = new Matcher(this.path, { ...this.options, onStep }, this.getPipelineConfiguration());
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

  override close(): void {
    this.order.close();
    const pipe = this.getPipelineConfiguration();
    for (const prefix of this.path.prefixes) {
      if (!isKnownPrefix(pipe, prefix, this.options)) warnOfUnknownPrefix(pipe, this.path, prefix);
    }
    this.next.close();
  }

  /** Sends the buffered prolog, if any. Unless `keepsRoot` is true, the DOCTYPE is left out with a warning. */
  protected releaseProlog(keepsRoot: boolean): void {
    const prolog = this.heldProlog;
    this.heldProlog = null;
    prolog?.release(this.next, keepsRoot);
  }

  /** Restarts positions such as `[1]` for each document, when a parser reads several from one input. */
  protected restartPositions(properties: number): void {
    this.order.expectContent("startDocument");
    if (this.depth + this.bypassed === 0 && documentNumber(properties) > 0) {
      this.matcher.restart();
    }
  }

  /** Called after the start tag of a bypassed element has been sent. */
  protected afterBypassedTag(): void {
    // Most stages need not know.
  }

  /** Called when a start tag is complete. `selected` is true if the path selects the element. */
  protected abstract enter(tag: OpenTag, selected: boolean): void;
  /** Called when the element at `depth` ends. */
  protected abstract leave(): void;
  /** Whether the text, comments and instructions at the current place are passed on. */
  protected abstract passesContent(): boolean;

  /**
   * Returns the receiver for the tags of bypassed elements at this point, or null if `enter` must see every element.
   */
  protected bypassTarget(): TagReceiver | null {
    return null;
  }

  /** What happens to an element at this point if the path matches nothing in it. */
  protected unmatched(): Unmatched {
    return Unmatched.Read;
  }

  /** Whether `unmatched` is never `Read` inside the root, and the stage changes no namespace declaration. */
  protected neverReadsUnmatched(): boolean {
    return false;
  }

  /** Whether `Lookahead` may hold a subtree in place of its events. */
  takesHeld(subtree: Subtree): boolean {
    if (!this.neverReadsUnmatched() || this.heldProlog !== null || this.layout.layout === false) return false;
    return !this.matcher.namesAnyOf(subtree, this.names) && !this.nextWantsHeld(subtree);
  }

  protected nextWantsHeld(subtree: Subtree): boolean {
    return wantsEvents(this.next, asHeld(subtree));
  }

  [WANTS](subtree: Subtree): boolean {
    if (subtree.isHeld) return true;
    const fate = this.unmatched();
    if (
      fate === Unmatched.Read ||
      this.depth + this.bypassed === 0 ||
      this.matcher.looksInto(subtree, this.names)
    ) {
      return true;
    }
    // A flag that is set goes on the next text, which may be in the subtree.
    return fate === Unmatched.PassedOn && (this.keepLine.isSet || wantsEvents(this.next, subtree));
  }

  [SKIP](subtree: Subtree): void {
    if (this.unmatched() === Unmatched.PassedOn) sendSkipped(this.next, subtree);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.order.startElement();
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
    this.order.expectTag("namespace");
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
    this.order.expectTag("attribute");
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
    this.order.startContent();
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
    this.order.endElement();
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

  /** Call this when the stage removes a node, so that `layout: false` can keep the node's line. */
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

  /** Whether `startEntity` and `endEntity` at the current place are passed on. */
  protected passesEntityBoundaries(): boolean {
    return this.passesContent();
  }

  [URI_IN_SCOPE](prefix: string): string {
    this.order.expectContent("sendContent");
    return this.scope.resolve(prefix);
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

  /** Called when a name without a prefix has matched in a second namespace, which is `uri`. */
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

  /** Warns that text which the path has read is incomplete, because an entity in it was skipped. */
  warnOfSkipped(name: string, locationId: number): void {
    const pipe = this.getPipelineConfiguration();
    warnOfSkippedText(pipe, name, locate(pipe.getLocationProvider(), locationId, this.getSystemId()));
  }
}
