import type { NameTest, Step } from "../model";
import { isParent, type NodeName, type PathElement, type PathNode } from "../nodes";
import { boundUri, type PathOptions } from "../options";

/** Whether a name passes a test. A prefix that is not in the option `prefixes` is resolved at the element `place`. */
export function passes(test: NameTest, name: NodeName, place: PathElement, options: PathOptions): boolean {
  // A tree works out each part of a name only when it is read.
  if (test.prefix === null) {
    if (test.localName !== null && test.localName !== name.localName) return false;
    if (test.plain !== true) return test.uri === null || test.uri === name.uri;
    if (options.strictPaths === true) return name.uri === "";
    return options.exactNames !== true || name.prefix === "";
  }
  const { uri, localName } = name;
  // Without namespace processing, the prefix is part of the local name.
  if (uri === "") {
    return test.localName === null
      ? localName.startsWith(`${test.prefix}:`)
      : localName === `${test.prefix}:${test.localName}`;
  }
  if ((test.localName ?? localName) !== localName) return false;
  return uri === (boundUri(test.prefix, options) ?? place.resolve(test.prefix));
}

/** Whether a node is of the kind and name that a step asks for. */
export function passesStep({ type, test }: Step, node: PathNode, options: PathOptions): boolean {
  if (type !== node.kind) return type === "node" || (type === "parent" && isParent(node));
  return passes(test, node.name, isParent(node) ? node : node.parent, options);
}
