import type { Receiver, Stage } from "@xmlpipe/receiver";
import { MixedContentMarker } from "./mixed-content";
import { Layout } from "./whitespace";

/** Changes only the white space with which markup starts a line. */
class Reindenter extends Layout {
  /** How many entities are open. A change in one would put its content in the reference's place. */
  private inEntities = 0;

  constructor(
    next: Receiver,
    private readonly unit: string,
  ) {
    super(next, unit);
  }

  override open(): void {
    this.inEntities = 0;
    super.open();
  }

  override startEntity(name: string, locationId: number): void {
    this.breakLine(this.outerKeep.length);
    this.inEntities++;
    this.next.startEntity?.(name, locationId);
  }

  override endEntity(): void {
    this.sendSpace();
    this.inEntities--;
    this.next.endEntity?.();
  }

  protected override breakLine(depth: number): void {
    const { space } = this;
    const lineStart = space.lastIndexOf("\n") + 1;
    const stays = lineStart === 0 || this.keep !== 0 || this.inEntities > 0;
    const indent = stays ? space.slice(lineStart) : this.unit.repeat(depth);
    if (indent === space.slice(lineStart)) return this.sendSpace();
    // The part that stays goes in an event of its own, so that `preserve` recognises it as input.
    this.space = space.slice(0, lineStart);
    this.sendSpace();
    if (indent !== "") this.next.characters(indent, 0, 0);
  }
}

/** Indents the lines that start with markup, in elements that have no text. It adds no line and removes none. */
export function reindent(unit: string, mixedContent: readonly string[] = []): Stage {
  return (next) => new MixedContentMarker(new Reindenter(next, unit), mixedContent);
}
