// Inserted content gets its own line only if the white space around it is layout, not text. Later events may be
// needed to know that. So each insertion is queued in a LayoutGate as a function, which chooses the white space when
// it runs.
import { type Event, Space } from "@xmlpipe/buffers";
import { checkOptions, errorAt, locate, oneOf } from "@xmlpipe/core";
import {
  extendGap,
  indentAbove,
  isPlainSpace,
  LayoutGate,
  lineEndsIn,
  OneLineNames,
  type Proposal,
  repairNamespaces,
  trailingIndentOf,
} from "@xmlpipe/filters";
import {
  INTERNAL,
  type Receiver,
  ReceiverOptions,
  sendSkipped,
  SKIP,
  type Stage,
  type Subtree,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";
import { runOf, type XmlNode } from "@xmlpipe/tree";
import { parseElementPath } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import { Marker } from "../match/marker";
import type { EditOptions } from "../match/path-filter";
import { Addition, type PlacedAddition } from "./addition";
import { type Key, MatchConsumer } from "./match-consumer";
import { Outline } from "./outline";

/** How to read the path, and where and how the content is added. */
export interface InsertOptions extends EditOptions {
  /** Inside each match, at its start or end, or beside it. Default: `"end"`. */
  readonly at?: "start" | "end" | "before" | "after";
}

const INSERT_OPTIONS = { at: oneOf("start", "end", "before", "after") };

/** One addition to an element's children. */
interface Insertion {
  readonly parent: Outline;
  readonly content: PlacedAddition;
  readonly locationId: number;
  /** The request to the layout tracker for a line of its own; null if this content never gets one. */
  readonly proposal: Proposal | null;
  /** Returns the indentation for that line, or null if the neighbouring nodes are not on lines of their own. */
  readonly indentOf: () => string | null;
  readonly oneLineNames: ReadonlySet<string>;
}

/** An event that waits in the gate. */
interface Waiting {
  readonly event: Event;
  readonly isReady: () => boolean;
}

/** Comments that start the lines above an element, so that an insertion before that element goes above them. */
interface CommentBlock {
  /** The indentation of the first comment. */
  readonly indent: string;
  /** What goes above them; null if nothing does, and undefined until the next element has shown that. */
  above?: Waiting | null;
}

/**
 * An insertion just after a tag. If it gets its own line, it is deferred to the end of the current line, so that a
 * comment there stays beside its tag.
 */
interface DeferredInsertion extends Insertion {
  /** The indentation of its line. Null until that is decided, and if it gets no line. */
  indent: string | null;
  /** Whether an element or text follows on the current line. The insertion then gets no line of its own. */
  isBlocked: boolean;
}

class OpenElement extends Outline {
  isMatch = false;
  nameCode = -1;
  deferred: DeferredInsertion | null = null;
}

class Inserter extends MatchConsumer {
  private current!: OpenElement;
  private isFragment = false;
  /**
   * Whether the content has yet to be sent after the root. It waits for the next markup or the end of the document,
   * so that it follows the root's line end.
   */
  private followsRoot = false;
  /** The end of the white space since the last markup, which gives the indentation of the next node. */
  private gap = "";
  /** White space that is held back, because an insertion may have to go before it or inside it. */
  private space = new Space();
  private comments: CommentBlock | null = null;
  private oneLine!: OneLineNames;

  constructor(
    private readonly gate: LayoutGate,
    private readonly addition: Addition,
    private readonly at: InsertOptions["at"],
  ) {
    super(gate);
  }

  override open(): void {
    this.current = new OpenElement(null, null, 0);
    this.isFragment = this.followsRoot = false;
    this.gap = "";
    this.space = new Space();
    this.comments = null;
    this.oneLine = new OneLineNames(this.names);
    super.open();
  }

  override startDocument(properties: number): void {
    if (this.current.parent === null) this.isFragment = (properties & ReceiverOptions.FRAGMENT) !== 0;
    super.startDocument(properties);
  }

  override endDocument(): void {
    this.endTopLevel();
    super.endDocument();
  }

  override close(): void {
    this.endTopLevel();
    super.close();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.oneLine.startElement(nameCode, this.gap);
    super.startElement(nameCode, typeCode, locationId, properties);
    this.current.nameCode = nameCode;
  }

  protected enter(key: Key | undefined, locationId: number): void {
    const parent = this.current;
    this.endCommentsAtBlankLine();
    let indent = parent.addChild(this.gap, true, this.at === "start");
    this.endGap(true);
    if (parent.parent === null && indent === null) {
      const { line, column } = locate(this.getPipelineConfiguration().getLocationProvider(), locationId);
      if (line > 1 && column === 1) indent = "";
    }
    const current = (this.current = new OpenElement(parent, indent, locationId));
    current.isMatch = key !== undefined;
    if (current.isMatch && this.at === "before" && !this.addBesideRoot(current)) {
      this.addBefore(current, parent);
    } else this.endComments(null);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { current, names } = this;
    const outer = current.parent?.context ?? null;
    if (current.context === outer) current.context = { declarations: new Map(), outer, run: runOf(null) };
    (current.context?.declarations as Map<string, string>).set(
      names.getPrefixFromNamespaceCode(namespaceCode),
      names.getURIFromNamespaceCode(namespaceCode),
    );
    this.gate.namespace(namespaceCode, properties);
  }

  override startContent(): void {
    const { current } = this;
    this.gate.startContent();
    if (!current.isMatch || this.at !== "start") return;
    this.addOnNextLine(
      current,
      current.locationId,
      () => current.childIndent,
      () => current.isIndentKnown,
    );
  }

  override characters(text: string, locationId: number, properties: number): void {
    const { current } = this;
    const holdsSpace = current.deferred !== null || (current.isMatch && this.at === "end");
    if (!isPlainSpace(text, properties) || (holdsSpace && !this.space.add(text, locationId, properties))) {
      this.foundText();
    } else {
      this.gap = extendGap(this.gap, text);
      if (holdsSpace) return;
    }
    this.gate.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    const indent = this.at === "before" && this.addition.hasElements ? trailingIndentOf(this.gap) : null;
    this.endCommentsAtBlankLine();
    this.addMarkup();
    if (indent !== null && this.comments === null) this.startComments(indent, locationId);
    this.gate.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.endComments(null);
    this.addMarkup();
    this.gate.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.foundText();
    this.gate.skippedEntity(name, locationId);
  }

  override endElement(): void {
    const { current } = this;
    const parent = current.parent as OpenElement;
    this.finish(current);
    this.gate.endElement();
    this.oneLine.endElement();
    this.current = parent;
    if (!current.isMatch || this.at !== "after" || this.addBesideRoot(current)) return;
    this.addOnNextLine(parent, current.locationId, () => current.indent);
  }

  [WANTS](subtree: Subtree): boolean {
    return this.current.deferred !== null || this.comments !== null || wantsEvents(this.gate, subtree);
  }

  [SKIP](subtree: Subtree): void {
    this.oneLine.skip(subtree, this.gap);
    this.current.addSubtree(subtree, this.gap, this.at === "start");
    this.endGap(true);
    sendSkipped(this.gate, subtree);
  }

  protected relay(event: Event): void {
    const { gap } = this;
    this.endGap(false);
    this.gap = gap;
    event(this.gate);
  }

  private addMarkup(): void {
    this.current.addChild(this.gap, false, this.at === "start");
    this.endGap(false);
  }

  private foundText(): void {
    this.endComments(null);
    this.endGap(true);
    // Any character but white space will do: the next node then has no indentation.
    this.gap = "-";
  }

  /** Called at the end of an element or of the top level. Sends the insertions that still belong inside it. */
  private finish(current: OpenElement): void {
    this.endComments(null);
    current.isFinal = true;
    const isEmpty = current.childCount === 0 && this.gap === "";
    if (!isEmpty) current.closingIndent = trailingIndentOf(this.gap);
    else if (current.isMatch && !this.oneLine.names.has(this.names.getDisplayName(current.nameCode))) {
      current.closingIndent = current.indent;
    }
    const closing = isEmpty ? `\n${current.closingIndent ?? ""}` : "";
    if (current.isMatch && this.at === "end") this.addAtEnd(current, closing);
    if (current.deferred !== null && !this.space.text.includes("\n")) {
      this.space.drain(this.gate);
      this.sendDeferred(current, closing);
    }
    this.endGap(false);
  }

  private endTopLevel(): void {
    if (this.current.parent !== null) return;
    this.finish(this.current);
    this.current = new OpenElement(null, null, 0);
  }

  /**
   * Sends the held white space, when markup or text ends it. A deferred insertion goes at its first line end. If
   * there is no line end, `isBlocking` (an element or text follows) cancels the insertion's own line; otherwise it
   * keeps waiting.
   */
  private endGap(isBlocking: boolean): void {
    const { current, space } = this;
    if (this.followsRoot) this.sendOutside(current);
    const lineEnd = current.deferred === null ? -1 : space.text.indexOf("\n");
    if (current.deferred !== null && (lineEnd >= 0 || isBlocking)) {
      current.deferred.isBlocked = lineEnd < 0;
      space.drain(this.gate, Math.max(lineEnd, 0));
      this.sendDeferred(current, "");
    }
    if (space.text !== "") space.drain(this.gate);
    this.gap = "";
  }

  /** Inserts before the element that is starting, and above its comments if the white space there is layout. */
  private addBefore({ indent, locationId }: OpenElement, parent: OpenElement): void {
    let margin = indent;
    const insertion = this.newInsertion(parent, locationId, () =>
      margin === null ? null : indentAbove(margin, indent),
    );
    if (insertion.content.isRunningText) this.endComments(null);
    margin = this.comments?.indent ?? indent;
    const send = (to: Receiver, lineIndent: string | null): void => {
      if (lineIndent === null || margin === null) return this.send(insertion, to, null);
      if (lineIndent !== margin) to.characters(lineIndent.slice(margin.length), 0, 0);
      this.send(insertion, to, lineIndent);
      to.characters(`\n${margin}`, 0, 0);
    };
    if (this.comments === null) return this.whenDecided(insertion, send);
    // Where the white space is content, going above the comments would change the text.
    const { tracker } = this.gate;
    const move = tracker.proposeMove();
    const above = this.waitingFor(insertion, send);
    let isAbove = false;
    this.endComments({
      isReady: () => tracker.isSettled(move) && above.isReady(),
      event(to) {
        isAbove = tracker.apply(move);
        if (isAbove) above.event(to);
      },
    });
    this.gate.later(
      (to) => isAbove || this.send(insertion, to, null),
      () => true,
      locationId,
    );
  }

  /** Has the gate hold a comment and what follows it, until it is known whether they stand above a match. */
  private startComments(indent: string, locationId: number): void {
    const block: CommentBlock = (this.comments = { indent });
    const event = (to: Receiver): void => {
      // The gate waits only so long. The insertion then goes below the comments.
      if (this.comments === block) this.comments = null;
      block.above?.event(to);
    };
    this.gate.later(event, () => block.above === null || block.above?.isReady() === true, locationId);
  }

  private endComments(above: Waiting | null): void {
    if (this.comments !== null) this.comments.above = above;
    this.comments = null;
  }

  private endCommentsAtBlankLine(): void {
    if (this.comments !== null && lineEndsIn(this.gap) > 1) this.endComments(null);
  }

  /**
   * Inserts before the end tag: after the trailing white space, or on a new line before it. For an empty element,
   * `closing` is the white space that puts the end tag on its own line.
   */
  private addAtEnd(current: OpenElement, closing: string): void {
    const { space } = this;
    this.space = new Space();
    const insertion = this.newInsertion(current, current.locationId, () => current.childIndent);
    this.whenDecided(insertion, (to, indent) => {
      const lineEnd = indent === null ? -1 : space.text.indexOf("\n");
      space.drain(to, lineEnd < 0 ? space.text.length : lineEnd);
      if (indent !== null) to.characters(`\n${indent}`, 0, 0);
      this.send(insertion, to, indent);
      space.drain(to);
      if (indent !== null && closing !== "") to.characters(closing, 0, 0);
    });
  }

  /**
   * Inserts here, or on the next line if the content gets a line of its own. `isIndentKnown` returns true once the
   * result of `indentOf` can be used.
   */
  private addOnNextLine(
    current: OpenElement,
    locationId: number,
    indentOf: () => string | null,
    isIndentKnown = (): boolean => true,
  ): void {
    const insertion = this.newInsertion(current, locationId, () => (deferred.isBlocked ? null : indentOf()));
    const deferred: DeferredInsertion = (current.deferred = { ...insertion, indent: null, isBlocked: false });
    const decide = (to: Receiver, indent: string | null): void => {
      deferred.indent = indent;
      if (indent === null) this.send(deferred, to, null);
    };
    this.whenDecided(
      deferred,
      decide,
      () => current.deferred !== deferred && (deferred.isBlocked || isIndentKnown()),
    );
  }

  private sendDeferred(current: OpenElement, after: string): void {
    const deferred = current.deferred as DeferredInsertion;
    current.deferred = null;
    const send = (to: Receiver): void => {
      if (deferred.indent === null) return;
      to.characters(`\n${deferred.indent}`, 0, 0);
      this.send(deferred, to, deferred.indent);
      if (after !== "") to.characters(after, 0, 0);
    };
    this.gate.later(send, () => true, 0);
  }

  /** Prepares an insertion into `parent`, which must be the innermost open element of the output. */
  private newInsertion(parent: OpenElement, locationId: number, indentOf: Insertion["indentOf"]): Insertion {
    const { tracker } = this.gate;
    const content = this.addition.placed(parent.context, tracker.textElements);
    if (content.isRunningText) tracker.foundText(locationId);
    const proposal = content.takesLines ? tracker.propose() : null;
    return { parent, content, locationId, indentOf, proposal, oneLineNames: this.oneLine.names };
  }

  /**
   * Calls `send` at this point in the output, once the layout is decided. `indent` is null if the insertion gets no
   * line.
   */
  private whenDecided(
    insertion: Insertion,
    send: (to: Receiver, indent: string | null) => void,
    isIndentKnown?: () => boolean,
  ): void {
    const { event, isReady } = this.waitingFor(insertion, send, isIndentKnown);
    this.gate.later(event, isReady, insertion.locationId);
  }

  private waitingFor(
    { indentOf, proposal }: Insertion,
    send: (to: Receiver, indent: string | null) => void,
    isIndentKnown = (): boolean => true,
  ): Waiting {
    const { tracker } = this.gate;
    const isReady = (): boolean =>
      proposal === null ||
      proposal.isRefused ||
      (isIndentKnown() && (indentOf() === null || tracker.isSettled(proposal)));
    const event = (to: Receiver): void => {
      const indent = indentOf();
      send(to, proposal !== null && indent !== null && tracker.apply(proposal) ? indent : null);
    };
    return { event, isReady };
  }

  private send(
    { content, locationId, oneLineNames, parent }: Insertion,
    to: Receiver,
    indent: string | null,
  ): void {
    if (indent === null) content.send(to, locationId);
    else content.sendOnLines(to, locationId, { indent, unit: parent.unitFor(indent), oneLineNames });
  }

  /** If the element is a document's root, inserts beside it and returns true. Throws if the content cannot go there. */
  private addBesideRoot({ parent, locationId }: OpenElement): boolean {
    if (parent?.parent !== null || this.isFragment) return false;
    if (!this.addition.mayStandOutside) {
      const message = `only a comment or an instruction can go ${this.at ?? ""} the root element`;
      throw errorAt(this, locationId, "not-well-formed", message);
    }
    if (this.at === "before") this.sendOutside(parent);
    else this.followsRoot = true;
    return true;
  }

  private sendOutside(top: Outline): void {
    const { gate } = this;
    this.followsRoot = false;
    this.addition.placed(top.context, gate.tracker.textElements).sendOutsideRoot(gate);
    // Only `preserve` needs the line end. The ordinary serializer lays out nodes outside the root itself.
    const isPreserving = this.getPipelineConfiguration()[INTERNAL].tap !== null;
    if (isPreserving && gate.tracker.options.layout !== false) gate.characters("\n", 0, 0);
  }
}

/**
 * Adds content inside or beside each element that a path selects, with the same layout as `XmlElement.append` and the
 * other edit methods. A string is added as text. No element is built in memory, so the path may select the root of a
 * file of any size.
 */
export function insert(
  path: string,
  content: XmlNode | readonly XmlNode[],
  options: InsertOptions = {},
): Stage {
  const parsed = parseElementPath(path, "insert");
  checkOptions(options, INSERT_OPTIONS);
  const { at, ...editOptions } = options;
  const addition = new Addition(content);
  return editingStage((next) => {
    const inserter = new Inserter(new LayoutGate(repairNamespaces()(next), options), addition, at ?? "end");
    return new Marker(inserter, parsed, editOptions, () => inserter.keys.push(null));
  });
}
