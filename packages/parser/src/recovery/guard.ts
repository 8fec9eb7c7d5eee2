import { leaveEntity } from "../entities/entities";
import { type Fault, locationOf } from "../run/hooks";
import type { Run } from "../run/run";

/**
 * Thrown to stop a step. It is made once, since a file may have millions of faults and a stack trace is slow to take.
 */
const SIGNAL = /* @__PURE__ */ new Error("a fault that recovery deals with");

/**
 * Runs strict code and catches its faults, so that a repair's warning has the same code and position as the strict
 * error.
 */
export class Guard {
  private isOn = false;
  #fault: Fault | null = null;

  constructor(readonly run: Run) {}

  signal(fault: Fault): void {
    if (!this.isOn) return;
    const { where } = fault;
    this.#fault = { ...fault, where: locationOf(where) };
    throw SIGNAL;
  }

  /**
   * Runs a step, and returns the fault that stopped it or null. After a fault, leaves the entities that the step
   * entered.
   */
  attempt(step: () => unknown): Fault | null {
    const { isOn, run } = this;
    const depth = run.openEntities.length;
    this.isOn = true;
    try {
      step();
      return null;
    } catch (error) {
      if (error !== SIGNAL) throw error;
      while (run.openEntities.length > depth) leaveEntity(run);
      return this.#fault;
    } finally {
      this.isOn = isOn;
    }
  }

  /** Runs a step that is expected to fail, and reports its fault as a warning. `how` describes the repair. */
  report(step: () => unknown, how: string): void {
    const fault = this.attempt(step);
    if (fault !== null) this.run.warnOfRepair(fault, how);
  }
}
