// An addition gets a line of its own only if the white space there is layout, and that may show later. So it waits in a
// LayoutGate, as a function that decides when it is sent.
import { type Event, Space } from "@xmlpipe/buffers";
import { checkOptions, errorAt, locate, oneOf } from "@xmlpipe/core";
import { isPlainSpace, LayoutGate, type Proposal, repairNamespaces } from "@xmlpipe/filters";
import { INTERNAL, type Receiver, ReceiverOptions, type Stage } from "@xmlpipe/receiver";
import { marginIn, runOf, type XmlNode } from "@xmlpipe/tree";
import { parseElementPath } from "@xmlpipe/xpath";
import { stageOf } from "../match/lookahead";
import type { EditOptions } from "../match/path-filter";
import { Addition, type PlacedAddition } from "./addition";
import { endOfRun } from "./changing-filter";
import { type Key, Marker, MatchTaker } from "./match-taker";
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
  /** The proposal to give it a line; null if it can have none. */
  readonly proposal: Proposal | null;
  /** The indentation that it would get; null where its neighbours have no lines. */
  readonly indentOf: () => string | null;
}

/** An insertion that goes behind the comments on the current line, if it gets a line of its own. */
interface Due extends Insertion {
  /** Its indentation, once that is decided. */
  indent: string | null;
  /** Whether an element follows on the line. */
  isBlocked: boolean;
}

class Level extends Outline {
  isMatch = false;
  due: Due | null = null;
}

class Inserter extends MatchTaker {
  private level!: Level;
  private isFragment = false;
  /** Whether the addition is due behind the root. It waits for the next event, and so comes after the root's line end. */
  private followsRoot = false;
  /** The end of the text since the last markup, and all of it while an addition may have to go in front of it. */
  private gap = "";
  private space = new Space();

  constructor(
    private readonly gate: LayoutGate,
    private readonly addition: Addition,
    private readonly at: InsertOptions["at"],
  ) {
    super(gate);
  }

  override open(): void {
    this.level = new Level(null, null, 0);
    this.isFragment = this.followsRoot = false;
    this.gap = "";
    this.space = new Space();
    super.open();
  }

  override startDocument(properties: number): void {
    if (this.level.parent === null) this.isFragment = (properties & ReceiverOptions.FRAGMENT) !== 0;
    super.startDocument(properties);
  }

  override endDocument(): void {
    this.endTop();
    super.endDocument();
  }

  override close(): void {
    this.endTop();
    super.close();
  }

  protected enter(key: Key | undefined, locationId: number): void {
    const parent = this.level;
    let indent = parent.addChild(this.gap, true, this.at === "start");
    this.endGap(true);
    if (parent.parent === null && indent === null) {
      const { line, column } = locate(this.getPipelineConfiguration().getLocationProvider(), locationId);
      if (line > 1 && column === 1) indent = "";
    }
    const level = (this.level = new Level(parent, indent, locationId));
    level.isMatch = key !== undefined;
    if (!level.isMatch || this.at !== "before" || this.addBesideRoot(level)) return;
    const insertion = this.insertion(parent, locationId, () => indent);
    this.whenDecided(insertion, (to, margin) => {
      this.send(insertion, to, margin);
      if (margin !== null) to.characters(`\n${margin}`, 0, 0);
    });
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { level, names } = this;
    const outer = level.parent?.context ?? null;
    if (level.context === outer) level.context = { declarations: new Map(), outer, run: runOf(null) };
    (level.context?.declarations as Map<string, string>).set(
      names.getPrefixFromNamespaceCode(namespaceCode),
      names.getURIFromNamespaceCode(namespaceCode),
    );
    this.gate.namespace(namespaceCode, properties);
  }

  override startContent(): void {
    const { level } = this;
    this.gate.startContent();
    if (!level.isMatch || this.at !== "start") return;
    this.addOnNextLine(
      level,
      level.locationId,
      () => level.indentInside,
      () => level.isKnown,
    );
  }

  override characters(text: string, locationId: number, properties: number): void {
    const { level } = this;
    const mayBeCut = level.due !== null || (level.isMatch && this.at === "end");
    if (!isPlainSpace(text, properties) || (mayBeCut && !this.space.add(text, locationId, properties))) {
      this.foundWords();
    } else {
      this.gap = endOfRun(this.gap, text);
      if (mayBeCut) return;
    }
    this.gate.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.addMarkup();
    this.gate.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.addMarkup();
    this.gate.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.foundWords();
    this.gate.skippedEntity(name, locationId);
  }

  override endElement(): void {
    const { level } = this;
    const parent = level.parent as Level;
    this.finish(level);
    this.gate.endElement();
    this.level = parent;
    if (!level.isMatch || this.at !== "after" || this.addBesideRoot(level)) return;
    this.addOnNextLine(parent, level.locationId, () => level.indent);
  }

  protected relay(event: Event): void {
    const { gap } = this;
    this.endGap(false);
    this.gap = gap;
    event(this.gate);
  }

  private addMarkup(): void {
    this.level.addChild(this.gap, false, this.at === "start");
    this.endGap(false);
  }

  private foundWords(): void {
    this.endGap(true);
    this.gap = "-";
  }

  /** All the content of an element has come. */
  private finish(level: Level): void {
    level.isFinal = true;
    const isEmpty = level.children === 0 && this.gap === "";
    level.closingIndent = isEmpty ? level.indent : marginIn(this.gap);
    const closing = isEmpty ? `\n${level.closingIndent ?? ""}` : "";
    if (level.isMatch && this.at === "end") this.addAtEnd(level, closing);
    if (level.due !== null && !this.space.text.includes("\n")) {
      this.space.drain(this.gate);
      this.sendDue(level, closing);
    }
    this.endGap(false);
  }

