import { checkValue, declaredPrefix, setOwn } from "@xmlpipe/core";
import {
  boundUri,
  type NameTest,
  parseTreePath,
  pathError,
  type PathVariables,
  type Step,
  toText,
  VARIABLES,
} from "@xmlpipe/xpath";
import { runOf } from "../context";
import { ORIGIN } from "../nodes";
import { runQuery } from "../query/search";
import { View } from "../query/view";
import { XmlElement } from "../xml-element";
import { insert } from "./editing";

/** How to create an element that matches a step: its name, and its attributes with their values. */
type Recipe = [name: NameTest, attributes: [name: NameTest, value: string][]];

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

/**
 * The recipe for a step. Null if the step names no child element, as `*` does, or has a predicate that `ensure` cannot
 * make true, such as `[2]`.
 */
function recipeFor({ axis, type, test, predicates }: Step, variables: PathVariables): Recipe | null {
  const attributes: Recipe[1] = [];
  for (const predicate of predicates) {
    if (predicate.kind !== "compare" || predicate.operator !== "=") return null;
    const [left, right] = predicate.operands;
    const step =
      left.kind === "path" && left.from === "context" && left.steps.length === 1 ? left.steps[0] : null;
    const value =
      right.kind === "variable" ? variables[right.name] : right.kind === "constant" ? right.value : null;
    if (step?.type !== "attribute" || step.test.localName === null || step.test.uri || value === null) {
      return null;
    }
    // XPath does not treat a namespace declaration as an attribute, so the element would never be found again.
    if (declaredPrefix(qName(step.test.prefix, step.test)) !== null) return null;
    if (
      attributes.some(([name]) => name.localName === step.test.localName && name.prefix === step.test.prefix)
    ) {
      return null;
    }
    attributes.push([step.test, toText(value)]);
  }
  return axis === "child" && type === "element" && test.localName !== null ? [test, attributes] : null;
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
      "cannot be made: ensure takes names of children, with at most [@name='value']",
    );
  }
  let count = steps.length;
  let found = find(text);
  while (found === undefined) {
    count--;
    found = find([".", ...steps.slice(0, count).map((step) => step.text)].join("/"));
  }

  const view = View.of(found);
  const { prefix: ownPrefix, uri: ownUri } = view.name;
  const uriOf = ({ prefix, uri }: NameTest): string => uri ?? boundUri(prefix, options) ?? "";
  const made = recipes.slice(count).map(([test, attributes]) => {
    const uri = uriOf(test);
    // The file may use another prefix for this namespace than the path does.
    const added = new XmlElement(qName(uri !== "" && uri === ownUri ? ownPrefix : test.prefix, test));
    added.uri = uri;
    if (test.uri === "") added.attributes.xmlns = "";
    for (const [name, value] of attributes) {
      if (uriOf(name) !== "" && uriOf(name) !== view.resolve(name.prefix ?? "")) {
        added.attributes[`xmlns:${name.prefix ?? ""}`] = uriOf(name);
      }
      setOwn(added.attributes, qName(name.prefix, name), value);
    }
    return added;
  });
  for (const child of made) {
    insert(found, "append", [child]);
    found = child;
  }
  return found;
}
