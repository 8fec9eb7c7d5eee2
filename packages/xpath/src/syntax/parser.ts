import { ARITHMETIC, FUNCTIONS, NEGATION, parameterAt } from "../functions";
import {
  AXES,
  type Axis,
  type Comparison,
  type Expression,
  type Filter,
  type ParsedPath,
  type PathBranch,
  type Selection,
  type Step,
} from "../model";
import { PathReader } from "./reader";
import {
  along,
  ANY_NAME,
  anywhere,
  descends,
  isLast,
  isTagAxis,
  limitOf,
  NO_FILTER,
  selectionOf,
  stepOf,
  valueSteps,
} from "./steps";

/** The evaluator recurses for each bracket, step and operator, so their depth is limited. A bracket counts as ten. */
const MAX_DEPTH = 1030;

/** The binary operators, from the lowest precedence to the highest. */
const OPERATORS = [["or"], ["and"], ["=", "!="], ["<=", "<", ">=", ">"], ["+", "-"], ["*", "div", "mod"]];

const NODE_TYPES = new Map<string | null, Step["type"]>([
  ["node", "node"],
  ["text", "text"],
  ["comment", "comment"],
  ["processing-instruction", "instruction"],
]);

/** Reads an expression by the productions of XPath 1.0, whose numbers are in brackets. */
export class PathParser {
  private reader: PathReader;
  private readonly branches: PathBranch[] = [];
  private readonly variables = new Set<string>();
  private usesRoot = false;
  private countsFromZero = false;
  private needsLookahead = false;
  private awaitedNames: Set<string> | null = new Set();
  /** Whether the predicates being parsed use the position or `last()`; null outside any predicate. */
  private positionUses: Set<"position" | "last"> | null = null;
  private brackets = 0;
  /** The nesting depth at the current position, and the greatest depth in the current operand. */
  private depth = 0;
  private peakDepth = 0;

  constructor(
    text: string,
    /** In a stream, a relative path starts at any depth, and `.` is the root. */
    private readonly inStream: boolean,
  ) {
    this.reader = new PathReader(text);
  }

  /** After parsing a predicate: whether it calls `position()` or `last()` of its own node. */
  get asksForPosition(): boolean {
    return Boolean(this.positionUses?.size);
  }

  /** Parses the whole text. With `isPredicate`, the text is read as if it stood in `[...]` after a step. */
  parse(isPredicate = false): ParsedPath {
    const { reader, variables } = this;
    if (isPredicate) {
      this.positionUses = new Set();
      this.brackets = 1;
    }
    const expression = this.expression();
    if (reader.next < reader.text.length) reader.fail("expected /, |, an operator or the end of the path");
    const { usesRoot, countsFromZero, needsLookahead, awaitedNames } = this;
    const branches = expression.kind === "path" ? this.branches : [];
    const { text, prefixes } = reader;
    return {
      text,
      expression,
      branches,
      variables,
      prefixes,
      usesRoot,
      countsFromZero,
      needsLookahead,
      awaitedNames,
    };
  }

  private deepen(by: number): void {
    this.depth += by;
    this.peakDepth = Math.max(this.peakDepth, this.depth);
    if (this.peakDepth > MAX_DEPTH) this.reader.fail("the path is too long, or nests too deeply");
  }

  /** [14] Expr. */
  private expression(): Expression {
    const { depth } = this;
    this.deepen(10);
    this.brackets++;
    const expression = this.binary(0);
    this.brackets--;
    this.depth = depth;
    return expression;
  }

  /** [21] OrExpr, down to [26] MultiplicativeExpr. */
  private binary(level: number): Expression {
    if (level === OPERATORS.length) return this.unary();
    const { depth, peakDepth, reader } = this;
    this.peakDepth = depth;
    const eat = (sign: string): boolean => (/\w/.test(sign) ? reader.eatKeyword(sign) : reader.eat(sign));
    let left = this.binary(level + 1);
    let operands: Expression[] = [];
    for (let sign; (sign = OPERATORS[level].find(eat)) !== undefined;) {
      if (sign === "and" || sign === "or") {
        if (operands.length === 0) {
          operands = [left];
          left = { kind: sign, operands };
        }
        operands.push(this.binary(level + 1));
        continue;
      }
      // What has been parsed so far becomes the left operand, one level deeper.
      this.peakDepth++;
      this.deepen(1);
      operands = [left, this.binary(level + 1)];
      const callee = ARITHMETIC[sign];
      left = callee
        ? { kind: "call", callee, operands }
        : { kind: "compare", operator: sign as Comparison, operands };
    }
    this.depth = depth;
    this.peakDepth = Math.max(this.peakDepth, peakDepth);
    return left;
  }

