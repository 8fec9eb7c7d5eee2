// The namespaces of a tree's names. Users may rename, declare and move, so they are worked out when they are needed.
import { asText, declaredPrefix, resolveIn, splitName } from "@xmlpipe/core";
import { bindingsBeyond, type Context, rebased, runOf } from "./context";
import { ORIGIN, walk } from "./nodes";
import { linkedAncestors } from "./parents";
import type { XmlElement, XmlNode } from "./xml-element";

/**
 * The parts of the name of an element, or of its `attribute`. `context` resolves the prefix, unless the element's own
 * `uri` applies.
 */
export function expandName(
  element: XmlElement,
  attribute: string | null,
  context: Context | null,
): { prefix: string; uri: string; localName: string } {
  const origin = element[ORIGIN];
  const qName = attribute ?? element.name;
  if (origin?.plain === true) return { prefix: "", uri: "", localName: qName };
  const [prefix, localName] = splitName(qName);
  if (attribute !== null && prefix === "") return { prefix, uri: "", localName };
  const parsedContext = origin?.context ?? null;
  const isRebound =
    parsedContext !== null &&
    context?.replaces !== undefined &&
    element.uri === resolveIn(parsedContext, prefix);
  const usesOwnUri =
    attribute === null &&
    (parsedContext === null ? element.uri !== "" : prefix === origin?.prefix && !isRebound);
  return { prefix, uri: usesOwnUri ? element.uri : resolveIn(context, prefix), localName };
}

/**
 * The namespaces in scope inside an element, including those that a user declared on it. `outer` is in scope around it.
 */
export function contextInside(element: XmlElement, outer: Context | null): Context | null {
  const origin = element[ORIGIN];
  const inherited = origin?.context ? rebased(origin.context, outer) : outer;
  let declarations: Map<string, string> | null = null;
  for (const name in origin?.plain === true ? {} : element.attributes) {
    const prefix = declaredPrefix(name);
    const uri: unknown = element.attributes[name];
    if (prefix !== null && uri !== undefined) {
      (declarations ??= new Map()).set(prefix, asText(uri, `the value of ${name}`));
    }
  }
  if (declarations === null) return inherited;
  return { declarations, outer: inherited, run: runOf(inherited), replaces: origin?.context ?? undefined };
}

/** The namespaces in scope where an element stands, with those that have been set on its ancestors. */
export function contextAround(element: XmlElement): Context | null {
  return linkedAncestors(element, true).reduceRight<Context | null>(
    (outer, above) => contextInside(above, outer),
    null,
  );
}

/**
 * Sets the `uri` of each element that a user made, by resolving its prefix with `outer` in scope. If this throws, for
 * example because a child is not a node, no element is changed.
 */
export function resolveNamespaces(nodes: readonly XmlNode[], outer: Context | null): void {
  const contexts = [outer];
  const settled: [element: XmlElement, uri: string][] = [];
  walk(nodes, {
    enter(element) {
      const context = contextInside(element, contexts[contexts.length - 1]);
      if (!element[ORIGIN]?.context) settled.push([element, expandName(element, null, context).uri]);
      contexts.push(context);
      return true;
    },
    leave: () => contexts.pop(),
  });
  for (const [element, uri] of settled) element.uri = uri;
}

/** The namespaces in scope at an element once its tree is written. An undeclared prefix has an empty URI. */
export interface WrittenScope {
  readonly context: Context | null;
  readonly uris: ReadonlyMap<string, string>;
}

/**
 * The scope inside an element. It has more than the element's context: a moved element also gets the namespaces of its
 * new place, and an element that a user gave a `uri` declares it.
 */
export function writtenScopeInside(element: XmlElement, outer: WrittenScope): WrittenScope {
  const context = contextInside(element, outer.context);
  const { prefix, uri } = expandName(element, null, context);
  const addsNothing = (outer.uris.get(prefix) ?? "") === uri || (prefix !== "" && uri === "");
  if (context === outer.context && addsNothing) return outer;
  const uris = new Map([...outer.uris, ...bindingsBeyond(context, outer.context)]);
  return { context, uris: prefix !== "" && uri === "" ? uris : uris.set(prefix, uri) };
}
