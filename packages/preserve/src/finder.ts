import { errorAt } from "@xmlpipe/errors";
import { BaseReceiver } from "@xmlpipe/receiver";
import { Copier } from "./copier";
import type { Source } from "./source";
import { Kind, type Token } from "./token";

/** Finds the token that an event came from, by its location. */
export class Finder {
  /** False if a stage has changed the XML version, under which the old text could mean something else. */
  mayCopy = true;
  private hasWarned = false;

  constructor(
    private readonly source: Source,
    private readonly copier: Copier,
    private readonly stage: BaseReceiver,
  ) {}

  /** The token outside any entity that an event at this location stands for. */
  find(kind: Kind, locationId: number): Token | undefined {
    const token = this.locate(locationId);
    return token?.kind === kind && !token.inEntity ? token : undefined;
  }

  locate(locationId: number): Token | undefined {
    const { tape } = this.source;
    if (!this.mayCopy || locationId === 0) return undefined;
    const expected = tape.at(this.copier.cursor);
    if (
      expected?.location === locationId &&
      expected.end > expected.start &&
      expected.kind !== Kind.End &&
      expected.kind !== Kind.Gap &&
      expected.kind !== Kind.Passed &&
      !expected.isSpent
    ) {
      return expected;
    }
    if (this.source.isInOtherFile(locationId)) return undefined;
    const token = tape.from(locationId);
    if (token?.location === locationId) return token.isSpent ? undefined : token;
    if (token !== undefined && token.serial > 0 && tape.at(token.serial - 1) === undefined) {
      this.warnOfLostInput(locationId);
    }
    return undefined;
  }

  /** Notes that an event has been dealt with, in case it is the one that the parser has just sent. */
  spend(kind: Kind, locationId: number): void {
    const { latest } = this.source;
    if (latest.kind === kind && latest.location === locationId && !latest.inEntity) latest.isSpent = true;
  }

  private warnOfLostInput(locationId: number): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const fault =
      "a stage held this back for so long that it is written anew; have the stage call declareHeld";
    this.stage.getPipelineConfiguration().warn(errorAt(this.stage, locationId, "not-preserved", fault));
  }
}
