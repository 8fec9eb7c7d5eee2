import type { NameTest, Step } from "../model";
import { isParent, type NodeName, type PathElement, type PathNode } from "../nodes";
import { boundUri, type PathOptions } from "../options";

/** Whether a name passes a test. A prefix that is not in the option `prefixes` is resolved at the element `place`. */
export function passes(test: NameTest, name: NodeName, place: PathElement, options: PathOptions): boolean {
  const { uri, localName } = name;
  if (test.prefix === null) {
    if ((test.localName ?? localName) !== localName || (test.uri ?? uri) !== uri) return false;
    return name.prefix === "" || test.plain !== true || options.exactNames !== true;
  }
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
