// Some stages need the value of an expression for each match: a key, or a new text. The expression becomes a last
// predicate that is always true and stores its value on the node. So a stream holds just what the expression needs, as
// it does for any predicate.
import { pathError } from "../errors";
import type { Expression, Filter, NameTest, PathFunction, Selection } from "../model";
import type { PathNode } from "../nodes";
import { PathParser } from "../syntax/parser";
import { NO_FILTER, selectionOf, stepOf, usesPosition } from "../syntax/steps";
import { type Path, plan } from "./plan";

/** The value for a match; null if the expression is a path that selects nothing there. */
export type MatchValue = string | number | null;

/**
 * The key in `answers` for a node's stored values. The node's own value is under -1, and an attribute's value is under
 * the attribute's index or name test.
 */
const VALUES = {};
type Values = Map<number | NameTest, MatchValue>;

const SELF = selectionOf("context", []);

/** The value for a node that was selected, or for one of its attributes. */
export const matchValue = (node: PathNode, attribute: number | NameTest = -1): MatchValue =>
  (node.answers?.get(VALUES) as Values | undefined)?.get(attribute) ?? null;

/** A predicate that is always true, and stores the value of `expression` for `matchValue`. */
function storingPredicate(expression: Expression, test: NameTest | null): Expression {
  const isNumber = expression.kind === "call" && expression.callee.result === "number";
  const run = ([[node], value, exists = true]: [PathNode[], string | number, boolean?]): boolean => {
    const answers = ((node.kind === "attribute" ? node.parent : node).answers ??= new Map<object, unknown>());
    const values = (answers.get(VALUES) as Values | undefined) ?? new Map<number | NameTest, MatchValue>();
    answers.set(VALUES, values.set(node.kind === "attribute" ? node.index : -1, exists ? value : null));
    if (test !== null) values.set(test, exists ? value : null);
    return true;
  };
  const parameters = ["nodes", isNumber ? "number" : "string", "boolean"] as const;
  const callee: PathFunction = { result: "boolean", parameters, run, minArguments: 2, maxArguments: 3 };
  return {
    kind: "call",
    callee,
    operands: [SELF, expression, ...(expression.kind === "path" ? [expression] : [])],
  };
}

const filterWith = (filter: Filter, predicate: Expression): Filter => ({
  ...filter,
  predicates: [...filter.predicates, predicate],
  positionFreeCount: usesPosition(filter) ? filter.positionFreeCount : filter.positionFreeCount + 1,
});

/** Applies `change` to each side of a `|`. */
function eachSide(selection: Selection, change: (side: Selection) => Selection): Selection {
  const { from, filter, steps } = selection;
  if (typeof from === "string" || filter !== null || steps.length > 0 || from[0].kind !== "path") {
    return change(selection);
  }
  return selectionOf(
    from.map((side) => eachSide(side as Selection, change)),
    [],
  );
}

/** A selection with one more predicate on all that it selects. */
function selectionWith(selection: Selection, predicate: Expression): Selection {
  return eachSide(selection, ({ from, filter, steps }) => {
    const last = steps.at(-1);
    if (last === undefined) return selectionOf(from, [], filterWith(filter ?? NO_FILTER, predicate));
    const step = stepOf(last.axis, last.type, last.test, filterWith(last, predicate), last.text, last.at);
    return selectionOf(from, [...steps.slice(0, -1), step], filter);
  });
}

/**
 * Adds the storing predicate to one side of a path. For `a/@k`, a stage may have to add the attribute. So the predicate
 * goes on `a`, and is evaluated on an empty `k` if the element has none.
 */
function withStoredValue(side: Selection, expression: Expression): Selection {
  const { from, filter, steps } = side;
  const last = steps.at(-1);
  const mayAdd =
    last?.type === "attribute" &&
    last.predicates.length === 0 &&
    last.test.localName !== null &&
    steps.at(-2)?.type !== "parent" &&
    (steps.length > 1 || typeof from === "object");
  if (!mayAdd) return selectionWith(side, storingPredicate(expression, null));
  const storingFilter = filterWith(NO_FILTER, storingPredicate(expression, last.test));
  const attribute = stepOf("attribute", "attribute", { ...last.test, orEmpty: true }, storingFilter);
  const owners = selectionWith(
    selectionOf(from, steps.slice(0, -1), filter),
    selectionOf("context", [attribute]),
  );
  return selectionOf(owners.from, [...owners.steps, last], owners.filter);
}

/**
 * Returns a path that also evaluates the expression `text`, with each match as `.`. Call `matchValue` for the result
 * when the match is entered.
 */
export function withValues(path: Path, text: string): Path {
  const parser = new PathParser(text, true);
  const parsed = parser.parse(true);
  if (parser.asksForPosition) {
    const remedy = "use count(preceding-sibling::*), or count(../preceding-sibling::*) for an attribute";
    throw pathError("bad-path", parsed, `asks for a position, which a single match does not have; ${remedy}`);
  }
  const selection = eachSide(path.expression as Selection, (side) =>
    withStoredValue(side, parsed.expression),
  );
  const own = path.awaitedNames;
  const more = parsed.awaitedNames;
  const both = {
    ...path,
    text: `${path.text}=${text}`,
    variables: new Set([...path.variables, ...parsed.variables]),
    prefixes: new Set([...path.prefixes, ...parsed.prefixes]),
    usesRoot: path.usesRoot || parsed.usesRoot,
    countsFromZero: path.countsFromZero || parsed.countsFromZero,
    needsLookahead: path.needsLookahead || parsed.needsLookahead,
    awaitedNames: own && more && new Set([...own, ...more]),
  };
  return plan(both, selection);
}
