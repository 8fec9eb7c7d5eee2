// Writes the declaration of one object type, and leaves out what the type can inherit from its base.
import { comment, literal, property, union } from "./syntax";

/** A property of an object type. */
export interface Member {
  readonly key: string;
  readonly isOptional: boolean;
  /** The members of the union that is its type. */
  readonly alternatives: readonly string[];
  readonly documentation: string;
}

/** The source of a union of object types, and the keys that it has. */
export interface ChoiceSource {
  readonly source: string;
  readonly keys: readonly string[];
}

/** All that the values of a complex type have, including what it inherits. */
export interface ObjectType {
  readonly name: string;
  /** The properties that are in no choice, by key. */
  readonly members: ReadonlyMap<string, Member>;
  /** The type of the attributes that a wildcard matches, or null if there is no wildcard. */
  readonly otherAttributes: string | null;
  readonly choices: readonly ChoiceSource[];
}

/** How a type builds on its base. */
export interface Inheritance {
  readonly base: ObjectType;
  /** The base's keys that go into `Omit`: those that the type lacks, and those that it cannot override in TypeScript. */
  readonly omitted: ReadonlySet<string>;
}

/** A property with its doc comment and its line end. */
export function memberSource(
  { alternatives, documentation, isOptional, key }: Member,
  indent = "  ",
): string {
  const type = union(alternatives, indent);
  return `${comment(documentation, indent)}${indent}${property(key)}${isOptional ? "?" : ""}: ${type};\n`;
}

/** A union whose branches have these members. In each branch, the other keys are `never`. */
export function choiceSource(
  keys: readonly string[],
  branches: readonly (readonly Member[])[],
): ChoiceSource {
  const indent = " ".repeat(6);
  const branchSource = (members: readonly Member[]): string => {
    const others = keys.filter((key) => members.every((member) => member.key !== key));
    const nevers = others.map((key) => `${property(key)}?: never;`).join(" ");
    const lines = members.map((member) => memberSource(member, indent)).join("");
    return `  | {\n${lines}${nevers && `${indent}${nevers}\n`}    }\n`;
  };
  return { keys, source: `(\n${branches.map(branchSource).join("")})` };
}

const hasSameType = (a: Member, b: Member): boolean =>
  a.isOptional === b.isOptional &&
  a.alternatives.length === b.alternatives.length &&
  a.alternatives.every((each, i) => each === b.alternatives[i]);

/** Whether an interface may override its base's member with its own. */
const narrows = (own: Member, inherited: Member): boolean =>
  (inherited.isOptional || !own.isOptional) &&
  own.alternatives.every(
    (each) =>
      inherited.alternatives.includes(each) ||
      (/^".*"$/.test(each) && inherited.alternatives.includes("string")),
  );

/** How a type can extend its base. Returns null if it cannot, or would have to omit more than it inherits. */
export function findInheritance(type: ObjectType, base: ObjectType): Inheritance | null {
  if (base.otherAttributes !== null && base.otherAttributes !== type.otherAttributes) return null;
  // A type with a choice is an intersection and no interface, so it cannot override a member.
  const fits = type.choices.length === 0 ? narrows : hasSameType;
  const omitted = new Set<string>();
  for (const [key, inherited] of base.members) {
    const own = type.members.get(key);
    if (own === undefined || !fits(own, inherited)) omitted.add(key);
  }
  const keepsChoices = base.choices.every(({ source }, i) => type.choices.at(i)?.source === source);
  if (omitted.size === 0 && keepsChoices) return { base, omitted };
  const inheritedCount = base.members.size - omitted.size;
  // Omit merges the branches of a union, and merges a key such as `@{uri}name` into the index signature.
  for (const { keys } of base.choices) for (const key of keys) omitted.add(key);
  return omitted.size < inheritedCount && base.otherAttributes !== "unknown" ? { base, omitted } : null;
}

/** The declaration of a type. `omit` is the name by which TypeScript's `Omit` can be reached. */
export function objectSource(type: ObjectType, inheritance: Inheritance | null, omit: string): string {
  const { base = null, omitted = new Set<string>() } = inheritance ?? {};
  const isInterface = type.choices.length === 0;
  let body = "";
  for (const [key, own] of type.members) {
    const inherited = omitted.has(key) ? undefined : base?.members.get(key);
    const isSame = inherited !== undefined && hasSameType(own, inherited);
    if (!isSame || (isInterface && own.documentation !== inherited.documentation)) body += memberSource(own);
  }
  if (type.otherAttributes !== (base?.otherAttributes ?? null)) {
    body += `  /** Other attributes, as \`@{uri}name\`. */\n  [attribute: \`@{\${string}\`]: ${type.otherAttributes};\n`;
  }
  const parent =
    base &&
    (omitted.size === 0 ? base.name : `${omit}<${base.name}, ${[...omitted].map(literal).join(" | ")}>`);
  if (isInterface) {
    return `interface ${type.name}${parent === null ? "" : ` extends ${parent}`} {${body && `\n${body}`}}`;
  }
  const choices = type.choices
    .slice(omitted.size === 0 ? base?.choices.length : 0)
    .map(({ source }) => source);
  return `type ${type.name} = ${[parent, body && `{\n${body}}`, ...choices].filter(Boolean).join(" & ")};`;
}
