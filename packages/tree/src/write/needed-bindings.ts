// An element that is put somewhere else brings only those of its inherited namespaces that it needs.
import { declarationName, isNCName, splitName } from "@xmlpipe/core";
import { TextElements } from "@xmlpipe/filters";
import { holdsSignature } from "../edit/space-policy";
import { attributesOf, ORIGIN, walk } from "../nodes";
import type { XmlElement } from "../xml-element";

type Binding = [prefix: string, uri: string];

/** Whether a text has a prefix and a colon, other than at the end of a longer word, as `http:` has `p:`. */
function hasPrefixedName(text: string, prefix: string): boolean {
  const start = `${prefix}:`;
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    if (!/\p{L}/u.test(text.charAt(at - 1))) return true;
  }
  return false;
}

/**
 * Those of some prefixes that an element may use, at any depth. Values can use them too: `xsi:type="p:a"` and
 * `mc:Ignorable="p"` use `p`, and `ref="a"` may use the default namespace.
 */
function prefixesUsedIn(top: XmlElement, prefixes: readonly string[]): Set<string> {
  const used = new Set<string>();
  const addFromValue = (value: string, words: readonly string[]): void => {
    if (!used.has("") && (words.some(isNCName) || isNCName(value.trim()))) used.add("");
    for (const prefix of prefixes) {
      if (prefix === "" || used.has(prefix)) continue;
      if (words.includes(prefix) || hasPrefixedName(value, prefix)) used.add(prefix);
    }
  };
  walk([top], {
    enter(element) {
      used.add(splitName(element.name)[0]);
      for (const [name, value] of attributesOf(element)) {
        if (name.includes(":")) used.add(splitName(name)[0]);
        addFromValue(value, value.split(/[ \t\n,;|]/));
      }
      return true;
    },
    // Text is mostly prose, so its single words do not count.
    leaf: (node) => typeof node === "string" && addFromValue(node, []),
  });
  return used;
}

/** Whether the element's own start tag declared a prefix, or a user has declared it there. */
function declares({ attributes, line, column, [ORIGIN]: origin }: XmlElement, prefix: string): boolean {
  const context = origin?.context;
  const isOwn = context?.line === line && context.column === column;
  return (isOwn && context.declarations?.has(prefix) === true) || declarationName(prefix) in attributes;
}

/** Of the bindings that an element's new place lacks, those that it declares itself or needs. */
export function neededBindings(element: XmlElement, bindings: Binding[]): Binding[] {
  if (bindings.every(([prefix]) => declares(element, prefix))) return bindings;
  // A signature may cover every declaration in scope.
  if (holdsSignature(element, new TextElements())) return bindings;
  const used = prefixesUsedIn(
    element,
    bindings.map(([prefix]) => prefix),
  );
  return bindings.filter(([prefix]) => used.has(prefix) || declares(element, prefix));
}
