import { locate } from "@xmlpipe/core";
import { BaseReceiver, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import type { Context } from "@xmlpipe/tree";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { PathFilter, type TagReceiver, Unmatched } from "../match/path-filter";

/**
 * The base class for collectors that convert each selected element straight from its events, without a tree. Results
 * are delivered in document order, so a match inside another waits for the end of the outer one.
 */
export abstract class EventCollector<Match> extends PathFilter {
  /** Where the events within a match go. */
  protected out: Receiver | null = null;
  /** The namespaces in scope at each depth outside any match. */
  private readonly contexts: Context[] = [];
  private waiting: Match[] = [];

  constructor(
    path: Path,
    options: PathOptions,
    private readonly deliver: (match: Match) => void,
  ) {
    super(new BaseReceiver(), path, options);
  }

  /** Starts a match. It must set `out`, and send the start tag there. */
  protected abstract startMatch(tag: OpenTag, line: number): Match;
  /** Called when a match, or an element inside one, has ended. It must set `out` to null after the outermost match. */
  protected abstract ended(): void;
  protected abstract isComplete(match: Match): boolean;

  /** The namespaces in scope around the current element. Valid only if that element is not inside a match. */
  protected get outerContext(): Context {
    return this.contexts[this.depth - 1];
  }

  override open(): void {
    const pipe = this.getPipelineConfiguration();
    this.contexts[0] = { declarations: null, outer: null, run: { options: {}, pipe } };
    this.out = null;
    this.waiting = [];
    super.open();
  }

  override startDocument(properties: number): void {
    const xml11 = (properties & ReceiverOptions.XML_1_1) !== 0;
    const run = { ...this.contexts[0].run, systemId: this.getSystemId(), xml11 };
    this.contexts[0] = { declarations: null, outer: null, run };
    super.startDocument(properties);
  }

  /** Delivers the complete matches. After an error, the matches that are still open are left out. */
  flush(): void {
    for (const match of this.waiting.splice(0)) if (this.isComplete(match)) this.deliver(match);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.out?.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.out?.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.out?.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.out?.skippedEntity(name, locationId);
  }

  protected override bypassTarget(): TagReceiver | null {
    return this.out;
  }

  protected override unmatched(): Unmatched {
    return this.out === null ? Unmatched.Dropped : Unmatched.Read;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) {
      const { line } = locate(this.getPipelineConfiguration().getLocationProvider(), tag.locationId);
      this.waiting.push(this.startMatch(tag, line));
    } else if (this.out !== null) tag.sendTo(this.out);
    else this.contexts[this.depth] = tag.contextWithin(this.outerContext);
  }

  protected leave(): void {
    if (this.out === null) return;
    this.out.endElement();
    this.ended();
    if ((this.out as Receiver | null) === null) this.flush();
  }

  protected passesContent(): boolean {
    return false;
  }
}
