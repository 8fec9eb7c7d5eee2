import { leaveEntity } from "../entities/entities";
import { type Fault, locationOf } from "../run/hooks";
import type { Run } from "../run/run";

/**
 * Thrown to stop a step. It is made once, since a file may have millions of faults and a stack trace is slow to take.
 */
const INTERRUPT = /* @__PURE__ */ new Error("a fault that recovery deals with");

/**
 * Runs strict code and catches its faults, so that a repair's warning has the same code and position as the strict
 * error.
 */
export class FaultCatcher {
  private isCatching = false;
  #fault: Fault | null = null;

  constructor(readonly run: Run) {}

  interrupt(fault: Fault): void {
    if (!this.isCatching) return;
    const { where } = fault;
    this.#fault = { ...fault, where: locationOf(where) };
    throw INTERRUPT;
  }

  /**
   * Runs a step, and returns the fault that stopped it or null. After a fault, leaves the entities that the step
   * entered.
   */
  attempt(step: () => unknown): Fault | null {
    const { isCatching, run } = this;
    const depth = run.openEntities.length;
    this.isCatching = true;
    try {
      step();
      return null;
    } catch (error) {
      if (error !== INTERRUPT) throw error;
      while (run.openEntities.length > depth) leaveEntity(run);
      return this.#fault;
    } finally {
      this.isCatching = isCatching;
    }
  }

  /** Runs a step that is expected to fail, and reports its fault as a warning. `how` describes the repair. */
  report(step: () => unknown, how: string): void {
    const fault = this.attempt(step);
    if (fault !== null) this.run.warnOfRepair(fault, how);
  }
}
