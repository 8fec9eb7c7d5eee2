import { checkValue, declaredPrefix, setOwn, splitName } from "@xmlpipe/core";
import {
  boundUri,
  type Expression,
  type NameTest,
  parseTreePath,
  pathError,
  type PathOptions,
  type PathVariables,
  type Step,
  toText,
  VARIABLES,
} from "@xmlpipe/xpath";
import { runOf } from "../context";
import { ORIGIN, PARENT } from "../nodes";
import { runQuery } from "../query/search";
import { View } from "../query/view";
import { XmlElement } from "../xml-element";
import { insert } from "./editing";

/** How to create an element that matches a step. */
interface Recipe {
  readonly name: NameTest;
  readonly attributes: [name: NameTest, value: string][];
  readonly children: [name: NameTest, text: string][];
  text: string | null;
}

const qName = (prefix: string | null, { localName }: NameTest): string =>
  `${prefix ? `${prefix}:` : ""}${localName ?? ""}`;

/**
 * Converts all variables but finite numbers to text, so that `ensure` finds the attributes that it writes. Otherwise
 * XPath would compare a boolean with whether the attribute exists, and NaN would equal nothing.
 */
const withTextValues = (variables: PathVariables): PathVariables =>
  Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [name, Number.isFinite(value) ? value : toText(value)]),
  );

const namesChild = ({ axis, type, test }: Step): boolean =>
  axis === "child" && type === "element" && test.localName !== null;

/** Whether a step names an attribute that can be set, and that a recipe does not have yet. */
function namesNewAttribute({ type, test }: Step, { attributes }: Recipe): boolean {
  if (type !== "attribute" || test.localName === null || test.uri) return false;
  // XPath does not treat a namespace declaration as an attribute, so the element would never be found again.
  if (declaredPrefix(qName(test.prefix, test)) !== null) return false;
  return !attributes.some(([name]) => name.localName === test.localName && name.prefix === test.prefix);
}

/** Adds what a predicate asks for to a recipe. Returns false if `ensure` cannot make it true, as with `[2]`. */
function addPredicate(recipe: Recipe, predicate: Expression, variables: PathVariables): boolean {
  if (predicate.kind !== "compare" || predicate.operator !== "=") return false;
  const [left, right] = predicate.operands;
  if (left.kind !== "path" || left.from !== "context" || left.steps.length > 1) return false;
  if (right.kind !== "variable" && right.kind !== "constant") return false;
  // The path `.` has no steps.
  const step = left.steps.at(0);
  const value = toText(right.kind === "variable" ? variables[right.name] : right.value);
  // An element's text includes that of its children, so it cannot be given both.
  if (step === undefined) {
    if (recipe.text !== null || recipe.children.length > 0) return false;
    recipe.text = value;
  } else if (step.predicates.length > 0) return false;
  else if (namesNewAttribute(step, recipe)) recipe.attributes.push([step.test, value]);
  else if (namesChild(step) && recipe.text === null) recipe.children.push([step.test, value]);
  else return false;
  return true;
}

/** The recipe for a step. Null if the step names no child element, as `*` does, or has a predicate that cannot be made true. */
function recipeFor(step: Step, variables: PathVariables): Recipe | null {
  const recipe: Recipe = { name: step.test, attributes: [], children: [], text: null };
  return namesChild(step) && step.predicates.every((each) => addPredicate(recipe, each, variables))
    ? recipe
    : null;
}

/** Whether a later step would add to a text that a step's predicate tests, so that the path could never match. */
function spoilsText({ text, children }: Recipe, index: number, recipes: readonly Recipe[]): boolean {
  const addsText = (from: number): boolean =>
    recipes.slice(from).some((later) => later.text || later.children.some(([, value]) => value !== ""));
  if (text !== null) return addsText(index + 1);
  const next = recipes.at(index + 1);
  // A step with other conditions does not match the child that the predicate makes, and so makes its own.
  if (next === undefined || next.attributes.length + next.children.length > 0) return false;
  const isMatched = ([name, value]: Recipe["children"][number]): boolean =>
    name.localName === next.name.localName && value === (next.text ?? value);
  return children.some(isMatched) && addsText(index + 2);
}

