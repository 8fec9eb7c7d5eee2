// An expression with a single value, such as `sum(//a/@n) div count(//a)`, needs little from each of its paths: a
// count, a sum, or the first text. Those are gathered as the stream goes by. At the end they replace the paths as
// constants.
import { type PipelineConfiguration } from "@xmlpipe/receiver";
import { Evaluator } from "../evaluate/evaluator";
import { FUNCTIONS, parameterAt } from "../functions";
import type { Atom, Expression, Parameter, ParsedPath, Selection } from "../model";
import type { NodeName, PathNode } from "../nodes";
import type { PathOptions } from "../options";
import { NO_FILTER, selectionOf, stepOf } from "../syntax/steps";
import { toText } from "../values";
import { type Path, plan } from "./plan";

/** What is needed of a path's matches: their number or sum, the name or text of the first, or the text of each. */
export type Need = "count" | "sum" | "name" | "string" | "texts";

/** What has been gathered from a path's matches. It is final once the document has ended. */
export interface MatchSummary {
  readonly count: number;
  readonly sum: number;
  readonly name: NodeName;
  readonly texts: readonly string[];
}

/** Returns an expression with its paths replaced by what was gathered. Call it at the end of the document. */
type Pending = () => Expression;

const constant = (value: Atom): Expression => ({ kind: "constant", value });
const SELF = selectionOf("context", []);

/** Whether an expression has the same value at every node. */
const isConstant = (expression: Expression): boolean =>
  "operands" in expression
    ? expression.operands.every(isConstant)
    : /^(constant|variable)$/.test(expression.kind);

const isBoolean = (expression: Expression, { variables }: PathOptions): boolean =>
  expression.kind === "call"
    ? expression.callee.result === "boolean"
    : expression.kind === "variable"
      ? typeof variables?.[expression.name] === "boolean"
      : /^(and|or|compare)$/.test(expression.kind);

/**
 * Returns a function that gives the expression's value as text, at the end of a document. `gather` is called
 * immediately for each path in the expression.
 */
export function summarize(
  parsed: ParsedPath,
  options: PathOptions,
  gather: (path: Path, need: Need) => MatchSummary,
): (pipe: PipelineConfiguration) => string {
  let evaluator = new Evaluator(parsed, options, null);

  function ofPath(
    selection: Selection,
    need: Need,
    use: (found: MatchSummary) => Expression,
    path = parsed,
  ): Pending {
    const found = gather(plan(path, selection), need);
    return () => use(found);
  }

  /**
   * Whether any of the nodes passes a test. The parser did not analyse the test as a predicate, so assume that it may
   * look at anything.
   */
  function anyOf(nodes: Selection, test: Expression): Pending {
    const sides =
      nodes.filter === null && nodes.steps.length === 0 && typeof nodes.from === "object"
        ? nodes.from
        : [nodes];
    const filter = { ...NO_FILTER, predicates: [test], positionFreeCount: 1 };
    const passing = selectionOf(
      sides.map((side) => selectionOf([side], [], filter)),
      [],
    );
    return ofPath(passing, "count", ({ count }) => constant(count > 0), {
      ...parsed,
      needsLookahead: true,
      awaitedNames: null,
    });
  }

  function replace(expression: Expression, use: Parameter): Pending {
    if (expression.kind === "path") {
      if (use === "boolean") return ofPath(expression, "count", ({ count }) => constant(count > 0));
      return ofPath(expression, "string", ({ texts }) => constant(texts.at(0) ?? ""));
    }
    if (!("operands" in expression)) return () => expression;
    const { operands } = expression;
    const nodes = operands.find((operand) => operand.kind === "path");
    if (nodes !== undefined && expression.kind === "call") {
      const { callee } = expression;
      if (callee === FUNCTIONS.count) return ofPath(nodes, "count", ({ count }) => constant(count));
      if (callee === FUNCTIONS.sum) return ofPath(nodes, "sum", ({ sum }) => constant(sum));
      if (callee.parameters[0] === "name") {
        return ofPath(nodes, "name", ({ name }) =>
          constant(callee.run([name] as never, evaluator.numberOf) as Atom),
        );
      }
      if (callee === FUNCTIONS["string-join"]) {
        const separator = replace(operands[1], "string");
        return ofPath(nodes, "texts", ({ texts }) =>
          constant(callee.run([texts, textOf(separator)] as never, evaluator.numberOf) as Atom),
        );
      }
      if (callee === FUNCTIONS.lang) return ofRoot(expression);
    }
    if (
      nodes !== undefined &&
      expression.kind === "compare" &&
      !operands.some((side) => isBoolean(side, options))
    ) {
      if (!operands.some(isConstant)) return ofRoot(expression);
      return anyOf(nodes, {
        ...expression,
        operands: operands.map((side) => (side === nodes ? SELF : side)),
      });
    }
    const parts = operands.map((operand, i) =>
      replace(operand, expression.kind === "call" ? parameterAt(expression.callee, i) : "boolean"),
    );
    // Wrap a text from the document in a call, as a string literal would be compared by other rules (see `isWord`).
    const resolveOperand = (part: Pending, i: number): Expression =>
      expression.kind === "compare" && operands[i].kind === "call" && part().kind === "constant"
        ? { kind: "call", callee: FUNCTIONS[operands[i].callee.result], operands: [part()] }
        : part();
    return () => ({ ...expression, operands: parts.map(resolveOperand) });
  }

  /** A test that needs two paths at once is evaluated on the root element, which is held for that. */
  const ofRoot = (test: Expression): Pending =>
    anyOf(selectionOf("root", [stepOf("child", "element", undefined, undefined, parsed.text)]), test);

  /** No path is left in the expression, so it needs no context node. */
  const textOf = (pending: Pending): string =>
    toText(evaluator.valueOf(pending(), null as unknown as PathNode) as Atom);

  const whole = replace(parsed.expression, "string");
  return (pipe) => {
    evaluator = new Evaluator(parsed, options, pipe);
    return textOf(whole);
  };
}
