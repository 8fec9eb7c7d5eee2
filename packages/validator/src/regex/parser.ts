import { type CharacterClass, escapeClass, not, propertyClass, range } from "./classes";

/** A regular expression as a tree. */
export type Expression =
  | { readonly kind: "class"; readonly has: CharacterClass }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Expression[] }
  | { readonly kind: "repeat"; readonly body: Expression; readonly min: number; readonly max: number };

/** Thrown for a pattern that is invalid or too large. */
export class PatternError extends Error {}

const DEEPEST = 200;
const CONTROLS: Record<string, number | undefined> = { n: 0x0a, r: 0x0d, t: 0x09 };
const COUNT = /\{(\d+)(,(\d*))?\}/y;

/** Reads the regular expressions of XML Schema, appendix F. */
class PatternParser {
  private pos = 0;

  constructor(private readonly text: string) {}

  parse(): Expression {
    const expression = this.choice(0);
    if (this.pos < this.text.length) this.fail("this ) has no (");
    return expression;
  }

  private fail(reason: string): never {
    throw new PatternError(`at character ${this.pos + 1}, ${reason}`);
  }

  private sees(text: string): boolean {
    return this.text.startsWith(text, this.pos);
  }

  private eat(text: string): boolean {
    const found = this.sees(text);
    if (found) this.pos += text.length;
    return found;
  }

  private character(): number {
    const code = this.text.codePointAt(this.pos) ?? this.fail("the pattern ends too early");
    this.pos += code > 0xffff ? 2 : 1;
    return code;
  }

  /** [1] regExp. */
  private choice(depth: number): Expression {
    if (depth > DEEPEST) this.fail(`groups nest more than ${DEEPEST} deep`);
    const branches: Expression[] = [];
    do {
      const parts = [];
      while (this.pos < this.text.length && !this.sees("|") && !this.sees(")")) parts.push(this.piece(depth));
      branches.push({ kind: "sequence", parts });
    } while (this.eat("|"));
    return { kind: "choice", parts: branches };
  }

  /** [3] piece. */
  private piece(depth: number): Expression {
    const body = this.atom(depth);
    if (this.eat("?")) return { kind: "repeat", body, min: 0, max: 1 };
    if (this.eat("*")) return { kind: "repeat", body, min: 0, max: Infinity };
    if (this.eat("+")) return { kind: "repeat", body, min: 1, max: Infinity };
    if (!this.sees("{")) return body;
    COUNT.lastIndex = this.pos;
    const [, first, comma = "", last] =
      COUNT.exec(this.text) ?? this.fail("expected a count such as {2} or {2,5}");
    const [min, max] = [Number(first), comma === "" ? Number(first) : last === "" ? Infinity : Number(last)];
    if (min > max) this.fail("the count's minimum is above its maximum");
    this.pos = COUNT.lastIndex;
    return { kind: "repeat", body, min, max };
  }

  /** [9] atom. */
  private atom(depth: number): Expression {
    if (this.eat("(")) {
      const group = this.choice(depth + 1);
      return this.eat(")") ? group : this.fail("a ( is never closed");
    }
    if (this.eat("[")) return { kind: "class", has: this.group(depth + 1) };
    if (this.eat(".")) return { kind: "class", has: (code) => code !== 0x0a && code !== 0x0d };
    const next = this.text[this.pos];
    if ("?*+{}]".includes(next)) {
      this.fail(`${next} has no meaning here; write \\${next} for the character`);
    }
    const item = this.eat("\\") ? this.escape() : this.character();
    return { kind: "class", has: typeof item === "number" ? range(item, item) : item };
  }

  /** [13] charGroup, after its `[`. */
  private group(depth: number): CharacterClass {
    if (depth > DEEPEST) this.fail(`classes nest more than ${DEEPEST} deep`);
    const isNegative = this.eat("^");
    const items: CharacterClass[] = [];
    do items.push(this.groupItem(items.length === 0));
    while (!this.sees("]") && !this.sees("-["));
    const without = this.eat("-[") ? this.group(depth + 1) : null;
    if (!this.eat("]")) this.fail("expected ] after the subtracted class");
    return (code) => items.some((has) => has(code)) !== isNegative && without?.(code) !== true;
  }

  private groupItem(isFirst: boolean): CharacterClass {
    if (this.sees("[") || this.sees("]")) {
      this.fail("a class may not be empty, and a bracket in it needs a \\");
    }
    if (this.eat("-")) {
      return isFirst || this.sees("]") || this.sees("-[")
        ? range(0x2d, 0x2d)
        : this.fail("a - that is not first or last in a class needs a \\");
    }
    const first = this.eat("\\") ? this.escape() : this.character();
    if (typeof first !== "number") return first;
    if (this.sees("-[") || this.sees("-]") || this.sees("--[") || !this.eat("-")) return range(first, first);
    if (this.sees("-")) this.fail("a - that ends a range needs a \\");
    const last = this.eat("\\") ? this.escape() : this.character();
    return typeof last === "number" && last >= first
      ? range(first, last)
      : this.fail("a range must end in a character that is not before its first");
  }

  /** What follows a backslash: one character, or a class. */
  private escape(): number | CharacterClass {
    const letter = String.fromCodePoint(this.character());
    if ("nrt\\|.?*+(){}-[]^".includes(letter)) return CONTROLS[letter] ?? letter.charCodeAt(0);
    const small = letter.toLowerCase();
    const set =
      small === "p" ? this.property() : (escapeClass(small) ?? this.fail(`XML Schema has no \\${letter}`));
    return letter === small ? set : not(set);
  }

  private property(): CharacterClass {
    const end = this.text.indexOf("}", this.pos);
    const set = this.sees("{") && end > 0 ? propertyClass(this.text.slice(this.pos + 1, end)) : null;
    if (set === null) this.fail("expected a category such as {Lu} or a block such as {IsGreek}");
    this.pos = end + 1;
    return set;
  }
}

/** Parses a pattern to a tree, or throws a PatternError. */
export const parsePattern = (text: string): Expression => new PatternParser(text).parse();
