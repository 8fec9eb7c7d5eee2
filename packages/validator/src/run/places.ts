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

/** Reads `name` or `{uri}name`. */
export function rootName(text: string): RootName {
  const name = parseName(text);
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

const leavesOf = ({ term }: Particle): Term[] =>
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

/** All that a step may name below a type: its children, those of derived types, and the globals that it lets in. */
function stepsBelow(schema: Components, type: Type): ElementDeclaration[] {
  const derived = [...schema.types.values()].filter((other) => other !== type && isDerived(other, type));
  const wildcards = leavesIn(type).filter((leaf) => !(leaf instanceof ElementDeclaration));
  return [
    ...[type, ...(type.base === null ? [] : derived)].flatMap((each) => [...childrenOf(each).values()]),
    ...givenFirst(schema, schema.elements).filter(({ name }) => wildcards.some((each) => each.matches(name))),
  ];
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

function failStep(schema: Components, step: string, parent: ElementDeclaration | null): never {
  const { localName } = rootName(step);
  const choices = parent === null ? usualRoots(schema) : stepsBelow(schema, parent.type);
  const names = new Set(choices.map(({ name }) => name.localName));
  const nearest = nearestName(localName, names);
  const path = nearest === localName ? undefined : pathTo(schema, localName);
  const namesake = choices.find(({ name }) => name.localName === localName)?.name;
  let hint = `it has ${listOf(names) || "none"}`;
  if (namesake !== undefined) hint = `it has {${namesake.uri}}${localName}`;
  else if (path !== undefined) hint = `name an inner element by its path, such as ${path}`;
  else if (nearest !== undefined) hint = `the nearest name is ${nearest}`;
  const missing = parent === null ? `root ${shorten(step)}` : `${shorten(step)} in ${parent.name.localName}`;
  throw new XmlError("bad-option", `the schema declares no ${missing}; ${hint}`);
}

function followPath(schema: Components, path: string): ElementDeclaration {
  let parent: ElementDeclaration | null = null;
  for (const step of stepsOf(path)) {
    const { uri, localName } = rootName(step);
    const choices: ElementDeclaration[] =
      parent === null ? givenFirst(schema, schema.elements) : stepsBelow(schema, parent.type);
    parent =
      choices.find(({ name }) => name.localName === localName && name.uri === (uri ?? name.uri)) ??
      failStep(schema, step, parent);
  }
  return parent as ElementDeclaration;
}

/** A program uses a few paths many times. The limit is for one that takes its paths from its input. */
const MOST_CACHED_PATHS = 1000;
const pathsBySchema = new WeakMap<Components, Map<string, ElementDeclaration>>();

/** The declaration for a global element's name, or for a path of names that starts with one. Throws if there is none. */
export function declarationAt(schema: Components, path: string): ElementDeclaration {
  let paths = pathsBySchema.get(schema);
  if (paths === undefined) pathsBySchema.set(schema, (paths = new Map<string, ElementDeclaration>()));
  const declaration = paths.get(path) ?? followPath(schema, path);
  if (paths.size < MOST_CACHED_PATHS) paths.set(path, declaration);
  return declaration;
}
