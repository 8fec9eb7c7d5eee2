import type { Receiver, Stage } from "@xmlpipe/receiver";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import { withLookahead } from "./lookahead";
import type { OpenTag } from "./open-tag";
import { PathFilter, type TagReceiver, Unmatched } from "./path-filter";

/** Passes every event on, and calls `mark` just before it sends the start tag of a match. */
export class Marker extends PathFilter {
  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly mark: (tag: OpenTag) => void,
  ) {
    super(next, path, options);
  }

  protected override bypassTarget(): TagReceiver {
    return this.next;
  }

  protected override unmatched(): Unmatched {
    return Unmatched.PassedOn;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) this.mark(tag);
    tag.sendTo(this.next);
  }

  protected leave(): void {
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return true;
  }
}

/** A stage that adds the location id of each match to a set, before it passes the match's start tag on. */
export const markMatches =
  (path: Path, locations: Set<number>): Stage =>
  (next) =>
    withLookahead(new Marker(next, path, {}, (tag) => locations.add(tag.locationId)));
