import { type PathElement, type PathNode, sortKeyOf } from "../nodes";

/**
 * Sorts nodes of one tree into document order and removes duplicates. Only their ancestors are visited, each once. If
 * all the nodes lie within `top`, nothing above `top` is visited.
 */
export function inDocumentOrder(nodes: readonly PathNode[], top: PathNode | null): PathNode[] {
  const chosen = new Set<PathNode>(nodes);
  /** For each element, those of its attributes and children that are chosen or lead to one that is. */
  const leads = new Map<PathNode | null, Map<number, PathNode>>();
  for (let node of nodes) {
    for (;;) {
      const parent: PathElement | null = node === top ? null : node.parent;
      // A path that starts at an inner element gets a document above that element. The document is not the element's
      // `parent`, so both end up at the top here, and the document must come first.
      const placeAtTop = node.kind === "document" ? 0 : 1;
      const place = parent === null ? placeAtTop : sortKeyOf(node.kind, node.index);
      const siblings = leads.get(parent);
      if (siblings !== undefined) siblings.set(place, node);
      else leads.set(parent, new Map([[place, node]]));
      if (siblings !== undefined || parent === null) break;
      node = parent;
    }
  }
  const ordered = [];
  const pending: PathNode[] = [];
  for (let node: PathNode | null | undefined = null; node !== undefined; node = pending.pop()) {
    if (node !== null && chosen.has(node)) ordered.push(node);
    for (const [, child] of [...(leads.get(node) ?? [])].sort(([a], [b]) => b - a)) pending.push(child);
  }
  return ordered;
}
