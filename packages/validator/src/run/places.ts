// Finds the declaration of an element from where it stands: under a type, or at the end of a path of names.
import { notAName, parseName } from "@xmlpipe/buffers";
import { nearestName, shorten, XmlError } from "@xmlpipe/core";
import type { Components } from "../compile/schema";
import { listOf } from "../report/wording";
import { ElementDeclaration, type Particle, type Term, type Type } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { Name } from "../schema/names";

/** A name that a user gave. With a null URI, it is in any namespace. */
export interface RootName {
  readonly uri: string | null;
  readonly localName: string;
}

/** Reads `name` or `{uri}name`, with or without a slash in front. */
export function rootName(text: string): RootName {
  const name = parseName(text.replace(/^\//, ""));
  if (name !== null && name.prefix === "") return name;
  throw new XmlError(
    "bad-option",
    name === null ? notAName(text) : `write the root ${shorten(text)} as name or {uri}name`,
  );
}

/** Splits a path at each slash that is not inside a `{uri}`. The path may start with a slash. */
const stepsOf = (path: string): string[] => path.replace(/^\//, "").split(/\/(?![^{]*\})/);

/** Whether a root is given as a path of several names. */
export const isRootPath = (root: string): boolean => stepsOf(root).length > 1;

/** The global elements or types of a schema. Those in the namespaces of the files that the user gave come first. */
export const givenFirst = <T>({ givenNamespaces }: Components, globals: ReadonlyMap<Name, T>): T[] =>
  [true, false].flatMap((isGiven) =>
    [...globals].flatMap(([{ uri }, each]) => (givenNamespaces.has(uri) === isGiven ? [each] : [])),
  );

/**
 * The global elements that are not abstract, in the namespaces of the files that the user gave. If those namespaces
 * have none, the ones of all namespaces.
 */
export function usualRoots({ elements, givenNamespaces }: Components): ElementDeclaration[] {
  const all = [...elements.values()].filter(({ isAbstract }) => !isAbstract);
  const given = all.filter(({ name }) => givenNamespaces.has(name.uri));
  return given.length > 0 ? given : all;
}

/** The element declarations and wildcards in a particle, in order. */
export const leavesOf = ({ term }: Particle): Term[] =>
  term.kind === "leaf" ? [term] : term.particles.flatMap(leavesOf);

const leavesIn = (type: Type): Term[] =>
  type.kind === "complex" && type.particle ? leavesOf(type.particle) : [];

const childrenByType = new WeakMap<Type, Map<Name, ElementDeclaration>>();

/** The elements that a type declares as children, with their substitutes. */
export function childrenOf(type: Type): ReadonlyMap<Name, ElementDeclaration> {
  let children = childrenByType.get(type);
  if (children !== undefined) return children;
  childrenByType.set(type, (children = new Map<Name, ElementDeclaration>()));
  for (const leaf of leavesIn(type)) {
    for (const child of leaf instanceof ElementDeclaration ? [leaf, ...leaf.substitutes.values()] : []) {
      if (!children.has(child.name)) children.set(child.name, child);
    }
  }
  return children;
}

/**
 * What a step of a path may name below a type, in three groups: the type's own children, the children of the types that
 * are derived from it, and the global elements that its wildcards match.
 */
function* stepsBelow(schema: Components, type: Type): Iterable<ElementDeclaration[]> {
  yield [...childrenOf(type).values()];
  const derived =
    type.base === null ? [] : [...schema.types.values()].filter((other) => isDerived(other, type));
  yield derived.flatMap((each) => [...childrenOf(each).values()]);
  const wildcards = leavesIn(type).filter((leaf) => !(leaf instanceof ElementDeclaration));
  yield givenFirst(schema, schema.elements).filter(({ name }) =>
    wildcards.some((each) => each.matches(name)),
  );
}

/** The shortest path from a usual root to an element with this local name. */
function pathTo(schema: Components, localName: string): string | undefined {
  const paths = new Map(usualRoots(schema).map(({ name, type }) => [type, name.localName]));
  for (const [type, path] of paths) {
    for (const child of childrenOf(type).values()) {
      if (child.name.localName === localName) return `${path}/${localName}`;
      if (!paths.has(child.type)) paths.set(child.type, `${path}/${child.name.localName}`);
    }
  }
  return undefined;
}

/** What to tell a user whose step names none of the `choices`. */
function hintForStep(schema: Components, localName: string, choices: readonly ElementDeclaration[]): string {
  const namesake = choices.find(({ name }) => name.localName === localName);
  if (namesake !== undefined) return `it has {${namesake.name.uri}}${localName}`;
  const path = pathTo(schema, localName);
  if (path !== undefined) return `name an inner element by its path, such as ${path}`;
  const names = new Set(choices.map(({ name }) => name.localName));
  const nearest = nearestName(localName, names);
  return nearest === undefined ? `it has ${listOf(names) || "none"}` : `the nearest name is ${nearest}`;
}

/** What has been looked up in one schema. */
interface Lookups {
  /** The global elements by local name, in the order of `givenFirst`. */
  readonly globals: ReadonlyMap<string, ElementDeclaration[]>;
  readonly paths: Map<string, ElementDeclaration>;
}

/** A program uses a few paths many times. The limit is for one that takes its paths from its input. */
const MOST_CACHED_PATHS = 10_000;
const lookupsBySchema = new WeakMap<Components, Lookups>();

function lookupsOf(schema: Components): Lookups {
  let lookups = lookupsBySchema.get(schema);
  if (lookups !== undefined) return lookups;
  const globals = new Map<string, ElementDeclaration[]>();
  for (const each of givenFirst(schema, schema.elements)) {
    globals.set(each.name.localName, [...(globals.get(each.name.localName) ?? []), each]);
  }
  lookupsBySchema.set(schema, (lookups = { globals, paths: new Map() }));
  return lookups;
}

function followStep(schema: Components, step: string, parent: ElementDeclaration | null): ElementDeclaration {
  const { uri, localName } = rootName(step);
  const groups =
    parent === null ? [lookupsOf(schema).globals.get(localName) ?? []] : stepsBelow(schema, parent.type);
  for (const group of groups) {
    const found = group.find(({ name }) => name.localName === localName && name.uri === (uri ?? name.uri));
    if (found === undefined) continue;
    if (group.every(({ name, type }) => name !== found.name || type === found.type)) return found;
    const cause = `the types that ${parent?.name.localName} may have declare ${localName} in different ways`;
    throw new XmlError(
      "bad-option",
      `${cause}; end the path before ${localName}, and name the type with xsi:type`,
    );
  }
  const choices = parent === null ? usualRoots(schema) : [...stepsBelow(schema, parent.type)].flat();
  const missing = parent === null ? `root ${shorten(step)}` : `${shorten(step)} in ${parent.name.localName}`;
  throw new XmlError(
    "bad-option",
    `the schema declares no ${missing}; ${hintForStep(schema, localName, choices)}`,
  );
}

/** The declaration for a global element's name, or for a path of names that starts with one. Throws if there is none. */
export function declarationAt(schema: Components, path: string): ElementDeclaration {
  const { paths } = lookupsOf(schema);
  const known = paths.get(path);
  if (known !== undefined) return known;
  const [first, ...others] = stepsOf(path);
  let declaration = followStep(schema, first, null);
  for (const step of others) declaration = followStep(schema, step, declaration);
  if (paths.size < MOST_CACHED_PATHS) paths.set(path, declaration);
  return declaration;
}
