import { packLocation, type Receiver } from "@xmlpipe/receiver";
import { declaredPrefix, errorAt, shorten } from "@xmlpipe/receiver/internal";
import { bindingsBeyond, type Context, runOf } from "./context";
import { attributesOf, expandName, ORIGIN, type TreeElement, type TreeNode, walk } from "./nodes";

/**
 * Sends nodes as events to an open receiver, in a place where `outer` is in scope. Names that a user changed may
 * need declarations that are not sent, so the receiver must repair namespaces.
 */
export function sendNodes(nodes: readonly TreeNode[], receiver: Receiver, outer: Context | null): void {
  const contexts = [outer];
  let locationId = 0;
  walk(nodes, {
    enter(element) {
      locationId = element.line > 0 ? packLocation(element.line, element.column) : locationId;
      contexts.push(sendStartTag(element, receiver, contexts[contexts.length - 1], locationId));
      return true;
    },
    leave() {
      contexts.pop();
      receiver.endElement();
    },
    leaf(node) {
      if (typeof node === "string") receiver.characters(node, locationId, 0);
      else if (node.kind === "comment") receiver.comment(node.text, locationId, 0);
      else if (node.kind === "instruction") {
        receiver.processingInstruction(node.target, node.data, locationId, 0);
      } else receiver.skippedEntity(node.name, locationId);
    },
  });
}

/** Returns the context inside the element. */
function sendStartTag(
  element: TreeElement,
  receiver: Receiver,
  outer: Context | null,
  locationId: number,
): Context | null {
  const pool = receiver.getPipelineConfiguration().getNamePool();
  const origin = element[ORIGIN];
  const added = new Map<string, string>();
  const attributes = attributesOf(element).filter(([name, value]) => {
    const prefix = origin?.plain === true ? null : declaredPrefix(name);
    if (prefix !== null) added.set(prefix, value);
    return prefix === null;
  });
  const inherited = origin?.context ?? outer;
  const context =
    added.size === 0 ? inherited : { declarations: added, outer: inherited, run: runOf(inherited) };
  const nameCode = (attribute: string | null): number => {
    const { prefix, uri, localName } = expandName(element, attribute, context);
    if (prefix === "" || uri !== "") return pool.allocate(prefix, uri, localName);
    const reason = `the prefix of ${shorten(attribute ?? element.name)} is not declared; add the attribute xmlns:${shorten(prefix)}`;
    throw errorAt(receiver, locationId, "unbound-prefix", reason);
  };
  receiver.startElement(nameCode(null), -1, locationId, 0);
  if (context !== outer) {
    for (const [prefix, uri] of bindingsBeyond(context, outer)) {
      receiver.namespace(pool.allocateNamespaceCode(prefix, uri), 0);
    }
  }
  for (const [name, value] of attributes) {
    receiver.attribute(nameCode(name), -1, value, locationId, 0);
  }
  receiver.startContent();
  return context;
}
