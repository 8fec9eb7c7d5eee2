import { asText, checkValue, isNCName, shorten, splitName, STRING } from "@xmlpipe/core";
import type { QName } from "@xmlpipe/receiver";
import type { AttributeStore } from "./attribute-slots";
import type { GatheredTag } from "./gathered-tag";

/** Reads `name`, `p:name`, `{uri}name` or `{uri}p:name`; null if the text is none of these. */
export function parseName(text: string): { uri: string | null; prefix: string; localName: string } | null {
  checkValue(text, STRING, "a name");
  const close = text.startsWith("{") ? text.lastIndexOf("}") : -1;
  const [prefix, localName] = splitName(text.slice(close + 1));
  if (!isNCName(localName) || (prefix !== "" && !isNCName(prefix)) || (prefix || localName) === "xmlns") {
    return null;
  }
  return { uri: close < 0 ? null : text.slice(1, close), prefix, localName };
}

export const notAName = (text: string): string =>
  `"${shorten(text)}" is not a name that an element or attribute can have`;
export const unboundPrefix = (text: string): string =>
  `the prefix of ${shorten(text)} is not declared; declare it, or write {uri}${shorten(text)}`;

/** The name code for a name that a user wrote. A name with no prefix and no `{uri}` takes the namespace of `old`. */
export function nameCodeFor(tag: GatheredTag<AttributeStore>, text: string, old: QName | null): number {
  const { uri, prefix, localName } = parseName(text) ?? tag.fail("bad-name", notAName(text));
  if (uri !== null) return tag.pool.allocate(uri === "" ? "" : prefix, uri, localName);
  if (prefix === "") return tag.pool.allocate(old?.prefix ?? "", old?.uri ?? "", localName);
  const bound = tag.namespaces.get(prefix) ?? tag.scope.resolve(prefix);
  if (bound === "") tag.fail("unbound-prefix", unboundPrefix(text));
  return tag.pool.allocate(prefix, bound, localName);
}

/** Sets an attribute, or adds it. */
export function setAttribute(
  tag: GatheredTag<AttributeStore>,
  name: string,
  given: string | number | boolean,
): void {
  const code = nameCodeFor(tag, name, null);
  const value = asText(given, `the value of ${name}`);
  const index = tag.attributes.findByNodeName(code);
  if (index >= 0) tag.attributes.replaceAttribute(index, value);
  else tag.attributes.addAttribute(code, -1, value, tag.locationId, 0);
}
