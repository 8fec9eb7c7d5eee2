// An addition gets a line of its own only if its parent has no text, and that may show later. So it waits in a queue, as
// a function that decides when it is sent, until the parent has ended or has had enough children.
import { checkOptions, errorAt, locate, oneOf } from "@xmlpipe/errors";
import { repairNamespaces } from "@xmlpipe/filters";
import { isLayout } from "@xmlpipe/filters/internal";
import { type Event, EventQueue, Space } from "@xmlpipe/gathering";
import { parseElementPath, type PathOptions } from "@xmlpipe/path";
import { type Receiver, ReceiverOptions, type Stage } from "@xmlpipe/receiver";
import { INTERNAL } from "@xmlpipe/receiver/internal";
import { marginIn, runOf, type XmlNode } from "@xmlpipe/tree";
import { Addition } from "./addition";
import { endOfRun } from "./changing-filter";
import { stageOf } from "./lookahead";
import { type Key, Marker, MatchTaker } from "./match-taker";
import { Outline } from "./outline";

/** How to read the path, and where the content goes. */
export interface InsertOptions extends PathOptions {
  /** Inside each match, at its start or end, or beside it. Default: `"end"`. */
  readonly at?: "start" | "end" | "before" | "after";
}

const INSERT_OPTIONS = { at: oneOf("start", "end", "before", "after") };

/** About how many characters may wait behind an addition. */
const MOST_WAITING = 2 ** 18;

/** An addition that goes behind the comments on the current line, if it gets a line of its own. */
interface Due {
  /** Its indentation, once that is decided. */
  indent: string | null;
  /** Whether an element follows on the line. */
  isBlocked: boolean;
  readonly locationId: number;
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
  private queue = new EventQueue();
  /** The elements that the queue waits for, from which event and which length on. */
  private waits: { level: Level; from: number; length: number }[] = [];
  private length = 0;

  constructor(
    next: Receiver,
    private readonly addition: Addition,
    private readonly at: InsertOptions["at"],
  ) {
    super(next);
  }

