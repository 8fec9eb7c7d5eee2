import { ProxyReceiver, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import type { PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { EventCollector } from "./event-collector";
import { collectMatches, elementPathIn, collectorWithLookahead } from "./record-collector";
import { RecordEmitter } from "./record-emitter";

/** A match as XML. */
export interface MarkupMatch {
  readonly line: number;
  /** Returns the match's XML as chunks of UTF-8. Null until the match has ended. */
  pieces: (() => Uint8Array[]) | null;
}

type Collector = Receiver & { flush(): void };

/** Delivers each selected element as XML, the same as serializing its tree would give. */
class MarkupCollector extends EventCollector<MarkupMatch> {
  private emitter!: RecordEmitter;
  /** The open matches, innermost last, each with its depth and the function to call at its end. */
  private readonly openMatches: { depth: number; match: MarkupMatch; end: () => MarkupMatch["pieces"] }[] =
    [];

  override open(): void {
    this.openMatches.length = 0;
    this.emitter = new RecordEmitter();
    this.emitter.setPipelineConfiguration(this.getPipelineConfiguration());
    this.emitter.setSystemId(this.getSystemId());
    this.emitter.open();
    super.open();
  }

  protected startMatch(tag: OpenTag, line: number): MarkupMatch {
    const { depth, emitter } = this;
    const match = { line, pieces: null };
    const end = this.out === null ? emitter.startRecord(tag, this.outerContext) : emitter.startInner(tag);
    this.out = emitter;
    this.openMatches.push({ depth, match, end });
    return match;
  }

  protected ended(): void {
    const { openMatches } = this;
    const { depth, match, end } = openMatches[openMatches.length - 1];
    if (depth !== this.depth) return;
    match.pieces = end();
    openMatches.pop();
    if (openMatches.length === 0) this.out = null;
  }

  protected isComplete({ pieces }: MarkupMatch): boolean {
    return pieces !== null;
  }
}

/**
 * Sends XML 1.1 documents to the collector that builds trees. A match is written as XML 1.1 only if its content needs
 * that version, and finding that out takes a tree.
 */
class VersionSwitch extends ProxyReceiver implements Collector {
  declare protected next: Collector;

  constructor(
    private readonly markup: Collector,
    private readonly trees: Collector,
  ) {
    super(markup);
  }

  override open(): void {
    for (const each of [this.markup, this.trees]) {
      each.setPipelineConfiguration(this.getPipelineConfiguration());
      each.setSystemId(this.getSystemId());
      each.open();
    }
  }

  override startDocument(properties: number): void {
    this.next = (properties & ReceiverOptions.XML_1_1) === 0 ? this.markup : this.trees;
    this.next.startDocument(properties);
  }

  flush(): void {
    this.next.flush();
  }
}

/**
 * Like `collectMatches`, for elements that will only be written out. They are delivered as XML where possible, or
 * else as trees.
 */
export function collectMarkup(
  path: string,
  deliver: (match: MarkupMatch | XmlElement | string) => void,
  options: PathOptions,
): Collector {
  const trees = collectMatches(path, deliver, options);
  const parsed = elementPathIn(path);
  return parsed
    ? new VersionSwitch(collectorWithLookahead(new MarkupCollector(parsed, options, deliver)), trees)
    : trees;
}
