import { attributesOf, type TreeElement, walk } from "./nodes";

function partsOf(root: TreeElement): unknown[] {
  const parts: unknown[] = [];
  walk([root], {
    enter(element) {
      // The array itself too, since setting `text` replaces it even if the text is the same.
      parts.push(element.name, element.uri, element.children, element.children.length);
      for (const [name, value] of attributesOf(element)) parts.push(name, value);
      return true;
    },
    leaf: (node) => (typeof node === "string" ? parts.push(node) : parts.push(...Object.values(node))),
  });
  return parts;
}

/** Notes how an element stands, and returns a function that tells whether anything in it has been changed since. */
export function watchForChange(element: TreeElement): () => boolean {
  const before = partsOf(element);
  return () => {
    const after = partsOf(element);
    return after.length !== before.length || after.some((part, i) => part !== before[i]);
  };
}
