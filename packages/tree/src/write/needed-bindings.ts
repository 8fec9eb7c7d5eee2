// An element that is put somewhere else brings only those of its inherited namespaces that it needs.
import { declarationName, splitName } from "@xmlpipe/core";
import { TextElements } from "@xmlpipe/filters";
import { holdsSignature } from "../edit/space-policy";
import { attributesOf, ORIGIN, walk } from "../nodes";
import type { XmlElement } from "../xml-element";

type Binding = [prefix: string, uri: string];

/** In XML Schema and WSDL, a name in an attribute's value is in the default namespace. */
const HAS_NAMES_IN_VALUES =
  /^http:\/\/(www\.w3\.org\/(2001\/XMLSchema|ns\/wsdl)$|schemas\.xmlsoap\.org\/wsdl\/)/;

const WORD = /[\p{L}\p{M}\p{N}_.\u00B7-]+:?/gu;

/**
 * The prefixes that an element may use, at any depth. Values can use them too, as in `xsi:type="p:a"` and
 * `mc:Ignorable="p"`, so each word of an attribute counts, and each word of text that a colon follows.
 */
function prefixesIn(top: XmlElement): Set<string> {
  const prefixes = new Set<string>();
  const addWords = (text: string, needsColon: boolean): void => {
    for (const [word] of text.matchAll(WORD)) {
      // In XPath, a minus may stand right in front of a name.
      if (!needsColon || word.endsWith(":")) prefixes.add(word.replace(/^[\d.-]+|:$/g, ""));
    }
  };
  let needsDefault = false as boolean;
  walk([top], {
    enter(element) {
      const [prefix] = splitName(element.name);
      prefixes.add(prefix);
      needsDefault ||= prefix === "" || HAS_NAMES_IN_VALUES.test(element.uri);
      for (const [name, value] of attributesOf(element)) {
        prefixes.add(splitName(name)[0]);
        needsDefault ||= name.endsWith(":type") && !value.includes(":");
        addWords(value, false);
      }
      return true;
    },
    leaf: (node) => typeof node === "string" && node.includes(":") && addWords(node, true),
  });
  if (needsDefault) prefixes.add("");
  else prefixes.delete("");
  return prefixes;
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
  const used = prefixesIn(element);
  return bindings.filter(([prefix]) => used.has(prefix) || declares(element, prefix));
}
