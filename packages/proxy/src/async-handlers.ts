import { asyncMethodOf, type PipelineConfiguration, warnNotAwaited } from "@xmlpipe/receiver";

/** The SAX methods that a proxy calls. */
const METHODS =
  /* @__PURE__ */ `startDocument endDocument startPrefixMapping endPrefixMapping startElement endElement characters
  ignorableWhitespace processingInstruction skippedEntity comment startCDATA endCDATA startDTD endDTD startEntity endEntity`.split(
    /\s+/,
  );

/** Warns if a handler's method has returned a promise. */
export function checkResult(pipe: PipelineConfiguration, method: string, result: unknown): void {
  if (typeof (result as { then?: unknown } | null | undefined)?.then === "function") {
    warnNotAwaited(pipe, `the handler's ${method} returned a promise`);
  }
}

/** Warns of async methods. This also finds those behind a SAX filter, whose results the proxy never sees. */
export function checkMethods(pipe: PipelineConfiguration, handlers: readonly object[]): void {
  for (const handler of handlers) {
    const name = asyncMethodOf(handler, METHODS);
    if (name !== undefined) warnNotAwaited(pipe, `the handler's ${name} is async`);
  }
}
