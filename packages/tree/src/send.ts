import { errorAt } from "@xmlpipe/errors";
import { repairNamespaces } from "@xmlpipe/filters";
import { declaredPrefix, indexOfForbidden, resolveIn, shorten } from "@xmlpipe/lexical";
import { Configuration, packLocation, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { noteSkippedReferences } from "@xmlpipe/receiver/internal";
import { serializeToString } from "@xmlpipe/serializer/internal";
import { bindingsBeyond, type Context, runOf } from "./context";
import { type MarkedText, placeTexts } from "./details";
import {
  attributesOf,
  contextAround,
  contextInside,
  expandName,
  type MarkupNode,
  ORIGIN,
  PARENT,
  type TreeElement,
  type TreeNode,
  walk,
} from "./nodes";

/**
 * Sends nodes as events to an open receiver, in a place where `outer` is in scope. Names that a user changed may
 * need declarations that are not sent, so the receiver must repair namespaces. `around` is in scope where they stand in
 * their tree, if that is another place.
 */
export function sendNodes(
  nodes: readonly TreeNode[],
  receiver: Receiver,
  outer: Context | null,
  around = outer,
): void {
  const contexts = [around];
  /** For each open element, its marked texts. */
  const marks: (Map<number, MarkedText> | null)[] = [null];
  let locationId = 0;
  /** Sends the marked text at an index of the innermost element, if there is one, and returns it. */
  const sendMarked = (index: number): string | undefined => {
    const run = marks[marks.length - 1]?.get(index);
    if (run !== undefined) sendSpans(run, receiver, run.locationId || locationId);
    return run?.text;
  };
  walk(nodes, {
    enter(element, index) {
      sendMarked(index);
      locationId = element.line > 0 ? packLocation(element.line, element.column) : locationId;
      const inherited = contexts[contexts.length - 1];
      contexts.push(
        sendStartTag(element, receiver, inherited, locationId, contexts.length === 1 ? outer : inherited),
      );
      const texts = element[ORIGIN]?.details?.texts;
      marks.push(texts ? placeTexts(texts, element.children) : null);
      return true;
    },
    leave(element) {
      sendMarked(element.children.length);
      marks.pop();
      contexts.pop();
      receiver.endElement();
    },
    leaf(node, index, parent) {
      if (sendMarked(index) === node) return;
      if (typeof node === "string") receiver.characters(node, locationId, 0);
      else {
        const details = parent === undefined ? null : parent[ORIGIN]?.details;
        sendMarkup(node, receiver, details?.locations?.get(node) ?? locationId);
      }
    },
  });
}

function sendMarkup(node: MarkupNode, receiver: Receiver, locationId: number): void {
  if (node.kind === "comment") receiver.comment(node.text, locationId, 0);
  else if (node.kind === "instruction") receiver.processingInstruction(node.target, node.data, locationId, 0);
  else receiver.skippedEntity(node.name, locationId);
}

function sendSpans({ text, spans }: MarkedText, receiver: Receiver, locationId: number): void {
  let sent = 0;
  for (const { start, end, properties } of spans) {
    if (start > sent) receiver.characters(text.slice(sent, start), locationId, 0);
    receiver.characters(text.slice(start, (sent = end)), locationId, properties);
  }
  if (sent < text.length) receiver.characters(text.slice(sent), locationId, 0);
}

/** Sends an element's start tag alone, and returns the context inside it. The receiver has `known` in scope. */
export function sendStartTag(
  element: TreeElement,
  receiver: Receiver,
  outer: Context | null,
  locationId: number,
  known = outer,
): Context | null {
  const pipe = receiver.getPipelineConfiguration();
  const pool = pipe.getNamePool();
  const origin = element[ORIGIN];
  const context = contextInside(element, outer);
  const attributes = attributesOf(element).filter(
    ([name]) => origin?.plain === true || declaredPrefix(name) === null,
  );
  const nameCode = (attribute: string | null): number => {
    const { prefix, uri, localName } = expandName(element, attribute, context);
    if (prefix === "" || uri !== "") return pool.allocate(prefix, uri, localName);
    const reason = `the prefix of ${shorten(attribute ?? element.name)} is not declared; add the attribute xmlns:${shorten(prefix)}`;
    throw errorAt(receiver, locationId, "unbound-prefix", reason);
  };
  receiver.startElement(nameCode(null), origin?.details?.typeCode ?? -1, locationId, 0);
  if (context !== known) {
    for (const [prefix, uri] of bindingsBeyond(context, known)) {
      receiver.namespace(pool.allocateNamespaceCode(prefix, uri), 0);
    }
  }
  for (const [name, value] of attributes) {
    const details = origin?.details?.attributes?.get(name);
    let properties = details?.value === value ? details.properties : 0;
    if (details?.value === value && details.parts !== null) {
      properties |= noteSkippedReferences(pipe, value, locationId, details.parts);
    }
    receiver.attribute(nameCode(name), details?.typeCode ?? -1, value, locationId, properties);
  }
  receiver.startContent();
  return context;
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
  sendNodes([element], head, null, element[ORIGIN] && contextAround(element));
  head.endDocument();
  head.close();
}

/** An element's content as XML, without the declarations that are in scope inside it. */
export function innerXml({ children }: TreeElement, context: Context | null): string {
  const origin = context && { context, prefix: "", plain: false, details: null };
  const wrapper = {
    kind: "element",
    name: "_",
    uri: resolveIn(context, ""),
    attributes: {},
    children,
    line: -1,
    column: -1,
    [ORIGIN]: origin,
    [PARENT]: null,
  } as const;
  const xml = serializeToString((serializer) => sendDocument(wrapper, serializer, true));
  return xml.slice(xml.indexOf(">", xml.indexOf("<_")) + 1, -"</_>".length);
}
