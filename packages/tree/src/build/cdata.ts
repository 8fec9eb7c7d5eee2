import { ReceiverOptions } from "@xmlpipe/receiver";
import { Details } from "../details";
import { ORIGIN } from "../nodes";
import type { XmlElement } from "../xml-element";

/**
 * Adds a CDATA section to a new element. The section is a separate child, so that it is still recognized as CDATA when
 * the text beside it changes.
 */
export function addCdata(element: XmlElement, text: string): void {
  const details = element[ORIGIN]?.details ?? new Details();
  const properties = ReceiverOptions.USE_CDATA;
  const spans = [{ start: 0, end: text.length, locationId: 0, properties, entity: undefined }];
  (details.texts ??= []).push({ index: element.children.length, text, spans });
  element[ORIGIN] = { context: null, prefix: "", plain: false, details };
  if (text !== "") element.children.push(text);
}