  /** [27] UnaryExpr, and [18] UnionExpr. */
  private unary(): Expression {
    const { depth, reader } = this;
    if (reader.eat("-")) {
      this.deepen(1);
      return { kind: "call", callee: NEGATION, operands: [this.unary()] };
    }
    const sides: Expression[] = [];
    do {
      const at = reader.next;
      const side = this.path();
      sides.push(side);
      if (sides.length > 1 || reader.sees("|")) this.requirePath(side, "|", at);
      this.depth = depth;
      if (this.brackets > 1) continue;
      const selectsValues = valueSteps(side).length > 0;
      this.branches.push({ text: reader.since(at), names: reader.names.splice(0), selectsValues });
    } while (reader.eat("|"));
    return sides.length === 1 ? sides[0] : selectionOf(sides, []);
  }

  private requirePath({ kind }: Expression, callerName: string, at: number): void {
    if (kind !== "path") this.reader.fail(`${callerName} takes a path, and this is a single value`, at);
  }

  /** [19] PathExpr, and [1] LocationPath. */
  private path(): Expression {
    const { reader } = this;
    const at = reader.next;
    const primary = this.primary();
    if (primary !== null) {
      if (!reader.sees("[") && !reader.sees("/")) return primary;
      this.requirePath(primary, reader.text[reader.pos], at);
      const filter = reader.sees("[") ? this.filter() : null;
      return selectionOf([primary], this.steps([]), filter);
    }
    if (!reader.sees("/")) return this.relative(this.step());
    this.usesRoot = true;
    if (reader.sees("//")) return selectionOf("root", this.steps([]));
    reader.pos++;
    if (reader.seesStep()) return this.absolute(this.steps([this.step()]));
    // A result cannot contain the document node, so `/` on its own selects the root element.
    return selectionOf("root", this.brackets > 1 ? [] : [stepOf("child", "element")]);
  }

  /**
   * In a stream's predicate, `/name/@attribute` is rewritten to go up to the root's start tag. Ancestors' tags are
   * always kept, so nothing needs to be held.
   */
  private absolute(steps: Step[]): Selection {
    const root = steps.at(0);
    const next = steps.at(1);
    const isTag =
      root?.axis === "child" && root.type === "element" && next !== undefined && isTagAxis(next.axis);
    if (!this.inStream || this.positionUses === null || !isTag) return selectionOf("root", steps);
    const last = {
      predicates: [{ kind: "last" }],
      positionFreeCount: 0,
      limit: Infinity,
      takesLast: true,
      needsSize: true,
    } as const;
    const top = stepOf("ancestor-or-self", "element", ANY_NAME, last);
    return selectionOf("context", [top, along("self", root), ...steps.slice(1)]);
  }

  private relative(first: Step): Selection {
    if (!this.inStream || this.positionUses !== null) return selectionOf("context", this.steps([first]));
    const isRoot = first.axis === "self" && first.type === "node";
    const start = isRoot
      ? [stepOf("child", "element"), first]
      : descends(first.axis)
        ? [first]
        : anywhere(first);
    return selectionOf("root", this.steps(start));
  }

  /** [3] RelativeLocationPath: these steps, and those that follow. */
  private steps(steps: Step[]): Step[] {
    const { reader } = this;
    while (reader.eat("/")) {
      const isAnywhere = reader.text[reader.pos] === "/" && reader.eat("/");
      const step = this.step();
      if (isAnywhere && step.axis !== "child") this.noteLookaround(stepOf("descendant", "node"));
      steps.push(...(isAnywhere ? anywhere(step) : [step]));
    }
    return steps.filter(
      ({ axis, type, predicates }) => axis !== "self" || type !== "node" || predicates.length > 0,
    );
  }

  /** [4] Step, and [7] NodeTest. */
  private step(): Step {
    const { reader } = this;
    const at = reader.next;
    this.deepen(1);
    let axis: Axis | null = reader.eat("..") ? "parent" : reader.eat(".") ? "self" : null;
    let type: Step["type"] = "node";
    let test = ANY_NAME;
    if (axis === null) {
      axis = reader.eat("@") ? "attribute" : this.axis();
      const call = reader.nameBefore("(");
      if (call === null) {
        type = isTagAxis(axis) ? axis : "element";
        test =
          axis === "namespace" ? reader.readNameTest("") : reader.nameTest(axis === "attribute" ? "" : null);
      } else {
        type = NODE_TYPES.get(call) ?? reader.fail(`${call}() cannot be a step; write it around the path`);
        reader.eatKeyword(call, "(");
        if (type === "instruction") test = { ...test, localName: reader.string() };
        reader.expect(")");
      }
    }
    const filter = this.filter();
    return this.noteLookaround(stepOf(axis, type, test, filter, reader.since(at), at));
  }

