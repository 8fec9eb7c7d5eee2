import { checkValue, shorten, STRINGS, XmlError } from "@xmlpipe/core";
import { Template, type XmlElement, type XmlNode } from "@xmlpipe/tree";

/** What can stand in the `xml` template. */
export type TemplateValue = XmlNode | number | bigint | boolean | null | undefined | readonly TemplateValue[];

/** JavaScript passes the same frozen array each time that a template is run. */
const templates = new WeakMap<readonly string[], Template>();

const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|(<\?[^\s?]*).*?\?>|(<(?:"[^"]*"|'[^']*'|[^<>"'])*>?)/gs;

/** Picks a private-use character to stand for the values in a template. The text must not have it, not even as a reference. */
function markFor(text: string): string {
  const references = Array.from(text.matchAll(/&#(x[\da-f]+|\d+)/gi), ([, digits]) => Number(`0${digits}`));
  for (let code = 0xe000; code < 0xf900; code++) {
    const mark = String.fromCharCode(code);
    if (!text.includes(mark) && !references.includes(code)) return mark;
  }
  throw new XmlError("bad-argument", "a template must leave one character of the Private Use Area unused");
}

function compile(strings: readonly string[]): Template {
  checkValue(strings, STRINGS, "the template, as in xml`<a/>`,");
  const mark = markFor(strings.join(""));
  const text = strings.join(mark);
  for (const [, target = "", tag = target] of text.matchAll(MARKUP)) {
    if (!tag.replace(/"[^"]*"|'[^']*'/g, "").includes(mark)) continue;
    const reason = `a value cannot be a name or an unquoted part of a tag, as in ${shorten(tag.replaceAll(mark, "${…}"))}`;
    throw new XmlError(
      "bad-argument",
      `${reason}; put it in quotes, or set the element's name or attributes`,
    );
  }
  // A declaration must come first, even in a template that starts on a new line.
  return new Template(text.replace(/^\s+(?=<\?xml\s)/, ""), mark);
}

/**
 * Makes an element: ``xml`<item id="${id}">${name}</item>` ``. A value is always data, and never markup: text, an
 * attribute's value or CDATA by where it stands, a node, or an array of these. Null and undefined give nothing, and as
 * an attribute's whole value leave the attribute out. A name that the template does not declare takes its namespace from
 * the place where the element is put.
 *
 * An element that is used as a value is moved, or copied if it occurs twice; a parsed element keeps its own
 * namespace. A comment or an instruction must be a node that xmlpipe has made. A plain object of the same shape
 * throws, since it might come from JSON. So does a value that would end a comment or an instruction. A template that
 * throws moves nothing. A template in a loop is parsed only once.
 *
 * @example
 * ```ts
 * import { xml } from "xmlpipe";
 *
 * const items = ["tea", "<cups>"].map((name) => xml`<item>${name}</item>`);
 * console.log(xml`<list size="${items.length}">${items}</list>`.toXml());
 * ```
 *
 * ```text
 * <list size="2"><item>tea</item><item>&lt;cups&gt;</item></list>
 * ```
 */
export function xml(strings: readonly string[], ...values: TemplateValue[]): XmlElement {
  let template = templates.get(strings);
  if (template === undefined) {
    template = compile(strings);
    if (Object.isFrozen(strings)) templates.set(strings, template);
  }
  return template.fill(values).elements[0];
}