/** Makes an element for a place inside `parent`. */
function make(
  { name: test, attributes, children, text }: Recipe,
  parent: XmlElement,
  options: PathOptions,
  /** Whether an element between this one and `parent` has `xmlns=""`. */
  isDefaultUndeclared = false,
): XmlElement {
  const view = View.of(parent);
  const { prefix: ownPrefix, uri: ownUri } = view.name;
  const uriOf = ({ prefix, uri }: NameTest): string => uri ?? boundUri(prefix, options) ?? "";
  const uri = uriOf(test);
  // The file may use another prefix for this namespace than the path does.
  const added = new XmlElement(qName(uri !== "" && uri === ownUri ? ownPrefix : test.prefix, test));
  added.uri = uri;
  const isStrictName = test.plain === true && options.strictPaths === true;
  const undeclaresDefault = test.uri === "" || (isStrictName && view.resolve("") !== "");
  if (undeclaresDefault && !isDefaultUndeclared) added.attributes.xmlns = "";
  for (const [name, value] of attributes) {
    if (uriOf(name) !== "" && uriOf(name) !== view.resolve(name.prefix ?? "")) {
      added.attributes[`xmlns:${name.prefix ?? ""}`] = uriOf(name);
    }
    setOwn(added.attributes, qName(name.prefix, name), value);
  }
  if (text !== null) added.text = text;
  for (const [name, value] of children) {
    added.append(
      make({ name, attributes: [], children: [], text: value }, parent, options, undeclaresDefault),
    );
  }
  return added;
}

/** Adds an element after the last child with its name, or else at the end. */
function addToNamesakes(parent: XmlElement, added: XmlElement): void {
  const { children } = parent;
  const uri = added.uri || View.of(parent).resolve(splitName(added.name)[0]);
  for (let i = children.length - 1; i >= 0; i--) {
    const child = children[i];
    if (
      child instanceof XmlElement &&
      ((child.name === added.name && added.uri === "") ||
        (uri !== "" && child.uri === uri && child.localName === added.localName))
    ) {
      // A child that was put here by hand may lack its link.
      child[PARENT] = parent;
      return insert(child, "after", [added]);
    }
  }
  insert(parent, "append", [added]);
}

/** Returns the first match of a path of child steps, and creates it if there is none. */
export function ensure(element: XmlElement, text: string, given: PathVariables | undefined): XmlElement {
  const path = parseTreePath(text);
  const { expression } = path;
  const { options } = runOf(element[ORIGIN]?.context);
  if (given !== undefined) checkValue(given, VARIABLES, "the variables");
  const variables = withTextValues({ ...options.variables, ...given });
  const find = (part: string): XmlElement | undefined =>
    (runQuery(element, part, "find", variables) as XmlElement[]).at(0);
  const steps = expression.kind === "path" && expression.from === "context" ? expression.steps : null;
  const recipes = steps?.map((step) => recipeFor(step, variables));
  if (!steps || !recipes?.every((recipe) => recipe !== null)) {
    throw pathError(
      "bad-path",
      path,
      "cannot be made: ensure takes names of children, with no predicates but [@name='value'], [child='value'] and [.='value']",
    );
  }
  if (recipes.some(spoilsText) && find(text) === undefined) {
    throw pathError(
      "bad-path",
      path,
      "cannot be made: a later step would add to a text that an earlier predicate tests",
    );
  }
  let count = steps.length;
  let found = find(text);
  while (found === undefined) {
    count--;
    found = find([".", ...steps.slice(0, count).map((step) => step.text)].join("/"));
  }
  for (; count < steps.length; count++) {
    // The step before may have made this one, as in `a[b='1']/b`.
    let child = (runQuery(found, steps[count].text, "find", variables) as XmlElement[]).at(0);
    if (child === undefined) addToNamesakes(found, (child = make(recipes[count], found, options)));
    found = child;
  }
  return found;
}
