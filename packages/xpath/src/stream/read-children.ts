import type { NamePool } from "@xmlpipe/receiver";
import { HOLDER, type Reach, ReachAnalysis, RECORD } from "../evaluate/reach";
import type { Expression } from "../model";
import type { Path } from "./plan";
import { mayBeNamed } from "./subtree-test";

/** The children of an element that some expressions can look at. The others may be left out with no effect on them. */
export class ReadChildren {
  private readonly byCode: (boolean | undefined)[] = [];

  private constructor(
    private readonly reaches: readonly Reach[],
    private readonly pool: NamePool,
  ) {}

  /** For expressions that are evaluated on the element, and whose text is read. */
  static byFields(fields: readonly Expression[], pool: NamePool): ReadChildren {
    const analysis = new ReachAnalysis();
    for (const field of fields) analysis.visit(field, HOLDER, true);
    return new ReadChildren(analysis.reaches, pool);
  }

  /** For the predicates of a path, which test the element or one of its attributes. */
  static byPredicates({ steps }: Path, pool: NamePool): ReadChildren {
    const analysis = new ReachAnalysis();
    for (const { predicates, type } of steps) {
      for (const predicate of predicates) {
        analysis.visit(predicate, type === "element" ? HOLDER : RECORD, false);
      }
    }
    return new ReadChildren(analysis.reaches, pool);
  }

  includes(nameCode: number): boolean {
    return (this.byCode[nameCode] ??= this.reaches.some(
      ({ ancestor, child, levels }) =>
        ancestor !== null || levels > 1 || mayBeNamed(this.pool.getLocalName(nameCode), child),
    ));
  }
}