  override open(): void {
    this.level = new Level(null, null, 0);
    this.isFragment = this.followsRoot = false;
    this.gap = "";
    this.space = new Space();
    this.queue = new EventQueue();
    this.waits = [];
    this.getPipelineConfiguration().declareHeld(() => this.queue.range);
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
    this.later(parent, (to) => {
      const margin = this.mayLayOut(parent) ? indent : null;
      this.addition.send(to, parent, margin, locationId);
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
    this.out.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (
      (value === "preserve" || value === "default") &&
      this.names.getDisplayName(nameCode) === "xml:space"
    ) {
      this.level.keepsSpace = value === "preserve";
    }
    this.length += value.length;
    this.out.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    const { level } = this;
    this.out.startContent();
    if (level.isMatch && this.at === "start") {
      this.addOnNextLine(level, level.locationId, () => this.inside(level));
    }
  }

  override characters(text: string, locationId: number, properties: number): void {
    const { level } = this;
    const mayBeCut = level.due !== null || (level.isMatch && this.at === "end");
    this.length += text.length;
    if (!isLayout(text, properties) || (mayBeCut && !this.space.add(text, locationId, properties))) {
      this.foundWords();
    } else {
      this.gap = endOfRun(this.gap, text);
      if (mayBeCut) return;
    }
    this.out.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.addMarkup(text);
    this.out.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.addMarkup(data);
    this.out.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.foundWords();
    this.out.skippedEntity(name, locationId);
  }

  override endElement(): void {
    const { level } = this;
    const parent = level.parent as Level;
    this.finish(level);
    this.out.endElement();
    this.level = parent;
    if (!level.isMatch || this.at !== "after" || this.addBesideRoot(level)) return;
    this.addOnNextLine(parent, level.locationId, () => level.indent);
  }

  protected relay(event: Event): void {
    const { gap } = this;
    this.endGap(false);
    this.gap = gap;
    event(this.out);
  }

  private addMarkup(text: string): void {
    this.length += text.length;
    this.level.addChild(this.gap, false, this.at === "start");
    this.endGap(false);
  }

  private foundWords(): void {
    this.level.hasWords = true;
    this.endGap(true);
    this.gap = "-";
  }

  /** All the content of an element has come. */
  private finish(level: Level): void {
    level.isFinal = true;
    const needsLine = level.children === 0 && this.gap === "";
    level.closingIndent = needsLine ? level.indent : marginIn(this.gap);
    if (level.isMatch && this.at === "end") {
      if (this.inside(level) === null || !this.mayLayOut(level)) this.space.drain(this.out);
      this.addOnNextLine(level, level.locationId, () => this.inside(level));
    }
    const { due, closingIndent } = level;
    if (due !== null && !this.space.text.includes("\n")) {
      this.space.drain(this.out);
      this.sendDue(level, needsLine ? `\n${closingIndent ?? ""}` : "");
    }
    this.endGap(false);
  }

  private endTop(): void {
    if (this.level.parent !== null) return;
    this.finish(this.level);
    this.level = new Level(null, null, 0);
  }

  /** The indentation for a new child. */
  private inside(level: Level): string | null {
    if (level.children > 0 || !level.isFinal) return level.childIndent;
    return level.closingIndent === null ? null : level.closingIndent + level.unitFor(null);
  }

  private mayLayOut(level: Level): boolean {
    return this.addition.isMarkup && level.isLaidOut;
  }

  /** Markup or text ends the white space before it. An addition that is due goes in at its first line end. */
  private endGap(isBlocking: boolean): void {
    const { level, space } = this;
    if (this.followsRoot) this.sendOutside(level);
    const cut = level.due === null ? -1 : space.text.indexOf("\n");
    if (level.due !== null && (cut >= 0 || isBlocking)) {
      level.due.isBlocked = cut < 0;
      space.drain(this.out, Math.max(cut, 0));
      this.sendDue(level, "");
    }
    if (space.text !== "") space.drain(this.out);
    this.gap = "";
    this.length += 16;
    if (this.waits.length > 0) this.release();
  }

  /** Adds here, unless the addition turns out to get a line. */
  private addOnNextLine(level: Level, locationId: number, indentOf: () => string | null): void {
    const due: Due = (level.due = { indent: null, isBlocked: false, locationId });
    this.later(level, (to) => {
      due.indent = this.mayLayOut(level) && !due.isBlocked ? indentOf() : null;
      if (due.indent === null) this.addition.send(to, level, null, locationId);
    });
  }

  private sendDue(level: Level, after: string): void {
    const due = level.due as Due;
    level.due = null;
    this.later(level, (to) => {
      if (due.indent === null) return;
      to.characters(`\n${due.indent}`, 0, 0);
      this.addition.send(to, level, due.indent, due.locationId);
      if (after !== "") to.characters(after, 0, 0);
    });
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
    this.followsRoot = false;
    this.addition.send(this.out, top, null, 0);
    // The ordinary serializer decides for itself whether these get lines.
    if (this.getPipelineConfiguration()[INTERNAL].tap !== null) this.out.characters("\n", 0, 0);
  }

  /** Sends once enough is known of an element. */
  private later(level: Level, event: Event): void {
    const { queue, waits } = this;
    if (waits.at(-1)?.level !== level) waits.push({ level, from: queue.end, length: this.length });
    queue.relay(event);
    this.out = queue;
    this.release();
  }

  private release(): void {
    const { waits } = this;
    while (waits.length > 0) {
      const [{ level, length }] = waits;
      if (!(level.isKnown && level.due === null) && this.length - length < MOST_WAITING) break;
      waits.shift();
    }
    this.queue.drain(this.next, waits.at(0)?.from);
    if (waits.length === 0) this.out = this.next;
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
  const { at, ...pathOptions } = options;
  const addition = new Addition(content);
  return stageOf((next) => {
    const inserter = new Inserter(repairNamespaces()(next), addition, at ?? "end");
    return new Marker(inserter, parsed, pathOptions, () => inserter.keys.push(null));
  });
}
