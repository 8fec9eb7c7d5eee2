// Works out how far an expression looks beyond the element that it starts from, so that a stream can hold just that.
import { parameterAt } from "../functions";
import type { Expression, Selection, Step } from "../model";
import type { PathElement, PathNode } from "../nodes";

/**
 * The highest place that a node can have, relative to a record: `levels` above the record, or `levels` above the
 * record's outermost ancestor that is named `ancestor`.
 */
export interface Place {
  /** The ancestor's local name, `*` for any, or null for the record itself. */
  readonly ancestor: string | null;
  readonly levels: number;
}

/** An ancestor whose content a path needs. */
export interface Reach extends Place {
  /** The local name of the children that are needed, or null for all the content. */
  readonly child: string | null;
  /** Whether only the content after the context node is needed, as for `following-sibling`. */
  readonly later?: boolean;
}

export const RECORD: Place = { ancestor: null, levels: 0 };
/** An element, seen from its children. */
export const HOLDER: Place = { ancestor: null, levels: 1 };
const TOP: Place = { ancestor: "*", levels: 0 };

const isAbove = ({ ancestor, levels }: Place): boolean => levels > 0 || (levels === 0 && ancestor !== null);
const up = ({ ancestor, levels }: Place, by: number): Place => ({ ancestor, levels: levels + by });

/** Collects the ancestors whose content the visited expressions need. */
export class ReachAnalysis {
  readonly reaches: Reach[] = [];

  constructor(
    /** Where an absolute path starts. */
    private readonly root: Place = TOP,
  ) {}

  visit(expression: Expression, place: Place, needsText: boolean): void {
    if (expression.kind === "path") {
      for (const end of this.follow(expression, place)) if (needsText) this.need(end, null);
    } else if ("operands" in expression) {
      expression.operands.forEach((operand, i) => {
        const use = expression.kind === "call" ? parameterAt(expression.callee, i) : expression.kind;
        this.visit(operand, place, !["and", "or", "boolean", "name", "nodes"].includes(use));
      });
    }
  }

  /** Visits a path, and returns the places where its nodes can be. */
  follow({ from, filter, steps }: Selection, start: Place): Place[] {
    let places = [from === "root" ? this.root : start];
    if (typeof from === "object") {
      places = from.flatMap((source) => {
        if (source.kind === "path") return this.follow(source, start);
        this.visit(source, start, true);
        return this.root;
      });
      if (filter === null && steps.length === 0) return places;
    }
    // Merge the places into one, or nested brackets would multiply the work.
    let place = places.reduce((a, b) =>
      a.ancestor !== b.ancestor ? this.needWholeDocument() : a.levels > b.levels ? a : b,
    );
    if (places.some((each) => each !== place && isAbove(each))) this.need(place, null);
    for (const predicate of filter?.predicates ?? []) this.visit(predicate, place, false);
    for (const step of steps) {
      place = this.placeAfter(step, place);
      for (const predicate of step.predicates) this.visit(predicate, place, false);
    }
    return [place];
  }

  private placeAfter({ axis, type, test }: Step, place: Place): Place {
    const name = type === "element" ? test.localName : null;
    switch (axis) {
      case "self":
        return place;
      case "parent":
        return up(place, 1);
      case "attribute":
      case "namespace":
        return up(place, -1);
      case "ancestor":
      case "ancestor-or-self":
        return { ancestor: name ?? "*", levels: 0 };
      case "following-sibling":
      case "preceding-sibling":
        this.need(up(place, 1), name, axis === "following-sibling");
        return place;
      case "following":
      case "preceding":
        return this.needWholeDocument();
      default:
        this.need(place, axis === "child" ? name : null);
        return up(place, axis === "descendant-or-self" ? 0 : -1);
    }
  }

  private needWholeDocument(): Place {
    this.need(TOP, null);
    return TOP;
  }

  private need(place: Place, child: string | null, later = false): void {
    if (isAbove(place)) this.reaches.push({ ...place, child, later });
  }
}

/** The ancestors whose content an expression needs when it is evaluated on a record. */
export function reachesOf(expression: Expression): Reach[] {
  const analysis = new ReachAnalysis(RECORD);
  analysis.visit(expression, RECORD, true);
  return analysis.reaches;
}

/**
 * The ancestor that the leading steps go up to, or null if they do not go up. The steps select the same nodes from
 * every context node for which this returns the same ancestor.
 */
export function sharedAncestor(steps: readonly Step[], from: PathNode): PathElement | null {
  let above: PathElement | null | undefined;
  for (const { axis, test } of steps) {
    if (above === null || (axis !== "parent" && axis !== "ancestor")) break;
    const name = axis === "parent" ? null : test.localName;
    do above = (above ?? from).parent;
    while (above !== null && name !== null && !above.name.localName.endsWith(name));
    if (axis === "ancestor") break;
  }
  return above ?? null;
}
