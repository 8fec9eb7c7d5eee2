// An element's text includes that of its descendants. So the texts of nested elements together can be far longer than
// the document, and the caller may keep them all. That is why one heap watch adds up the lengths of all calls.
import { heapFullMessage, HeapWatch, type Location, shorten, TEXT_PER_TREE, XmlError } from "@xmlpipe/core";

const heap = /* @__PURE__ */ new HeapWatch();
let length = 0;

/** Returns the text that was joined from an element's content, or throws if such texts have filled the heap. */
export function checkJoinedText(text: string, name: string, place: () => Partial<Location>): string {
  length += text.length / TEXT_PER_TREE;
  if (!heap.isFull(length)) return text;
  const reason = heapFullMessage(`the text of <${shorten(name)}>, with that of the elements before it,`);
  throw new XmlError("limit-exceeded", `${reason}; or select smaller elements`, place());
}
