import { type ContentHandler, DefaultHandler, type EntityResolver, type ErrorHandler } from "@xmlpipe/proxy";
import { XMLFilterImpl } from "./xml-filter-impl";

/**
 * Whether a call of this method reaches code of the user's. It does not if it ends in DefaultHandler's empty method,
 * or in a filter that has nobody to pass it to.
 */
export function listensTo(
  handler: (ContentHandler & ErrorHandler) | null,
  method: "warning" | "error" | "skippedEntity",
): boolean {
  while (handler instanceof XMLFilterImpl && handler[method] === XMLFilterImpl.prototype[method]) {
    handler = method === "skippedEntity" ? handler.getContentHandler() : handler.getErrorHandler();
  }
  return handler?.[method] !== undefined && handler[method] !== DefaultHandler.prototype[method];
}

/** Skips the filters that only forward `resolveEntity`. They pass on two arguments, and an EntityResolver2 needs four. */
export function lastResolver(resolver: EntityResolver | null): EntityResolver | null {
  while (
    resolver instanceof XMLFilterImpl &&
    resolver.resolveEntity === XMLFilterImpl.prototype.resolveEntity
  ) {
    resolver = resolver.getEntityResolver();
  }
  return resolver;
}
