import { heapFullMessage, HeapWatch, XmlError } from "@xmlpipe/core";
import type { TapeRecorder } from "@xmlpipe/preserve";
import { sendMarkup } from "@xmlpipe/tree";
import { type Call, Entry, type EventLog, type LoggedMarkup } from "./event-log";

/**
 * Gives the recorder of `preserve` a document's input and events, as its parser would. Each of `stretches` becomes a
 * single token. The codes are made anew in the recorder's pool.
 */
export function replay(log: EventLog, stretches: ReadonlyMap<number, number>, recorder: TapeRecorder): void {
  const [from, to] = [log.names, recorder.names];
  const heap = new HeapWatch();
  let i = 0;
  const position = { offset: () => log.offset(i), inEntity: () => log.isInEntity(i) };
  const nameCode = (): number => {
    const { prefix, uri, localName } = from.getName(log.code(i));
    return to.allocate(prefix, uri, localName);
  };
  /** The run of text that is being replayed, and how much of it has been. */
  let text = "";
  let sent = 0;
  for (const piece of log.input.pieces) recorder.text(...piece);
  for (let count = 0; i < log.length; i++) {
    if (heap.isFull((count += "<a/>".length))) {
      throw new XmlError(
        "limit-exceeded",
        `${heapFullMessage("the data for saving this document")}; or edit it as a stream, with transform`,
      );
    }
    const [value, locationId, properties] = [log.values[i], log.location(i), log.properties(i)];
    switch (log.kind(i)) {
      case Entry.Start: {
        const last = stretches.get(i);
        if (last === undefined) recorder.startElement(nameCode(), -1, locationId, properties);
        else {
          i = log.endOf(last);
          recorder.stretch(locationId);
        }
        break;
      }
      case Entry.Namespace: {
        const code = log.code(i);
        recorder.namespace(
          to.allocateNamespaceCode(from.getPrefixFromNamespaceCode(code), from.getURIFromNamespaceCode(code)),
          properties,
        );
        break;
      }
      case Entry.Attribute:
        recorder.attribute(nameCode(), -1, value as string, locationId, properties);
        break;
      case Entry.Text:
        text = value as string;
        sent = log.code(i);
        recorder.characters(text.slice(0, sent), locationId, properties);
        break;
      case Entry.MoreText:
        recorder.characters(text.slice(sent, sent + log.code(i)), locationId, properties);
        sent += log.code(i);
        break;
      case Entry.Markup:
        sendMarkup((value as LoggedMarkup).original, recorder, locationId);
        break;
      case Entry.End:
        recorder.endElement();
        break;
      case Entry.Call:
        (value as Call)(recorder, position);
        break;
      default:
      // The tape has no tokens for the bounds of an entity.
    }
  }
}
