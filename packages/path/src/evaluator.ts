// The one implementation of predicates, for trees and for streams. A stream asks about an element that is not complete
// yet, so a result may be undefined: not known until more has come. What is known never changes later.
import { XmlError } from "@xmlpipe/errors";
import { shorten } from "@xmlpipe/lexical";
import { FirstMatch, type Steps } from "./first-match";
import type { Expression, NodeName, Path, PathElement, PathNode, Selection, Step } from "./model";
import { passes } from "./name-tests";
import type { PathOptions } from "./options";
import { inDocumentOrder } from "./order";
import { goesUp, sharedAncestor } from "./reach";
import { type Atom, compare, ON_STRINGS, toNumber, toText } from "./values";

/** What may yet be added to the nodes that were found. */
const enum More {
  Nothing,
  /** Nodes that come later in the document than all these. */
  AtEnd,
  Anywhere,
}

class NodeSet {
  nodes: PathNode[] = [];
  more = More.Nothing;

  expect(more: More): void {
    if (more > this.more) this.more = more;
  }
}

type Value = Atom | NodeSet | undefined;

const qNameOf = ({ prefix, localName }: NodeName): string =>
  prefix === "" ? localName : `${prefix}:${localName}`;

/** Evaluates the parts of one path. */
export class Evaluator implements Steps {
  /** How many nodes it has looked at, for a caller that must keep its retries linear. */
  work = 0;

  constructor(
    private readonly path: Path,
    readonly options: PathOptions,
    /** Where an absolute path starts; null in a stream, where none is allowed. */
    private readonly root: PathElement | null,
  ) {}

  /** What a path selects, in document order. */
  all(selection: Selection, from: PathNode): PathNode[] {
    return this.select(selection, from).nodes;
  }

  allFrom(step: Step, from: PathNode): PathNode[] {
    return this.follow(step, from, goesUp(step) || step.kind === "root" ? null : from, false).nodes;
  }

  /** The first match. One that is written without a prefix wins, so that RSS's `link` is not `atom:link`. */
  first(selection: Selection, from: PathNode): PathNode | null {
    return this.firstOf(this.select(selection, from, true), selection, from) ?? null;
  }

  /** Whether a predicate holds for the node at `position` of `size`. */
  holds(predicate: Expression, node: PathNode, position: number, size?: number): boolean | undefined {
    const value =
      predicate.kind === "path" ? this.select(predicate, node, true) : this.evaluate(predicate, node, size);
    return typeof value === "number" ? value === position : truthOf(value);
  }

  /** The element, if its content is at hand. */
  withContent(element: PathElement): PathElement {
    if (!element.hollow) return element;
    const name = shorten(qNameOf(element.name));
    const reason = `the path ${shorten(this.path.text)} needs the content of <${name}>, but of an ancestor only the name and attributes are kept`;
    throw new XmlError("bad-path", `${reason}; select ${name} instead, and go down from there`);
  }

