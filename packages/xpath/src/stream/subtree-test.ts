import type { NamePool, Subtree } from "@xmlpipe/receiver";
import { isTagAxis } from "../syntax/steps";
import type { StreamStep } from "./plan";

/** Whether a name could pass a test for a local name. Without namespace processing, a prefix is part of the name. */
export const mayBeNamed = (localName: string, wanted: string | null): boolean =>
  wanted === null || localName === wanted || localName.endsWith(`:${wanted}`);

/** Rules out, by local names alone, that a step matches in a subtree. */
export class SubtreeTest {
  /** For each step, the result of `mayBeNamed` by name code. */
  private readonly results: ((boolean | undefined)[] | undefined)[] = [];

  /** The step is active in the subtree's parent. With `descendant`, it is taken to be active at every depth. */
  mayMatch(step: StreamStep, subtree: Subtree, pool: NamePool, descendant = step.descendant): boolean {
    const { axis, type } = step;
    // The parent's own start tag has been dealt with.
    if (isTagAxis(axis) && !descendant) return false;
    if (type !== "element" && type !== "attribute") return true;
    if (!descendant) return this.mayPass(step, subtree.nameCode, pool);
    const { codes, count } = type === "element" ? subtree.elementNames : subtree.attributeNames;
    for (let i = 0; i < count; i++) if (this.mayPass(step, codes[i], pool)) return true;
    return false;
  }

  private mayPass({ id, test }: StreamStep, nameCode: number, pool: NamePool): boolean {
    return ((this.results[id] ??= [])[nameCode] ??= mayBeNamed(pool.getLocalName(nameCode), test.localName));
  }
}
