import type { Condition, NameTest, Path, PathBranch, Step } from "./model";
import { PathReader } from "./reader";

/** Where a relative path starts. */
type Start = "anywhere" | "at the element";

const ANY_NAME: NameTest = { uri: null, localName: null, prefix: null };
const DEEPEST_CONDITION = 100;

class PathParser {
  private readonly reader: PathReader;
  private stepCount = 0;
  private readonly branches: PathBranch[] = [];
  private selectsValues = false;
  private readonly plainNames = new Set<string>();

  constructor(
    text: string,
    private readonly start: Start,
    /** Who wants elements only, for the message; null if values will do. */
    private readonly elementsFor: string | null,
  ) {
    this.reader = new PathReader(text);
  }

  parse(): Path {
    const { branches, reader } = this;
    const starts = [];
    do {
      const from = reader.pos;
      this.selectsValues = false;
      starts.push(this.alternative());
      const text = reader.text.slice(from, reader.pos).trim();
      branches.push({ text, names: reader.names.splice(0), selectsValues: this.selectsValues });
    } while (reader.eat("|"));
    if (!this.reader.atEnd()) this.reader.fail("expected /, | or the end of the path");
    return {
      starts,
      branches,
      stepCount: this.stepCount,
      selectsValues: branches.some((branch) => branch.selectsValues),
      plainNames: this.plainNames,
    };
  }

  private alternative(): Step {
    const { reader } = this;
    let first: Step;
    if (reader.eat("//")) first = this.step(true);
    else if (reader.eat("/")) first = this.step(false);
    else if (!reader.sees("..") && reader.eat(".")) first = this.make("element", false, ANY_NAME, []);
    else if (this.start === "anywhere") first = this.step(true);
    else {
      // In a record the element is the root, so a relative path is one that starts with /*/.
      first = this.make("element", false, ANY_NAME, []);
      first.next = this.step(false);
    }
    for (let last = first.next ?? first; reader.sees("/"); last = last.next) {
      if (last.kind !== "element") reader.fail("an attribute or text() must be the last step");
      const descendant = reader.eat("//");
      if (!descendant) reader.eat("/");
      last.next = this.step(descendant);
    }
    return first;
  }

  private step(descendant: boolean): Step {
    const { reader } = this;
    reader.atEnd();
    const start = reader.pos;
    const kind = reader.eat("@") ? "attribute" : reader.eatKeyword("text", "(") ? "text" : "element";
    if (kind === "element") {
      const test = reader.nameTest(null);
      if (test.plain === true && test.localName !== null) this.plainNames.add(test.localName);
      const predicates = [];
      while (reader.eat("[")) predicates.push(this.predicate());
      return this.make(kind, descendant, test, predicates);
    }
    if (this.elementsFor !== null) {
      reader.pos = start;
      reader.fail(`${this.elementsFor} needs elements, and this step selects a value`);
    }
    this.selectsValues = true;
    if (kind === "text") reader.expect(")");
    return this.make(kind, descendant, kind === "text" ? ANY_NAME : reader.nameTest(""), []);
  }

  private make(
    kind: Step["kind"],
    descendant: boolean,
    test: NameTest,
    predicates: Step["predicates"],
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

  private predicate(): number | Condition {
    const { reader } = this;
    const position = reader.number();
    if (position === 0) {
      reader.pos--;
      reader.fail("positions count from 1");
    }
    const predicate = position ?? this.condition(0);
    reader.expect("]");
    return predicate;
  }

  private condition(depth: number): Condition {
    if (depth > DEEPEST_CONDITION) this.reader.fail("the condition nests too deeply");
    return this.series("or", () => this.series("and", () => this.primary(depth)));
  }

  private series(kind: "and" | "or", operand: () => Condition): Condition {
    const operands = [operand()];
    while (this.reader.eatKeyword(kind)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private primary(depth: number): Condition {
    const { reader } = this;
    const negated = reader.eatKeyword("not", "(");
    if (negated || reader.eat("(")) {
      const operand = this.condition(depth + 1);
      reader.expect(")");
      return negated ? { kind: "not", operand } : operand;
    }
    const call = (["contains", "starts-with"] as const).find((name) => reader.eatKeyword(name, "("));
    if (!reader.eat("@")) {
      reader.fail(
        "expected @name: a predicate can test only a position or attributes, which are known at the start tag",
      );
    }
    const attribute = reader.nameTest("");
    if (call !== undefined) {
      reader.expect(",");
      const value = reader.string();
      reader.expect(")");
      return { kind: call, attribute, value };
    }
    const operator = (["=", "!="] as const).find((sign) => reader.eat(sign));
    return { kind: operator ?? "exists", attribute, value: operator === undefined ? "" : reader.string() };
  }
}

/** Parses a path, or throws an XmlError with the position in it. */
export function parsePath(text: string, start: Start = "anywhere"): Path {
  return new PathParser(text, start, null).parse();
}

/** Parses a stream's path that must select elements. `user` is the function that needs them. */
export function parseElementPath(text: string, user: string): Path {
  return new PathParser(text, "anywhere", user).parse();
}

/** The sides of a path's `|`, for a tool that explains paths. A faulty path is an XmlError with the position in it. */
export function describePath(path: string): readonly PathBranch[] {
  return parsePath(path, "at the element").branches;
}