  private evaluate(expression: Expression, node: PathNode, size: number | undefined): Value {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "path":
        return this.select(expression, node);
      case "compare":
        return this.compare(
          expression,
          this.evaluate(expression.left, node, size),
          this.evaluate(expression.right, node, size),
        );
      case "call":
        return this.call(expression.name, expression.operands, node, size);
      default: {
        const decisive = expression.kind === "or";
        let result: boolean | undefined = !decisive;
        for (const operand of expression.operands) {
          const truth = truthOf(this.evaluate(operand, node, size));
          if (truth === decisive) return decisive;
          if (truth === undefined) result = undefined;
        }
        return result;
      }
    }
  }

  private call(
    name: string,
    operands: readonly Expression[],
    node: PathNode,
    size: number | undefined,
  ): Value {
    if (name === "last") return size;
    const [first, second] = [operands[0], operands.at(1)];
    const value = this.evaluate(first, node, size);
    if (name === "not") return truthOf(value) === undefined ? undefined : !truthOf(value);
    if (name === "count") {
      return (value as NodeSet).more === More.Nothing ? (value as NodeSet).nodes.length : undefined;
    }
    if (name === "name" || name === "local-name") {
      const match = this.firstOf(value as NodeSet, first as Selection, node);
      if (match === null || match?.kind === "text") return "";
      const found = match?.kind === "element" ? match.name : match?.parent.attributeName(match.index);
      return found && (name === "name" ? qNameOf(found) : found.localName);
    }
    const atom = this.atomOf(value, first, node);
    const other = second === undefined ? "" : this.atomOf(this.evaluate(second, node, size), second, node);
    if (atom === undefined || other === undefined) return undefined;
    return ON_STRINGS[name]?.(toText(atom), toText(other)) ?? toNumber(atom);
  }

  private atomOf(value: Value, source: Expression, from: PathNode): Atom | undefined {
    if (typeof value !== "object") return value;
    const match = this.firstOf(value, source as Selection, from);
    return match === null ? "" : match && this.textOf(match);
  }

  private textOf(node: PathNode): string | undefined {
    if (node.kind === "element") return this.withContent(node).complete ? node.text : undefined;
    const mayGrow =
      node.kind === "text" && !node.parent.complete && node.index === node.parent.childCount - 1;
    return mayGrow ? undefined : node.text;
  }

  /** A comparison with nodes is true if it is so for any of them. */
  private compare(
    { operator, asText }: Extract<Expression, { kind: "compare" }>,
    left: Value,
    right: Value,
  ): boolean | undefined {
    const asTruths = typeof left === "boolean" || typeof right === "boolean";
    let known = true;
    const [lefts, rights] = [left, right].map((value): Atom[] => {
      const atoms =
        typeof value !== "object"
          ? [value]
          : asTruths
            ? [truthOf(value)]
            : value.nodes.map((node) => this.textOf(node));
      const found = atoms.filter((atom) => atom !== undefined);
      known &&=
        found.length === atoms.length &&
        (asTruths || typeof value !== "object" || value.more === More.Nothing);
      return found;
    });
    this.work += lefts.length * rights.length;
    if (lefts.some((a) => rights.some((b) => compare(operator, a, b, asText)))) return true;
    return (known as boolean) ? false : undefined;
  }

  private firstOf(
    { nodes, more }: NodeSet,
    selection: Selection,
    from: PathNode,
  ): PathNode | null | undefined {
    let best = null;
    let fewest = Infinity;
    for (let i = 0; i < nodes.length && fewest > 0; i++) {
      const prefixed = prefixedOnTheWay(nodes[i], selection, from);
      if (prefixed < fewest) [best, fewest] = [nodes[i], prefixed];
    }
    return more === More.Nothing || (more === More.AtEnd && fewest === 0) ? best : undefined;
  }

  /** With `firstOnly`, it may leave out what can be neither the first match nor a better one. */
  private select(selection: Selection, from: PathNode, firstOnly = false): NodeSet {
    const { starts, goesUp } = selection;
    const top = goesUp || (from !== this.root && starts.some(({ kind }) => kind === "root")) ? null : from;
    const result = this.branch(selection, starts[0], from, top, firstOnly);
    if (starts.length === 1) return result;
    for (const start of starts.slice(1)) {
      const { nodes, more } = this.branch(selection, start, from, top, firstOnly);
      result.nodes = result.nodes.concat(nodes);
      result.expect(more);
    }
    if (result.nodes.length > 1) result.nodes = inDocumentOrder(result.nodes, top);
    return result;
  }

  /** One side of a `|`. In a tree, siblings that ask the same of their ancestor get the answer that it has given. */
  private branch(
    selection: Selection,
    start: Step,
    from: PathNode,
    top: PathNode | null,
    firstOnly: boolean,
  ): NodeSet {
    if (this.root === null) return this.follow(start, from, top, firstOnly);
    const above = selection.goesUp && !this.path.usesRoot ? sharedAncestor(start, from) : null;
    const answer = above?.answers?.get(start) ?? {};
    if (above !== null) (above.answers ??= new Map()).set(start, answer);
    const result = new NodeSet();
    result.nodes = firstOnly
      ? (answer.first ??= this.best(selection, start, from, this.root))
      : (answer.all ??= this.follow(start, from, top, false).nodes);
    return result;
  }

  /** The first of the matches that no prefix puts behind another, or nothing. */
  private best(selection: Selection, start: Step, from: PathNode, root: PathElement): PathNode[] {
    const best: PathNode[] = [];
    let fewest = Infinity;
    new FirstMatch(this, root, (match) => {
      const prefixed = prefixedOnTheWay(match, selection, from);
      if (prefixed < fewest) [best[0], fewest] = [match, prefixed];
      return prefixed === 0;
    }).seek(start, from);
    return best;
  }

  private follow(start: Step, from: PathNode, top: PathNode | null, firstOnly: boolean): NodeSet {
    let current = new NodeSet();
    current.nodes = [from];
    /** Whether one node may lie within another, so that their children do not come in order. */
    let nested = false;
    for (let step: Step | null = start; step !== null; step = step.next) {
      if (step.kind === "self") continue;
      const next = new NodeSet();
      const climbs = step.kind === "parent" || step.kind === "ancestor";
      next.expect(climbs && current.more !== More.Nothing ? More.Anywhere : current.more);
      const isAbsolute = step.kind === "root";
      if (isAbsolute) this.fromRoot((step = step.next as Step), next);
      const nodes = !isAbsolute ? current.nodes : step.descendant ? [this.root as PathElement] : [];
      const isSweep = step.descendant && step.kind === "element" && step.predicates.length === 0;
      if (isSweep) this.sweep(step, nodes, next, firstOnly && step.next === null && nodes[0] === from);
      else {
        for (const node of step.descendant ? this.withDescendants(nodes) : nodes) {
          this.apply(step, node, next);
        }
      }
      nested ||= climbs || step.descendant;
      if (nested && !isSweep && next.nodes.length > 1) next.nodes = inDocumentOrder(next.nodes, top);
      current = next;
    }
    return current;
  }

  /** The first step of an absolute path, for which the root is an only child. */
  private fromRoot(step: Step, result: NodeSet): void {
    const root = this.root as PathElement;
    if (step.kind === "element" && passes(step.test, root.name, root, this.options)) {
      this.filter(step, [root], true, result);
    }
  }

  /** Adds the elements of a name at any depth within these nodes. It meets them in order, and each once. */
  private sweep({ test }: Step, nodes: readonly PathNode[], result: NodeSet, firstOnly: boolean): void {
    const swept = nodes.length > 1 ? new Set<PathNode>() : null;
    for (const node of nodes) {
      if (node.kind !== "element" || swept?.has(node) === true) continue;
      if (!this.withContent(node).complete) result.expect(More.AtEnd);
      const indexes = [0];
      for (let parent = node; indexes.length > 0; this.work++) {
        const index = indexes[indexes.length - 1]++;
        if (index >= parent.childCount) {
          indexes.pop();
          if (indexes.length > 0) parent = parent.parent as PathElement;
          continue;
        }
        const child = parent.childAt(index);
        if (typeof child === "string" || child === null) continue;
        // Once a prefix has been met, a later match may win.
        firstOnly &&= child.name.prefix === "";
        if (passes(test, child.name, child, this.options) && result.nodes.push(child) > 0 && firstOnly) {
          return;
        }
        swept?.add(child);
        indexes.push(0);
        parent = child;
      }
    }
  }

  /** These elements and all within them, each once. */
  private withDescendants(nodes: readonly PathNode[]): Set<PathNode> {
    const found = new Set(nodes);
    for (const node of found) {
      if (node.kind !== "element") continue;
      for (let i = 0, { childCount } = this.withContent(node); i < childCount; i++) {
        const child = node.childAt(i);
        if (typeof child === "object" && child !== null) found.add(child);
      }
      this.work += node.childCount;
    }
    return found;
  }

  /** Adds what one step selects from one node. */
  private apply(step: Step, node: PathNode, result: NodeSet): void {
    const { kind, test } = step;
    const found: PathNode[] = step.predicates.length === 0 ? result.nodes : [];
    let complete = true;
    if (kind === "parent" || kind === "ancestor") {
      for (let above = node.parent; above !== null; above = kind === "parent" ? null : above.parent) {
        if (passes(test, above.name, above, this.options)) found.push(above);
      }
    } else if (node.kind !== "element") return;
    else if (kind === "attribute") {
      for (let index = 0; index < node.attributeCount; index++) {
        if (!passes(test, node.attributeName(index), node, this.options)) continue;
        found.push({ kind, parent: node, index, text: node.attributeValue(index) });
      }
      if (step.descendant && !node.complete) result.expect(More.AtEnd);
    } else {
      this.addChildren(step, this.withContent(node), found);
      ({ complete } = node);
      if (!complete) result.expect(More.AtEnd);
    }
    if (found !== result.nodes) this.filter(step, found, complete, result);
  }

  private addChildren({ kind, test }: Step, parent: PathElement, found: PathNode[]): void {
    const { childCount } = parent;
    const wanted = test.prefix === null ? test.localName : null;
    if (kind === "text") parent.checkOwnText();
    for (let index = 0; index < childCount; index++) {
      if (wanted !== null && !parent.mayHaveName(index, wanted)) continue;
      const child = parent.childAt(index);
      if (typeof child === "string") {
        if (kind === "text") found.push({ kind, parent, index, text: child });
      } else if (child !== null && kind === "element" && passes(test, child.name, child, this.options)) {
        found.push(child);
      }
    }
    this.work += childCount;
  }

  /** Adds the nodes for which a step's predicates hold. `complete` says that no more will follow these. */
  private filter({ predicates }: Step, nodes: PathNode[], complete: boolean, result: NodeSet): void {
    for (const predicate of predicates) {
      const size = complete ? nodes.length : undefined;
      const kept = [];
      for (let i = 0; i < nodes.length; i++) {
        const verdict = this.holds(predicate, nodes[i], i + 1, size);
        if (verdict === true) kept.push(nodes[i]);
        if (verdict !== undefined) continue;
        // The positions of the later ones hang on this one.
        complete = false;
        result.expect(More.Anywhere);
        break;
      }
      nodes = kept;
    }
    for (const node of nodes) result.nodes.push(node);
  }
}

/** How many prefixed elements a plain name has led through. */
function prefixedOnTheWay(match: PathNode, selection: Selection, from: PathNode): number {
  const top = selection.goesUp ? null : from;
  let prefixed = 0;
  for (let node: PathNode | null = match; node !== null && node !== top; node = node.parent) {
    if (node.kind === "element" && node.name.prefix !== "" && selection.plainNames.has(node.name.localName)) {
      prefixed++;
    }
  }
  return prefixed;
}

function truthOf(value: Value): boolean | undefined {
  if (typeof value !== "object") return value === undefined ? undefined : Boolean(value);
  return value.nodes.length > 0 || (value.more === More.Nothing ? false : undefined);
}
