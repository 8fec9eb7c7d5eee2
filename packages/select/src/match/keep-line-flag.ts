import type { LayoutOptions } from "@xmlpipe/filters";
import { KEEPS_LINE } from "@xmlpipe/receiver";

/**
 * With `preserve`, the serializer removes the line of a removed node too. Under `layout: false` that line must stay, so
 * a stage that removes a node sets the bit `KEEPS_LINE` on the next text event.
 */
export class KeepLineFlag {
  private bits = 0;

  get isSet(): boolean {
    return this.bits !== 0;
  }

  /** Call this when the stage removes a node. */
  noteRemoval({ layout }: LayoutOptions): void {
    if (layout === false) this.bits = KEEPS_LINE;
  }

  /** Returns a text event's properties, with `KEEPS_LINE` added if the flag is set. Clears the flag. */
  takeInto(properties: number): number {
    const { bits } = this;
    this.bits = 0;
    return properties | bits;
  }
}
