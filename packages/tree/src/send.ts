import { checkOptions } from "@xmlpipe/errors";
import { repairNamespaces } from "@xmlpipe/filters";
import { indexOfForbidden, resolveIn } from "@xmlpipe/lexical";
import { Configuration, packLocation, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { KEEPS_LINE } from "@xmlpipe/receiver/internal";
import type { OutputOptions } from "@xmlpipe/serializer";
import { OUTPUT_OPTIONS, serializeToString } from "@xmlpipe/serializer/internal";
import { type Context, runOf } from "./context";
import { type Details, type MarkedText, placeTexts } from "./details";
import { contextAround } from "./names";
import {
  attributesOf,
  type MarkupNode,
  ORIGIN,
  standIn,
  type TreeElement,
  type TreeNode,
  walk,
} from "./nodes";
import { detailsIn, sendStartTag } from "./send-tag";
import { textNamesIn } from "./space-policy";

/** An element whose children are being sent. */
interface Level {
  readonly context: Context | null;
  /** Null unless they are from this very run. */
  readonly details: Details | null;
  readonly texts: readonly MarkedText[];
  /** How many of those have been sent. */
  sent: number;
}

const NO_TEXTS: readonly MarkedText[] = [];

/**
 * Sends nodes as events to an open receiver, in a place where `outer` is in scope. Names that a user changed may
 * need declarations that are not sent, so the receiver must repair namespaces. `around` is in scope where they stand in
 * their tree, if that is another place. `locationId` serves for those that have none.
 */
export function sendNodes(
  nodes: readonly TreeNode[],
  receiver: Receiver,
  outer: Context | null,
  around = outer,
  locationId = 0,
): void {
  const pipe = receiver.getPipelineConfiguration();
  const levels: Level[] = [];
  let level: Level = { context: around, details: null, texts: NO_TEXTS, sent: 0 };
  /** Sends the marked text at an index of the innermost element, if there is one, and returns it. */
  const sendMarked = (index: number): string | undefined => {
    const run = level.sent < level.texts.length ? level.texts[level.sent] : undefined;
    if (run?.index !== index) return undefined;
    level.sent++;
    const bits = level.context?.run.options.layout === false ? KEEPS_LINE : 0;
    sendSpans(run, receiver, level.details === null ? locationId : null, bits);
    return run.text;
  };
  walk(nodes, {
    enter(element, index) {
      sendMarked(index);
      const details = detailsIn(pipe, element);
      locationId =
        details?.locationId || (element.line > 0 ? packLocation(element.line, element.column) : locationId);
      const context = sendStartTag(
        element,
        receiver,
        level.context,
        locationId,
        levels.length === 0 ? outer : level.context,
      );
      const texts = element[ORIGIN]?.details?.texts;
      levels.push(level);
      level = { context, details, texts: texts ? placeTexts(texts, element.children) : NO_TEXTS, sent: 0 };
      return true;
    },
    leave(element) {
      sendMarked(element.children.length);
      level = levels.pop() as Level;
      receiver.endElement();
    },
    leaf(node, index) {
      if (sendMarked(index) === node) return;
      if (typeof node === "string") receiver.characters(node, locationId, 0);
      else sendMarkup(node, receiver, level.details?.locations?.get(node) ?? locationId);
    },
  });
}

/** Sends a comment or the like. */
export function sendMarkup(node: MarkupNode, receiver: Receiver, locationId: number): void {
  if (node.kind === "comment") receiver.comment(node.text, locationId, 0);
  else if (node.kind === "instruction") receiver.processingInstruction(node.target, node.data, locationId, 0);
  else receiver.skippedEntity(node.name, locationId);
}

/** `place` stands in for their own locations, where those are another run's. `bits` are added to their properties. */
function sendSpans(
  { text, spans }: MarkedText,
  receiver: Receiver,
  place: number | null,
  bits: number,
): void {
  let sent = 0;
  for (const { start, end, locationId, properties, entity } of spans) {
    if (start > sent) receiver.characters(text.slice(sent, start), place ?? locationId, 0);
    if (entity === undefined) {
      receiver.characters(text.slice(start, (sent = end)), place ?? locationId, properties | bits);
    } else if (entity === null) receiver.endEntity?.();
    else receiver.startEntity?.(entity, place ?? locationId);
  }
  if (sent < text.length) receiver.characters(text.slice(sent), place ?? spans[0].locationId, 0);
}

/** Whether an element is from XML 1.1 and has a control character, which only that version can write. */
function needsXml11(element: TreeElement): boolean {
  if (runOf(element[ORIGIN]?.context).xml11 !== true) return false;
  let found = false;
  walk([element], {
    enter: (inner) => !(found ||= attributesOf(inner).some(([, value]) => indexOfForbidden(value) >= 0)),
    leaf: (node) => (found ||= typeof node === "string" && indexOfForbidden(node) >= 0),
  });
  return found;
}

/** Sends an element as a whole document. It is XML 1.0 unless it needs 1.1 and `mayBeXml11` allows that. */
export function sendDocument(element: TreeElement, receiver: Receiver, mayBeXml11: boolean): void {
  const head = repairNamespaces()(receiver);
  const pipe = new Configuration().makePipelineConfiguration();
  pipe.setWarningHandler((warning) => runOf(element[ORIGIN]?.context).pipe.warn(warning));
  head.setPipelineConfiguration(pipe);
  head.setSystemId(null);
  head.open();
  head.startDocument(mayBeXml11 && needsXml11(element) ? ReceiverOptions.XML_1_1 : 0);
  sendNodes([element], head, null, contextAround(element));
  head.endDocument();
  head.close();
}

/** The options for writing an element alone. Indenting must still leave alone what is text in its document. */
export function outputOptionsFor(element: TreeElement, options: OutputOptions): OutputOptions {
  checkOptions(options, OUTPUT_OPTIONS);
  if ((options.indent ?? false) === false) return options;
  return { ...options, mixedContent: [...(options.mixedContent ?? []), ...textNamesIn(element)] };
}

/** An element's content as XML, without the declarations that are in scope inside it. */
export function innerXml({ children }: TreeElement, context: Context | null): string {
  const origin = context && { context, prefix: "", plain: false, details: null };
  const wrapper = standIn("_", children, origin, resolveIn(context, ""));
  const xml = serializeToString((serializer) => sendDocument(wrapper, serializer, true));
  return xml.slice(xml.indexOf(">", xml.indexOf("<_")) + 1, -"</_>".length);
}
