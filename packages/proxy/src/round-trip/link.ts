// What joins a ContentHandlerProxy to a ReceivingContentHandler behind it. The README in this folder explains it.
import type { DocumentType, Receiver } from "@xmlpipe/receiver";

/** Is shown a proxy's events just before the proxy makes SAX calls of them. */
export interface EventObserver extends Pick<
  Receiver,
  "startDocument" | "startElement" | "namespace" | "attribute" | "characters" | "setUnparsedEntity"
> {
  /** The DOCTYPE whose SAX calls are being made, or null when they have ended. */
  doctype: DocumentType | null;
  /** What the proxy is doing. */
  phase: "opening" | "content" | "between documents" | "closed";
}

/** The key of a proxy's observer. It is null unless a ReceivingContentHandler has joined the run. */
export const OBSERVER = Symbol("observer");

/** The key of the method that tells a ReceivingContentHandler which proxy its calls come from. */
export const JOIN = Symbol("join");

/** A proxy, as far as a ReceivingContentHandler needs it. */
export interface LinkedProxy extends Receiver {
  [OBSERVER]: EventObserver | null;
  getCurrentLocationId(): number;
}

/** A handler, followed by the handlers that it passes calls on to if it is a SAX filter. */
export function handlersFrom(first: object): object[] {
  const handlers: object[] = [];
  let handler: unknown = first;
  while (typeof handler === "object" && handler !== null && !handlers.includes(handler)) {
    handlers.push(handler);
    // `in` keeps a handler that answers to every name, such as a logging Proxy, from getting this call.
    handler =
      "getContentHandler" in handler
        ? (handler as { getContentHandler(): unknown }).getContentHandler()
        : null;
  }
  return handlers;
}