  private endTop(): void {
    if (this.level.parent !== null) return;
    this.finish(this.level);
    this.level = new Level(null, null, 0);
  }

  /** Markup or text ends the white space before it. An addition that is due goes in at its first line end. */
  private endGap(isBlocking: boolean): void {
    const { level, space } = this;
    if (this.followsRoot) this.sendOutside(level);
    const cut = level.due === null ? -1 : space.text.indexOf("\n");
    if (level.due !== null && (cut >= 0 || isBlocking)) {
      level.due.isBlocked = cut < 0;
      space.drain(this.gate, Math.max(cut, 0));
      this.sendDue(level, "");
    }
    if (space.text !== "") space.drain(this.gate);
    this.gap = "";
  }

  /** Adds behind the last white space, or on a line of its own in front of that. `closing` starts the end tag's line. */
  private addAtEnd(level: Level, closing: string): void {
    const { space } = this;
    this.space = new Space();
    const insertion = this.insertion(level, level.locationId, () => level.indentInside);
    this.whenDecided(insertion, (to, indent) => {
      const cut = indent === null ? -1 : space.text.indexOf("\n");
      space.drain(to, cut < 0 ? space.text.length : cut);
      if (indent !== null) to.characters(`\n${indent}`, 0, 0);
      this.send(insertion, to, indent);
      space.drain(to);
      if (indent !== null && closing !== "") to.characters(closing, 0, 0);
    });
  }

  /** Adds here, unless the addition turns out to get a line. `isKnown` says whether `indentOf` can tell by now. */
  private addOnNextLine(
    level: Level,
    locationId: number,
    indentOf: () => string | null,
    isKnown = (): boolean => true,
  ): void {
    const insertion = this.insertion(level, locationId, () => (due.isBlocked ? null : indentOf()));
    const due: Due = (level.due = { ...insertion, indent: null, isBlocked: false });
    const decide = (to: Receiver, indent: string | null): void => {
      due.indent = indent;
      if (indent === null) this.send(due, to, null);
    };
    this.whenDecided(due, decide, () => level.due !== due && (due.isBlocked || isKnown()));
  }

  private sendDue(level: Level, after: string): void {
    const due = level.due as Due;
    level.due = null;
    const send = (to: Receiver): void => {
      if (due.indent === null) return;
      to.characters(`\n${due.indent}`, 0, 0);
      this.send(due, to, due.indent);
      if (after !== "") to.characters(after, 0, 0);
    };
    this.gate.later(send, () => true, 0);
  }

  /** Starts an addition to the innermost open element. */
  private insertion(parent: Level, locationId: number, indentOf: Insertion["indentOf"]): Insertion {
    const { tracker } = this.gate;
    const content = this.addition.placed(parent.context, tracker.textElements);
    if (content.isRunningText) tracker.foundText(locationId);
    return { parent, content, locationId, indentOf, proposal: content.takesLines ? tracker.propose() : null };
  }

  /** Calls `send` in the order of the events, with the insertion's indentation or with null if it gets no line. */
  private whenDecided(
    { indentOf, locationId, proposal }: Insertion,
    send: (to: Receiver, indent: string | null) => void,
    isIndentKnown = (): boolean => true,
  ): void {
    const { tracker } = this.gate;
    const isReady = (): boolean =>
      proposal === null ||
      proposal.isRefused ||
      (isIndentKnown() && (indentOf() === null || tracker.isSettled(proposal)));
    const event = (to: Receiver): void => {
      const indent = indentOf();
      send(to, proposal !== null && indent !== null && tracker.apply(proposal) ? indent : null);
    };
    this.gate.later(event, isReady, locationId);
  }

  private send({ content, locationId, parent }: Insertion, to: Receiver, indent: string | null): void {
    if (indent === null) content.send(to, locationId);
    else content.sendOnLines(to, locationId, indent, parent.unitFor(indent));
  }

  /** Says whether an element is a document's root, and adds beside it if so. */
  private addBesideRoot({ parent, locationId }: Level): boolean {
    if (parent?.parent !== null || this.isFragment) return false;
    if (!this.addition.mayStandOutside) {
      const fault = `only a comment or an instruction can go ${this.at ?? ""} the root element`;
      throw errorAt(this, locationId, "not-well-formed", fault);
    }
    if (this.at === "before") this.sendOutside(parent);
    else this.followsRoot = true;
    return true;
  }

  private sendOutside(top: Outline): void {
    const { gate } = this;
    this.followsRoot = false;
    this.addition.placed(top.context, gate.tracker.textElements).send(gate, 0);
    // The ordinary serializer decides for itself whether these get lines.
    const isPreserving = this.getPipelineConfiguration()[INTERNAL].tap !== null;
    if (isPreserving && gate.tracker.options.layout !== false) gate.characters("\n", 0, 0);
  }
}

/**
 * Adds content to each element that a path selects, or beside it, laid out as `append` and the like do. A string is
 * text. It builds no element, so the path may select the root of any file.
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
  return stageOf((next) => {
    const inserter = new Inserter(new LayoutGate(repairNamespaces()(next), options), addition, at ?? "end");
    return new Marker(inserter, parsed, editOptions, () => inserter.keys.push(null));
  });
}
