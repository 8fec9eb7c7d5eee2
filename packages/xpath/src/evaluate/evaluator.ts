// The one implementation of expressions, for trees and for streams. A stream asks about elements that are not complete
// yet, so a result may be undefined, which means "not known yet". A known result never changes later.
import { shorten } from "@xmlpipe/core";
import type { PipelineConfiguration } from "@xmlpipe/receiver";
import { checkPath, pathError, warnOfNumberAsText } from "../errors";
import { FUNCTIONS, parameterAt } from "../functions";
import { cachedPerList } from "../list-cache";
import type { Atom, Comparison, Expression, Parameter, ParsedPath, Selection } from "../model";
import { isParent, NO_NAME, type PathElement, type PathNode, qNameOf } from "../nodes";
import type { PathOptions } from "../options";
import { compare, hasTooManyDigits, isNumeric, isWord, numberRuleOf, type ToNumber, toText } from "../values";
import { countOnLinearAxis, remember } from "./axes";
import { More, NodeSet } from "./node-set";
import { sharedAncestor } from "./reach";
import { partOfSharedList } from "./shared-lists";
import { type PredicateEvaluator, Walk, Want } from "./walk";

type Value = Atom | NodeSet | undefined;

/** XPath's context: a node, and its position among the nodes that a predicate is tested on. */
interface Focus {
  readonly node: PathNode;
  readonly position: number;
  readonly size: number | undefined;
}

const focusOn = (node: PathNode): Focus => ({ node, position: 1, size: 1 });

/** Evaluates the parts of one path. */
export class Evaluator implements PredicateEvaluator {
  /** How many nodes the evaluator has looked at, for a caller that must keep its retries linear. */
  work = 0;
  /** A number that arithmetic could not hold exactly, as text. The caller resets this to null after reading it. */
  inexact: string | null = null;
  readonly numberOf: ToNumber;

  constructor(
    private readonly path: ParsedPath,
    readonly options: PathOptions,
    /** The run that gets the warnings; null if it has not begun. */
    private readonly pipe: PipelineConfiguration | null,
    /** Where an absolute path starts, if that is not the top of the tree. */
    private readonly root: PathElement | null = null,
  ) {
    checkPath(path, options);
    this.numberOf = numberRuleOf(options);
  }

  /** Evaluates an expression on a complete node. Nodes are returned in document order. */
  valueOf(expression: Expression, node: PathNode): Atom | PathNode[] {
    const value = this.evaluate(expression, focusOn(node), Want.All);
    return typeof value === "object" ? value.inOrder() : (value as Atom);
  }

  /** The first match in a complete tree. */
  first(selection: Selection, node: PathNode): PathNode | null {
    return this.select(selection, focusOn(node), Want.First).first() ?? null;
  }

  /** Whether a predicate holds for the node at `position` of `size`. */
  holds(predicate: Expression, node: PathNode, position: number, size?: number): boolean | undefined {
    const value =
      predicate.kind === "constant"
        ? predicate.value
        : this.evaluate(predicate, { node, position, size }, Want.Any);
    return typeof value === "number" ? value === position : truthOf(value);
  }

  /** Returns the element, or throws if its content was not kept. */
  withContent(element: PathElement): PathElement {
    if (!element.lacksContent) return element;
    const name = shorten(qNameOf(element.name));
    const reason = `needs the content of <${name}>, but only the name and attributes of an ancestor are kept`;
    throw pathError(
      "bad-path",
      this.path,
      `${reason}; select ${name} as the record instead, or name the elements that you need in the option context of records`,
    );
  }

