// A stream shows that an element is mixed content only when its text comes. So an edit of a stream proposes each change
// of white space, and makes it once the elements around it have ended without text, or have gone on for long enough.
import { sizeOf } from "@xmlpipe/core";
import { type Receiver, type Subtree } from "@xmlpipe/receiver";
import { Keep, type LayoutOptions } from "./policy";
import type { Role } from "./text-elements";
import { LayoutTracker } from "./tracker";
import { warnOfLateText } from "./warnings";

/** A position in the stream counts each character as 1, and each event as this much more. */
const EVENT_WEIGHT = 128;

/** An element without text in this many positions is taken to have none. `MixedContentMarker` looks no further. */
export const LOOKAHEAD = 2 ** 21;

/** A change of white space that an edit would like to make. */
export interface Proposal {
  /** Where in the stream it was made. */
  readonly position: number;
  /** The `Keep` bits that refuse it. */
  readonly reasons: Keep;
  /** Whether the white space has turned out to be content. */
  isRefused: boolean;
}

/** Decides the proposals of one edit. It must be told the events of the edit's result. */
export class EditTracker extends LayoutTracker {
  /** How far the stream has come. */
  position = 0;
  /** By depth: the position at which each open element started, and its name. */
  private readonly starts = [0];
  private readonly nameCodes = [-1];
  /** The tracker no longer waits for text in elements at lower depths than this. */
  private awaitedDepth = 1;
  /** The proposals that later text may still refuse, oldest first. */
  private proposals: Proposal[] = [];
  /** The position of the latest proposal that was carried out. */
  private lastApplied = -1;
  /** The same, of those that would be refused by `Keep.Including`. */
  private lastAppliedInRoot = -1;
  /** Proposals before this position are refused, though they are no longer in the list. */
  private refusedBefore = 0;

  constructor(
    private readonly stage: Receiver,
    readonly options: LayoutOptions,
  ) {
    super(stage.getPipelineConfiguration().getNamePool(), options.mixedContent ?? []);
  }

  /** Proposes a change in the current element. `reasons` are the bits that refuse it at once. */
  propose(reasons: Keep = Keep.Mixed | Keep.Preserved | Keep.Including, isMove = false): Proposal {
    if (this.depth !== 1) reasons &= ~Keep.Including;
    const isRefused = (this.options.layout === false && !isMove) || (this.keep & reasons) !== 0;
    const proposal = { position: this.position, reasons, isRefused };
    if (isRefused) return proposal;
    const { proposals } = this;
    // The settled ones are dropped once they are the larger part, so that the copying stays linear.
    if (proposals.length > 64 && this.isSettled(proposals[proposals.length >> 1])) {
      this.proposals = proposals.slice(proposals.length >> 1);
    }
    this.proposals.push(proposal);
    return proposal;
  }

  /** Proposes to put a node on the other side of some white space. That adds and removes none, so `layout: false` allows it. */
  proposeMove(reasons?: Keep): Proposal {
    return this.propose(reasons, true);
  }

  /** Whether a proposal can be decided now, without more events. */
  isSettled({ position, isRefused }: Proposal): boolean {
    const { depth, starts } = this;
    while (this.awaitedDepth <= depth && this.position - starts[this.awaitedDepth] > LOOKAHEAD) {
      this.awaitedDepth++;
    }
    return isRefused || this.awaitedDepth > depth || position < starts[this.awaitedDepth];
  }

  /** Whether the events so far allow a proposal. */
  allows({ position, isRefused }: Proposal): boolean {
    return !isRefused && position >= this.refusedBefore;
  }

  /** Returns whether a proposal is to be carried out. If it is, and text comes after all, the run gets a warning. */
  apply(proposal: Proposal): boolean {
    if (!this.allows(proposal)) return false;
    this.lastApplied = Math.max(this.lastApplied, proposal.position);
    if ((proposal.reasons & Keep.Including) !== 0) this.lastAppliedInRoot = this.lastApplied;
    return true;
  }

  /** Assumes that the open elements have no text, if they have shown none so far. */
  stopWaiting(): void {
    this.awaitedDepth = this.depth + 1;
  }

  override startElement(nameCode: number, locationId: number): Role {
    const role = super.startElement(nameCode, locationId);
    const { depth } = this;
    this.starts[depth] = this.position += EVENT_WEIGHT;
    this.nameCodes[depth] = nameCode;
    if (this.awaitedDepth > depth) this.awaitedDepth = depth;
    return role;
  }

  override attribute(nameCode: number, value: string): void {
    this.advance(value);
    super.attribute(nameCode, value);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.advance(text);
    super.characters(text, locationId, properties);
  }

  /** Stands for the events of an element that the scanner has skipped. */
  skip({ eventCount, locationId, nameCode, valueLength }: Subtree): void {
    this.startElement(nameCode, locationId);
    this.position += (eventCount - 1) * EVENT_WEIGHT + valueLength;
    this.endElement();
  }

  /** Counts an event that has this text. */
  advance(text: string): void {
    this.position += EVENT_WEIGHT + sizeOf(text);
  }

  protected startedLine(): void {
    this.starts[0] = ++this.position;
    this.awaitedDepth = this.isFragment ? 0 : 1;
  }

  protected becameContent(reason: Keep, locationId: number): void {
    const { depth, proposals } = this;
    const start = this.starts[depth];
    if (reason === Keep.Including) {
      for (const each of proposals) {
        each.isRefused ||= each.position >= start && (each.reasons & reason) !== 0;
      }
      if (this.lastAppliedInRoot >= start) warnOfLateText(this.stage, this.nameCodes[depth], locationId);
      return;
    }
    while (proposals.length > 0 && proposals[proposals.length - 1].position >= start) {
      (proposals.pop() as Proposal).isRefused = true;
    }
    if (depth < this.awaitedDepth) this.refusedBefore = this.position;
    if (this.lastApplied >= start && depth > 0) warnOfLateText(this.stage, this.nameCodes[depth], locationId);
  }
}
