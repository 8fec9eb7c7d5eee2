import { checkValue, STRING } from "@xmlpipe/core";
import { adopt } from "../edit/editing";
import { copyTextMark } from "../edit/space-policy";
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
  return wrapperFor(text, "the fragment").children;
}

/** Replaces an element's children by a fragment's nodes. It adds no white space. */
export function setInnerXml(element: XmlElement, text: string): void {
  const wrapper = wrapperFor(text, "innerXml");
  const { children } = wrapper;
  resolveNamespaces(children, contextInside(element, contextAround(element)));
  element.children = children;
  adopt(element, children);
  copyTextMark(wrapper, element, false);
  const runs = specialTextsOf(wrapper);
  if (runs.length > 0 || specialTextsOf(element).length > 0) setCdataRuns(element, runs);
}
