// A tree holds CDATA as ordinary text. An element's origin remembers which of its runs of text are CDATA.
import { isWhitespace } from "@xmlpipe/core";
import { isPlainSpace, isPlainText } from "@xmlpipe/filters";
import { ReceiverOptions } from "@xmlpipe/receiver";
import type { MarkedText, Span } from "../details";
import { ORIGIN } from "../nodes";
import type { XmlElement } from "../xml-element";

const { USE_CDATA } = ReceiverOptions;

/** A run of text that is one CDATA section, at an index of the children. */
function cdataRun(index: number, text: string): MarkedText {
  return {
    index,
    text,
    spans: [{ start: 0, end: text.length, locationId: 0, properties: USE_CDATA, entity: undefined }],
  };
}

/** An element's runs of text that have CDATA, or white space that was written as a reference. */
export function specialTextsOf({ [ORIGIN]: origin }: XmlElement): readonly MarkedText[] {
  if (origin?.texts !== undefined) return origin.texts;
  const details = origin?.details;
  if (details?.hasOnlyPlainText !== false) return [];
  return (
    details.markedTexts()?.filter(({ spans }) => spans.some(({ properties }) => !isPlainText(properties))) ??
    []
  );
}

/** Says which runs of an element's new content are CDATA. */
export function setCdataRuns(element: XmlElement, texts: readonly MarkedText[]): void {
  const origin = element[ORIGIN] ?? { context: null, prefix: "", plain: false, details: null };
  element[ORIGIN] = origin.withTexts?.(texts) ?? { ...origin, texts };
}

/**
 * Adds a CDATA section to a new element. The section is a separate child, so that it is still recognized as CDATA when
 * the text beside it changes.
 */
export function addCdata(element: XmlElement, text: string): void {
  // No other element has this list yet.
  const runs = (element[ORIGIN]?.texts ?? []) as MarkedText[];
  runs.push(cdataRun(element.children.length, text));
  setCdataRuns(element, runs);
  if (text !== "") element.children.push(text);
}

/** Replaces an element's content by text. As with `setValue`, the new text is CDATA if the old one was, after any white space. */
export function setText(element: XmlElement, text: string): void {
  // The old text keeps its spelling, such as its references.
  if (element.children.length === 1 && element.children[0] === text) return;
  const first = specialTextsOf(element).at(0);
  const isLeadingSpace = ({ start, end, properties }: Span): boolean =>
    isPlainSpace(first?.text.slice(start, end) ?? "", properties);
  const span = first?.spans.find((each) => each.entity === undefined && !isLeadingSpace(each));
  const isCdata =
    first !== undefined &&
    span !== undefined &&
    (span.properties & USE_CDATA) !== 0 &&
    isWhitespace(first.text.slice(0, span.start)) &&
    element.children.slice(0, first.index).every((child) => typeof child !== "string" || isWhitespace(child));
  element.children = text === "" ? [] : [text];
  if (isCdata) setCdataRuns(element, [cdataRun(0, text)]);
}
