import type { Condition, NameTest, Subject } from "./model";

/** The URI of a prefix at the current element; empty if it has none. */
export type Resolve = (prefix: string) => string;

/** Whether a name passes a test. */
export function passes(test: NameTest, uri: string, localName: string, resolve: Resolve): boolean {
  if (test.prefix === null) return (test.localName ?? localName) === localName && (test.uri ?? uri) === uri;
  // Without namespace processing, the prefix is part of the local name.
  if (uri === "") {
    return test.localName === null
      ? localName.startsWith(`${test.prefix}:`)
      : localName === `${test.prefix}:${test.localName}`;
  }
  return (test.localName ?? localName) === localName && resolve(test.prefix) === uri;
}

/** Whether the attribute at an index passes a test. */
export function attributePasses(
  test: NameTest,
  { attributes }: Subject,
  index: number,
  resolve: Resolve,
): boolean {
  const localName = attributes.getLocalName(index);
  return localName !== null && passes(test, attributes.getURI(index) ?? "", localName, resolve);
}

/** Whether an element meets a condition, by XPath 1.0's rules. */
export function holds(condition: Condition, subject: Subject, resolve: Resolve): boolean {
  if ("operand" in condition) return !holds(condition.operand, subject, resolve);
  if ("operands" in condition) {
    const test = (operand: Condition): boolean => holds(operand, subject, resolve);
    return condition.kind === "and" ? condition.operands.every(test) : condition.operands.some(test);
  }
  const { kind, attribute, value } = condition;
  for (let i = 0; i < subject.attributes.length; i++) {
    if (!attributePasses(attribute, subject, i, resolve)) continue;
    const actual = subject.attributes.getValue(i) ?? "";
    // A function looks at the first attribute only, and a comparison at each.
    if (kind === "contains") return actual.includes(value);
    if (kind === "starts-with") return actual.startsWith(value);
    if (kind === "exists" || (actual === value) === (kind === "=")) return true;
  }
  return value === "" && (kind === "contains" || kind === "starts-with");
}
