// A fragment is often written over several lines, with a line break before its first node and after its last. Where the
// fragment gets lines of its own, the place's layout replaces those margins. Elsewhere they are text, and stay.
import { trailingIndentOf } from "@xmlpipe/filters";
import type { XmlNode } from "../xml-element";

/** The lists that `parseFragment` has made. A string that a user passes to an edit is never a margin. */
export const fragments = /* @__PURE__ */ new WeakSet();

/** Returns a fragment's nodes without its margins, and any other content unchanged. */
export function withoutMargins(content: unknown): unknown {
  if (!Array.isArray(content) || !fragments.has(content)) return content;
  const nodes = content as XmlNode[];
  if (nodes.length === 1) return nodes;
  return nodes.filter((node, i) => (i > 0 && i < nodes.length - 1) || trailingIndentOf(node) === null);
}
