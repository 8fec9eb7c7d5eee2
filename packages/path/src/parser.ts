import type {
  Comparison,
  Expression,
  FunctionName,
  NameTest,
  Path,
  PathBranch,
  Selection,
  Step,
} from "./model";
import { goesUp } from "./reach";
import { PathReader } from "./reader";
import { unsupported } from "./unsupported";
import { isWord } from "./values";

const ANY_NAME: NameTest = { uri: null, localName: null, prefix: null };
const DEEPEST_EXPRESSION = 100;

/** The fewest and the most arguments of each function. */
const ARITIES: Record<FunctionName, [number, number]> = {
  contains: [2, 2],
  "starts-with": [2, 2],
  "ends-with": [2, 2],
  "normalize-space": [0, 1],
  "string-length": [0, 1],
  string: [0, 1],
  number: [0, 1],
  count: [1, 1],
  not: [1, 1],
  name: [0, 1],
  "local-name": [0, 1],
  last: [0, 0],
};
const ON_NODES: readonly string[] = ["count", "name", "local-name"];

const isFunction = (name: string): name is FunctionName => Object.hasOwn(ARITIES, name);

/** Reads a path by the productions of XPath 1.0, whose numbers are in brackets. */
class PathParser {
  private readonly reader: PathReader;
  private readonly branches: PathBranch[] = [];
  private stepCount = 0;
  private plainNames = new Set<string>();
  private looksAround = false;
  private usesRoot = false;
  private awaitedNames: Set<string> | null = new Set();
  /** How many predicates are open, and how many of those, brackets and calls. */
  private predicates = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly inStream: boolean,
    /** Who wants elements only, for the message; null if values will do. */
    private readonly elementsFor: string | null,
  ) {
    this.reader = new PathReader(text);
  }

  /** Whether the steps being read are those that follow the stream. */
  private get streams(): boolean {
    return this.inStream && this.predicates === 0;
  }

  parse(): Path {
    const { branches, plainNames, reader } = this;
    const starts = [];
    do {
      const from = reader.pos;
      const [first, last] = this.locationPath();
      const selectsValues = last.kind === "attribute" || last.kind === "text";
      starts.push(first);
      branches.push({
        text: reader.text.slice(from, reader.pos).trim(),
        names: reader.names.splice(0),
        selectsValues,
      });
    } while (reader.eat("|"));
    if (!reader.atEnd()) reader.fail("expected /, | or the end of the path");
    const { awaitedNames, looksAround, stepCount, usesRoot } = this;
    const selectsValues = branches.some((branch) => branch.selectsValues);
    return {
      kind: "path",
      text: reader.text,
      starts,
      plainNames,
      goesUp: starts.some(goesUp),
      branches,
      stepCount,
      usesRoot,
      selectsValues,
      looksAround,
      awaitedNames,
    };
  }

  /** [1] LocationPath, as its first and last steps. */
  private locationPath(): [first: Step, last: Step] {
    const { reader } = this;
    const isAbsolute = reader.sees("/");
    this.usesRoot ||= isAbsolute;
    if (isAbsolute && this.inStream && !this.streams) {
      reader.fail(
        "in a stream, a predicate's path cannot start at the root; write .//name, or ancestor::name/@attribute",
      );
    }
    if (/^\/\s*(\.|ancestor\s*::)/.test(reader.text.slice(reader.pos))) {
      reader.fail("expected a name", reader.pos + 1);
    }
    let first: Step;
    if (!this.streams) first = isAbsolute ? this.make("root", false) : this.step(false);
    else if (isAbsolute) first = this.step(this.slashes());
    else first = !reader.sees("..") && reader.eat(".") ? this.make("element", false) : this.step(true);
    let last = first;
    while (reader.sees("/")) {
      const isValue = last.kind === "attribute" || last.kind === "text";
      const at = reader.pos;
      const next = this.step(this.slashes());
      if (isValue && next.kind !== "parent" && next.kind !== "ancestor") {
        reader.fail("an attribute or text() must be the last step", at);
      }
      if (next.kind !== "self") last = last.next = next;
    }
    return [first, last];
  }

  /** Takes `/` or `//`, and says whether it was the second. */
  private slashes(): boolean {
    if (this.reader.eat("//")) return true;
    this.reader.expect("/");
    return false;
  }

  /** [4] Step. */
  private step(descendant: boolean): Step {
    const { reader } = this;
    reader.atEnd();
    const at = reader.pos;
    const kind = this.axis();
    const isValue = kind === "attribute" || kind === "text";
    if (this.streams && (kind === "parent" || kind === "ancestor")) {
      reader.fail(
        "a stream's path cannot go up; write a[b] for the parent of b, or ask each record for ../@name",
        at,
      );
    }
    if (descendant && !isValue && kind !== "element") {
      reader.fail("expected a name, @name or text() after //", at);
    }
    if (isValue && this.predicates === 0 && this.elementsFor !== null) {
      reader.fail(`${this.elementsFor} needs elements, and this step selects a value`, at);
    }
    const named = kind === "element" || kind === "ancestor" || kind === "attribute";
    const test = named ? reader.nameTest(kind === "attribute" ? "" : null) : ANY_NAME;
    this.note(kind, descendant, test);
    if (this.streams && isValue && reader.sees("[")) {
      reader.fail("in a stream, a predicate belongs on the element, as in a[@b='x']/@b");
    }
    const predicates = [];
    while ((named || isValue) && reader.eat("[")) predicates.push(this.predicate());
    return this.make(kind, descendant, test, predicates);
  }

  private axis(): Step["kind"] {
    const { reader } = this;
    if (reader.eat("..")) return "parent";
    if (reader.eat(".")) return "self";
    if (reader.eat("@")) return "attribute";
    if (reader.eatKeyword("ancestor", "::")) return "ancestor";
    if (reader.eatKeyword("text", "(")) {
      reader.expect(")");
      return "text";
    }
    const [axis, call] = [reader.nameBefore("::"), reader.nameBefore("(")];
    if (axis !== null) reader.fail(unsupported(`${axis}::`));
    if (call !== null) {
      reader.fail(
        isFunction(call) ? `the function ${call}() can stand only in a predicate` : unsupported(`${call}()`),
      );
    }
    if (reader.sees("$")) reader.fail(unsupported("a variable"));
    if (reader.sees("(")) reader.fail("expected a name; a path cannot stand in brackets");
    return "element";
  }

  /** Notes what a step needs of a stream. */
  private note(kind: Step["kind"], descendant: boolean, { localName, plain }: NameTest): void {
    if (plain === true && localName !== null) this.plainNames.add(localName);
    if (this.predicates === 0 || (kind === "attribute" && !descendant)) return;
    this.looksAround = true;
    if (kind === "element" && localName !== null) this.awaitedNames?.add(localName);
    else if (kind === "element" || kind === "text" || descendant) this.awaitedNames = null;
  }

  private make(
    kind: Step["kind"],
    descendant: boolean,
    test = ANY_NAME,
    predicates: Expression[] = [],
  ): Step {
    return {
      id: this.stepCount++,
      branch: this.branches.length,
      kind,
      descendant,
      test,
      predicates,
      next: null,
    };
  }

  /** [8] Predicate, after its bracket. */
  private predicate(): Expression {
    const { reader } = this;
    this.predicates++;
    const predicate = this.expression();
    this.predicates--;
    if (predicate.kind === "constant" && typeof predicate.value === "number" && predicate.value < 1) {
      reader.fail("positions count from 1", reader.text.slice(0, reader.pos).trimEnd().length - 1);
    }
    reader.expect("]");
    return predicate;
  }

  /** [21] OrExpr, down to [24] RelationalExpr. */
  private expression(): Expression {
    if (this.depth++ > DEEPEST_EXPRESSION) this.reader.fail("the condition nests too deeply");
    const relation = (): Expression => this.comparisons(["<=", "<", ">=", ">"], () => this.operand());
    const expression = this.series("or", () =>
      this.series("and", () => this.comparisons(["=", "!="], relation)),
    );
    this.depth--;
    return expression;
  }

  private series(kind: "and" | "or", operand: () => Expression): Expression {
    const operands = [operand()];
    while (this.reader.eatKeyword(kind)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private comparisons(operators: Comparison[], operand: () => Expression): Expression {
    let left = operand();
    for (let count = 0; ; count++) {
      const operator = operators.find((sign) => this.reader.eat(sign));
      if (operator === undefined) return left;
      if (count > 10) this.reader.fail("the condition nests too deeply");
      const right = operand();
      left = { kind: "compare", operator, left, right, asText: isWord(left) || isWord(right) };
    }
  }

  private operand(): Expression {
    const { reader } = this;
    const operand = this.primary();
    reader.atEnd();
    if (/^([-+*]|(div|mod)\b)/.test(reader.text.slice(reader.pos, reader.pos + 4))) {
      reader.fail(unsupported("arithmetic"));
    }
    return operand;
  }

  /** [15] PrimaryExpr, or [18] UnionExpr. */
  private primary(): Expression {
    const { reader } = this;
    const value = reader.seesQuote() ? reader.string() : reader.number();
    if (value !== null) return { kind: "constant", value };
    if (reader.eat("(")) {
      const inner = this.expression();
      reader.expect(")");
      if (reader.sees("/") || reader.sees("[")) {
        reader.fail(unsupported("a step or predicate after brackets"));
      }
      return inner;
    }
    const name = reader.nameBefore("(");
    return name !== null && isFunction(name) ? this.call(name) : this.selection();
  }

  private selection(): Selection {
    const outer = this.plainNames;
    const plainNames = (this.plainNames = new Set());
    const starts = [];
    do starts.push(this.locationPath()[0]);
    while (this.reader.eat("|"));
    this.plainNames = outer;
    return { kind: "path", starts, plainNames, goesUp: starts.some(goesUp) };
  }

  /** [16] FunctionCall. */
  private call(name: FunctionName): Expression {
    const { reader } = this;
    const at = reader.pos;
    if (name === "last" && this.inStream && this.predicates === 1) {
      reader.fail(
        "a stream cannot know the last before the parent ends; select the parent, and ask it for name[last()]",
      );
    }
    reader.eatKeyword(name, "(");
    const operands = [];
    if (!reader.sees(")")) {
      do operands.push(this.expression());
      while (reader.eat(","));
    }
    reader.expect(")");
    const [fewest, most] = ARITIES[name];
    if (operands.length < fewest || operands.length > most) {
      reader.fail(
        `${name}() takes ${fewest < most ? "at most " : ""}${most} argument${most === 1 ? "" : "s"}`,
        at,
      );
    }
    if (ON_NODES.includes(name) && operands.some(({ kind }) => kind !== "path")) {
      reader.fail(`${name}() takes a path`, at);
    }
    // Without its argument, a function means the current node.
    if (operands.length < most) {
      operands.push({
        kind: "path" as const,
        starts: [this.make("self", false)],
        plainNames: new Set<string>(),
        goesUp: false,
      });
      this.looksAround ||= !ON_NODES.includes(name);
    }
    return { kind: "call", name, operands };
  }
}

/** Parses a path for a stream, or throws an XmlError with the position in it. */
export function parsePath(text: string): Path {
  return new PathParser(text, true, null).parse();
}

/** Parses a stream's path that must select elements. `user` is the function that needs them. */
export function parseElementPath(text: string, user: string): Path {
  return new PathParser(text, true, user).parse();
}

/** Programs use the same few paths on every record. */
const parsed = new Map<string, Path>();

/** Parses a path that starts at an element in memory. */
export function parseTreePath(text: string): Path {
  let path = parsed.get(text);
  if (path === undefined) {
    if (parsed.size >= 256) parsed.clear();
    parsed.set(text, (path = new PathParser(text, false, null).parse()));
  }
  return path;
}

/** The sides of a path's `|`, for a tool that explains paths. A faulty path is an XmlError with the position in it. */
export function describePath(path: string): readonly PathBranch[] {
  return new PathParser(path, false, null).parse().branches;
}