  private evaluate(expression: Expression, focus: Focus, want: Want): Value {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "variable":
        return this.options.variables?.[expression.name];
      case "position":
        return focus.position;
      case "last":
        return focus.size;
      case "path":
        return this.select(expression, focus, want);
      case "compare":
        return this.compare(expression.operator, expression.operands[0], expression.operands[1], focus);
      case "call":
        return this.call(expression, focus) as Atom | undefined;
      default: {
        const decisive = expression.kind === "or";
        let result: boolean | undefined = !decisive;
        for (const operand of expression.operands) {
          const truth = truthOf(this.evaluate(operand, focus, Want.Any));
          if (truth === decisive) return decisive;
          if (truth === undefined) result = undefined;
        }
        return result;
      }
    }
  }

  private call(
    { callee, operands }: Expression & { kind: "call" },
    focus: Focus,
  ): Atom | PathNode[] | undefined {
    const path = operands[0] as Selection;
    if (callee === FUNCTIONS.count && path.isLinear && path.lastTurn === path.steps.length - 1) {
      return countOnLinearAxis(
        new Walk(this, new NodeSet(path, null, this.options), Want.All),
        path.steps,
        focus.node,
      );
    }
    if (callee === FUNCTIONS.count && path.from === "root" && path.unorderedFrom === path.steps.length) {
      const { count, more } = this.select(path, focus, Want.Count);
      return more === More.Nothing ? count : undefined;
    }
    const values = operands.map((operand, i) => this.argument(operand, parameterAt(callee, i), focus));
    if (values.includes(undefined)) return undefined;
    const result = callee.run(values as never, this.numberOf);
    if (callee === FUNCTIONS.sum) this.inexact ??= firstInexact(values[0] as string[]);
    if (typeof result === "number" && Math.abs(result) > Number.MAX_SAFE_INTEGER) {
      this.inexact ??= toText(result);
    }
    return result;
  }

  private argument(operand: Expression, parameter: Parameter, focus: Focus): unknown {
    if (parameter === "boolean") return truthOf(this.evaluate(operand, focus, Want.Any));
    const takesAll = parameter === "nodes" || parameter === "texts" || parameter === "words";
    let value = this.evaluate(operand, focus, takesAll ? Want.All : Want.First);
    if (typeof value === "object") {
      if (takesAll) {
        if (value.more !== More.Nothing) return undefined;
        const nodes = value.inOrder();
        if (parameter === "nodes") return nodes;
        return this.textsOf(value).length === nodes.length ? value.texts : undefined;
      }
      const first = value.first();
      if (parameter === "name") return first === null ? NO_NAME : first?.name;
      value = first === null ? "" : first && this.textOf(first);
    }
    if (value === undefined) return undefined;
    if (parameter === "number" && typeof value === "string" && hasTooManyDigits(value)) this.inexact = value;
    return parameter === "number" ? this.numberOf(value) : takesAll ? [toText(value)] : toText(value);
  }

  private textOf(node: PathNode): string | undefined {
    return (isParent(node) ? this.withContent(node) : node).complete ? node.text : undefined;
  }

  private textsOf(set: NodeSet): string[] {
    if (set.texts?.length === set.nodes.length) return set.texts;
    const texts = set.nodes.map((node) => this.textOf(node));
    return (set.texts = texts.includes(undefined)
      ? texts.filter((text) => text !== undefined)
      : (texts as string[]));
  }

  private operand(expression: Expression, focus: Focus): Value {
    const part =
      expression.kind === "path" && expression.isLinear
        ? partOfSharedList(this, expression, focus.node)
        : undefined;
    return part ?? this.evaluate(expression, focus, Want.All);
  }

  /** A comparison with a node set is true if it is true for any node in the set. */
  private compare(
    operator: Comparison,
    one: Expression,
    other: Expression,
    focus: Focus,
  ): boolean | undefined {
    let left = this.operand(one, focus);
    let right = this.operand(other, focus);
    if (typeof left === "boolean" && typeof right === "object") right = truthOf(right);
    if (typeof right === "boolean" && typeof left === "object") left = truthOf(left);
    if (left === undefined || right === undefined) return undefined;
    const isOrdering = operator !== "=" && operator !== "!=";
    const asText =
      isOrdering && this.options.strictPaths !== true && (isWord(one, left) || isWord(other, right));
    const leftCount = typeof left === "object" ? this.textsOf(left).length : 1;
    const rightCount = typeof right === "object" ? this.textsOf(right).length : 1;
    const isSwapped = leftCount > rightCount;
    const set = isSwapped ? left : right;
    const few = isSwapped ? right : left;
    for (const value of typeof few === "object" ? few.textsInLimit : [few]) {
      for (const candidate of typeof set === "object" ? set.candidatesFor(operator, value, asText) : [set]) {
        this.work++;
        if (asText) this.checkTextComparison(value, candidate);
        if (
          isSwapped
            ? compare(operator, candidate, value, asText, this.numberOf)
            : compare(operator, value, candidate, asText, this.numberOf)
        ) {
          return true;
        }
      }
    }
    return hasAllTexts(left) && hasAllTexts(right) ? false : undefined;
  }

  /** Warns if one of two values that are compared as text is a number. */
  private checkTextComparison(one: Atom, other: Atom): void {
    if (this.pipe === null || !(isNumeric(one) || isNumeric(other))) return;
    const [number, word] = isNumeric(one) ? [one, other] : [other, one];
    warnOfNumberAsText(this.pipe, this.path, toText(number), toText(word));
  }

  /**
   * Evaluates a path. If the path first goes to the root or to a complete ancestor, the result is cached on that node,
   * for all the context nodes below it.
   */
  private select(selection: Selection, focus: Focus, want: Want): NodeSet {
    const { from, leavesSubtree, isAbsolute } = selection;
    if (!isAbsolute && (!leavesSubtree || from !== "context")) {
      return this.search(selection, focus.node, focus, want);
    }
    const start = isAbsolute ? this.rootOf(focus.node) : focus.node;
    const above = isAbsolute ? start : sharedAncestor(selection.steps, start);
    if (above?.complete !== true) return this.search(selection, start, focus, want);
    const answers = (above.answers?.get(selection) ?? []) as (NodeSet | undefined)[];
    remember(above, selection, answers);
    const known = answers[want];
    return known?.more === More.Nothing
      ? known
      : (answers[want] = this.search(selection, start, focus, want));
  }

  private rootOf(node: PathNode): PathNode {
    while (this.root === null && node.parent !== null) node = node.parent;
    return this.root ?? node;
  }

  private search(selection: Selection, start: PathNode, focus: Focus, want: Want): NodeSet {
    const { from, filter, steps, leavesSubtree, unorderedFrom } = selection;
    const result = new NodeSet(selection, leavesSubtree ? null : start, this.options);
    const walk = new Walk(this, result, want);
    if (typeof from === "string") walk.follow(0, start);
    else {
      const isUnion = filter === null && steps.length === 0;
      const takesFirst = filter?.limit === 1 && filter.positionFreeCount === 0 && !filter.needsSize;
      const wanted = isUnion ? want : takesFirst ? Want.First : Want.All;
      for (const source of from) this.gather(source, focus, wanted, result);
      result.ordered &&= from.length === 1;
      if (isUnion) return result;
      let nodes = result.inOrder();
      const { more } = result;
      result.nodes = [];
      if (more !== More.Nothing) result.expect(More.Anywhere);
      if (filter !== null) {
        nodes = more === More.Anywhere ? [] : walk.filter(filter, 0, nodes, more === More.Nothing);
      }
      for (const node of nodes) if (walk.follow(0, node) && want === Want.Any) break;
    }
    result.ordered = unorderedFrom === steps.length || (selection.isOrderedIfFlat && !walk.hasNested);
    return result;
  }

  /** Adds the nodes of a path, or of `id()`. */
  private gather(source: Expression, focus: Focus, want: Want, result: NodeSet): void {
    const found =
      source.kind === "call" ? this.call(source, focus) : this.select(source as Selection, focus, want);
    const isSet = found instanceof NodeSet;
    result.nodes = result.nodes.concat(isSet ? found.nodes : ((found ?? []) as PathNode[]));
    result.ordered &&= isSet && found.ordered;
    result.expect(isSet ? found.more : found === undefined ? More.Anywhere : More.Nothing);
  }
}

/** The first of these texts that has more digits than a number holds, or null. */
const firstInexact = /* @__PURE__ */ cachedPerList(
  (texts: readonly string[]) => texts.find(hasTooManyDigits) ?? null,
);

function truthOf(value: Value): boolean | undefined {
  if (typeof value !== "object") return value === undefined ? undefined : Boolean(value);
  return Math.min(value.nodes.length, value.limit) > 0 || (value.more === More.Nothing ? false : undefined);
}

/** Whether a value is final: no more nodes can be added, and the text of each is known. */
const hasAllTexts = (value: Atom | NodeSet): boolean =>
  typeof value !== "object" || (value.more === More.Nothing && value.texts?.length === value.nodes.length);