  /** [5] AxisSpecifier. */
  private axis(): Axis {
    const { reader } = this;
    const name = reader.nameBefore("::");
    if (name === null) return "child";
    const axis = AXES.find((known) => known === name) ?? reader.fail(`the axis ${name}:: does not exist`);
    reader.eatKeyword(name, "::");
    return axis;
  }

  /** Updates `needsLookahead` and `awaitedNames` for a step in a predicate, and returns the step. */
  private noteLookaround(step: Step): Step {
    const { axis, type, test } = step;
    if (this.positionUses === null || isTagAxis(axis)) return step;
    this.needsLookahead = true;
    if (/^(self|parent|ancestor)/.test(axis)) return step;
    if (type === "element" && test.localName !== null) this.awaitedNames?.add(test.localName);
    else this.awaitedNames = null;
    return step;
  }

  /** Any number of [8] Predicate. */
  private filter(): Filter {
    const { reader, positionUses: outer } = this;
    const predicates: Expression[] = [];
    const positionUses = (this.positionUses = new Set());
    let positionFreeCount = 0;
    while (reader.eat("[")) {
      const predicate = this.expression();
      reader.expect("]");
      if (mayBeNumber(predicate)) positionUses.add("position");
      if (positionUses.size === 0) positionFreeCount++;
      this.countsFromZero ||= limitOf(predicate) === 0;
      predicates.push(predicate);
    }
    this.positionUses = outer;
    if (predicates.length === 0) return NO_FILTER;
    const positional = predicates.at(positionFreeCount);
    const limit = positional === undefined ? Infinity : limitOf(positional);
    const takesLast = positional !== undefined && isLast(positional);
    return { predicates, positionFreeCount, limit, takesLast, needsSize: positionUses.has("last") };
  }

  /** [15] PrimaryExpr, or null. */
  private primary(): Expression | null {
    const { reader } = this;
    const value = reader.string() ?? reader.number();
    if (value !== null) return { kind: "constant", value };
    if (reader.eat("$")) {
      const name = reader.requireName();
      this.variables.add(name);
      return { kind: "variable", name };
    }
    if (reader.eat("(")) {
      const inner = this.expression();
      reader.expect(")");
      return inner;
    }
    const name = reader.nameBefore("(");
    return name === null || NODE_TYPES.has(name) ? null : this.call(name);
  }

  /** [16] FunctionCall. */
  private call(name: string): Expression {
    const { reader } = this;
    const at = reader.pos;
    reader.eatKeyword(name, "(");
    if (name === "position" || name === "last") {
      reader.expect(")");
      this.positionUses?.add(name);
      return { kind: name };
    }
    if (!Object.hasOwn(FUNCTIONS, name)) reader.fail(`XPath 1.0 has no function ${name}()`, at);
    const callee = FUNCTIONS[name];
    const { minArguments, maxArguments, impliedArgument, result, parameters } = callee;
    const operands: Expression[] = [];
    while (operands.length === 0 ? !reader.sees(")") : reader.eat(",")) operands.push(this.expression());
    reader.expect(")");
    if (operands.length < minArguments || operands.length > maxArguments) {
      const range =
        minArguments === maxArguments
          ? `${maxArguments}`
          : maxArguments > 3
            ? `${minArguments} or more`
            : `${minArguments} or ${maxArguments}`;
      reader.fail(`${name}() takes ${range} argument${range === "1" ? "" : "s"}`, at);
    }
    operands.forEach((operand, i) => {
      if (["name", "nodes", "texts"].includes(parameterAt(callee, i))) {
        this.requirePath(operand, `${name}()`, at);
      }
    });
    if (impliedArgument !== undefined || operands.length < Math.min(maxArguments, 1)) {
      const { needsLookahead } = this;
      this.reader = new PathReader(impliedArgument ?? ".");
      operands.push(this.expression());
      this.reader = reader;
      if (parameters[0] === "name") this.needsLookahead = needsLookahead;
    }
    const call = { kind: "call", callee, operands } as const;
    return result === "nodes" ? selectionOf([call], []) : call;
  }
}

function mayBeNumber(expression: Expression): boolean {
  if (expression.kind === "constant") return typeof expression.value === "number";
  return expression.kind === "call" ? expression.callee.result === "number" : expression.kind === "variable";
}
