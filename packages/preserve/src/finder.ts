import { errorAt } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import type { Source } from "./source";
import type { Splicer } from "./splicer";
import { Kind, type Token } from "./token";

/** Finds the token that an event came from, by its location. */
export class Finder {
  private hasWarned = false;

  constructor(
    private readonly source: Source,
    private readonly splicer: Splicer,
    private readonly stage: Receiver,
  ) {}

  /** Returns the token of this kind at a location, unless it is inside an entity. */
  find(kind: Kind, locationId: number): Token | undefined {
    const token = this.locate(locationId);
    return token?.kind === kind && !token.inEntity ? token : undefined;
  }

  /** Returns the token at a location, if it may still be copied. Warns if the token has already left the tape. */
  locate(locationId: number): Token | undefined {
    const { tape } = this.source;
    if (!this.splicer.mayCopy || locationId === 0) return undefined;
    const expected = tape.at(this.splicer.copier.cursor);
    if (
      expected?.location === locationId &&
      expected.end > expected.start &&
      expected.kind !== Kind.End &&
      expected.kind !== Kind.Gap &&
      expected.kind !== Kind.Passed &&
      !expected.isConsumed
    ) {
      return expected;
    }
    if (this.source.isInOtherFile(locationId)) return undefined;
    const token = tape.firstAtOrAfter(locationId);
    if (token?.location === locationId) return token.isConsumed ? undefined : token;
    if (token !== undefined && token.serial > 0 && tape.at(token.serial - 1) === undefined) {
      this.warnOfLostInput(locationId);
    }
    return undefined;
  }

  private warnOfLostInput(locationId: number): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const message =
      "a stage held this event for too long, so its original bytes cannot be kept; the stage must call declareHeld";
    this.stage.getPipelineConfiguration().warn(errorAt(this.stage, locationId, "not-preserved", message));
  }
}
