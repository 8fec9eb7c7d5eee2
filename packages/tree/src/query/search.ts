import { checkValue, shorten } from "@xmlpipe/core";
import {
  type Atom,
  Evaluator,
  isInTag,
  isParent,
  NO_NAME,
  type ParsedPath,
  parseTreePath,
  passesStep,
  type PathNode,
  type PathOptions,
  type PathVariables,
  requireSelection,
  toText,
  VARIABLES,
  warnAboutPath,
  warnOfPositionZero,
} from "@xmlpipe/xpath";
import { runOf } from "../context";
import { ORIGIN } from "../nodes";
import { holderOf, indexInParent } from "../parents";
import { isShell } from "../shells";
import type { XmlElement, XmlNode } from "../xml-element";
import { checkPrefixes } from "./prefix-check";
import { View, viewOf } from "./view";

/** `find` returns the first node, `findAll` all nodes, and `evaluate` any value, with `/` as the top of the tree. */
type QueryMethod = "find" | "findAll" | "evaluate";

/** The document that an absolute path starts from. */
function rootFor(view: View, path: ParsedPath, method: QueryMethod, options: PathOptions): View {
  while (method === "evaluate" && view.parent !== null && !isShell(view.parent.element)) view = view.parent;
  if (view.parent?.kind !== "element") return view.parent ?? view;
  const { expression } = path;
  const sides =
    expression.kind === "path" && typeof expression.from === "object" ? expression.from : [expression];
  for (const side of sides) {
    const step = side.kind === "path" && side.from === "root" ? side.steps.at(0) : undefined;
    if (step?.axis !== "child" || passesStep(step, view, options)) continue;
    const reason = `cannot match: here, a path with / starts at <${shorten(view.element.name)}>; go up with .. or ancestor::`;
    warnAboutPath(runOf(view.context).pipe, path, reason);
  }
  return view.document();
}

function evaluateFrom(
  from: PathNode,
  path: ParsedPath,
  method: QueryMethod,
  variables?: PathVariables,
): Atom | PathNode[] {
  const run = runOf(viewOf(from).context);
  let { options } = run;
  if (variables !== undefined) {
    checkValue(variables, VARIABLES, "the variables");
    options = { ...options, variables: { ...options.variables, ...variables } };
  }
  warnOfPositionZero(run.pipe, path);
  let root = null;
  if (path.usesRoot) {
    // Start from a new view: results that earlier searches cached for the old views may be for another root.
    const view = View.of(viewOf(from).element);
    from = isParent(from) ? view : { ...from, parent: view };
    root = rootFor(view, path, method, options);
  }
  const { expression } = path;
  const evaluator = new Evaluator(path, options, run.pipe, root);
  if (path.prefixes.size > 0) checkPrefixes(viewOf(from).element, path, run);
  const first =
    method === "find" && expression.kind === "path" ? evaluator.first(expression, from) : undefined;
  if (first === null) return [];
  const value = first && first.kind !== "document" ? [first] : evaluator.valueOf(expression, from);
  if (typeof value !== "object") return value;
  return value.filter((node) => (isParent(node) ? evaluator.withContent(node) : node).kind !== "document");
}

/** What a field selects from a node: all of it in document order, or at least the first. A single value comes as text. */
export function search(from: PathNode, text: string, all: boolean): PathNode[] {
  const view = viewOf(from);
  const value = evaluateFrom(
    view === from ? (heldView(view.element, text) ?? from) : from,
    parseTreePath(text),
    all ? "findAll" : "find",
  );
  if (typeof value === "object") return value;
  return [{ kind: "text", parent: view, index: 0, name: NO_NAME, text: toText(value), complete: true }];
}

/** What `find`, `findAll` or `evaluate` gives for an element. */
export function runQuery(
  element: XmlElement,
  text: string,
  method: QueryMethod,
  variables?: PathVariables,
): Atom | XmlNode[] {
  const path = parseTreePath(text);
  if (method !== "evaluate") requireSelection(path, `${method}, unlike evaluate,`);
  const view = (variables === undefined ? heldView(element, text) : null) ?? View.of(element);
  const value = evaluateFrom(view, path, method, variables);
  if (typeof value !== "object") return value;
  return value.map((node) => {
    if (node.kind === "text" || isInTag(node)) return node.text;
    return isParent(node) ? viewOf(node).element : viewOf(node).element.children[node.index];
  });
}

/**
 * If ancestors are kept in memory for this path, returns a view of the element that shares the ancestors' views with
 * the other records, so that cached results are reused. Otherwise returns null.
 */
function heldView(element: XmlElement, path: string): View | null {
  const { held } = runOf(element[ORIGIN]?.context);
  if (held?.paths.has(path) !== true) return null;
  const indexes = [];
  let top = element;
  for (let above = holderOf(top); above !== null; above = holderOf(top)) {
    indexes.push(indexInParent(top));
    top = above;
  }
  if (held.top === undefined || viewOf(held.top).element !== top) held.top = View.of(top);
  const node = indexes.reduceRight<PathNode | null>(
    (above, index) => above && viewOf(above).childAt(index),
    held.top,
  );
  // The program may have changed the tree since.
  return node instanceof View && node.element === element ? node : null;
}
