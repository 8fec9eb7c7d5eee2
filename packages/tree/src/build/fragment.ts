import { checkValue, STRING } from "@xmlpipe/core";
import { trailingIndentOf } from "@xmlpipe/filters";
import { adopt, insert } from "../edit/editing";
import { canHaveLines } from "../edit/layout";
import { fragments } from "../edit/margins";
import { copyTextMark, EditPlace } from "../edit/space-policy";
import { contextAround, contextInside, resolveNamespaces } from "../names";
import type { XmlElement, XmlNode } from "../xml-element";
import { setCdataRuns, specialTextsOf } from "./cdata";
import { Template } from "./template";

/** A fragment is a template without values. XML cannot have this character, so it marks none. */
const NO_VALUE = "\0";

function wrapperFor(text: string, what: string): XmlElement {
  checkValue(text, STRING, what);
  return new Template(text, NO_VALUE, true).fill([]);
}

/**
 * Parses XML content, which may be several elements and text, into nodes for `append` and the other edits. As in the
 * `xml` template, a name that it does not declare takes its namespace from the place where it is put.
 * Where an edit gives the nodes lines of their own, those replace the line breaks before the first node and after the
 * last. CDATA that is in no element becomes a plain string.
 *
 * @example
 * ```ts
 * import { parseFragment, XmlDocument } from "xmlpipe";
 *
 * const document = XmlDocument.parse("<dict/>");
 * document.root.append(parseFragment("<key>Signed</key><true/>"));
 * console.log(document.toXml());
 * ```
 *
 * ```text
 * <dict><key>Signed</key><true/></dict>
 * ```
 */
export function parseFragment(text: string): XmlNode[] {
  const wrapper = wrapperFor(text, "the fragment");
  // White space that is written as a reference or as CDATA is meant as text.
  if (specialTextsOf(wrapper).length === 0 && !/^&|;$/.test(text.trim())) fragments.add(wrapper.children);
  return wrapper.children;
}

/** Replaces an element's children by a fragment's nodes. They get lines if the old children had them, and the fragment has no white space or text between them. */
export function setInnerXml(element: XmlElement, text: string): void {
  const wrapper = wrapperFor(text, "innerXml");
  const { children } = wrapper;
  resolveNamespaces(children, contextInside(element, contextAround(element)));
  const closingIndent = trailingIndentOf(element.children.at(-1));
  const place = new EditPlace(element);
  const getsLines =
    closingIndent !== null &&
    children.every((child) => typeof child !== "string") &&
    specialTextsOf(wrapper).length === 0 &&
    canHaveLines(children, place.roles) &&
    place.isLaidOut({ index: 0, added: children });
  if (getsLines) {
    // The line of the end tag tells `append` how to indent.
    element.children = [`\n${closingIndent}`];
    return insert(element, "append", children);
  }
  element.children = children;
  adopt(element, children);
  copyTextMark(wrapper, element, false);
  const runs = specialTextsOf(wrapper);
  if (runs.length > 0 || specialTextsOf(element).length > 0) setCdataRuns(element, runs);
}
