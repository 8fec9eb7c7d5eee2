import { XmlError } from "@xmlpipe/core";
import { type PipelineConfiguration, warningOnce } from "@xmlpipe/receiver";

/** The SAX methods that a proxy calls. */
const METHODS =
  /* @__PURE__ */ `startDocument endDocument startPrefixMapping endPrefixMapping startElement endElement characters
  ignorableWhitespace processingInstruction skippedEntity comment startCDATA endCDATA startDTD endDTD startEntity endEntity`.split(
    /\s+/,
  );

const warnOnce = /* @__PURE__ */ warningOnce();

function warnNotAwaited(pipe: PipelineConfiguration, what: string): void {
  warnOnce(pipe, "", () => {
    const advice =
      "make the method synchronous, and pass the promise to waitFor of the XMLReader or of getPipelineConfiguration()";
    return new XmlError(
      "not-awaited",
      `${what}, but nothing awaits it, and the run will not fail if it rejects; ${advice}`,
    );
  });
}

/** Warns if a handler's method has returned a promise. */
export function checkResult(pipe: PipelineConfiguration, method: string, result: unknown): void {
  if (typeof (result as { then?: unknown } | null | undefined)?.then === "function") {
    warnNotAwaited(pipe, `the handler's ${method} returned a promise`);
  }
}

/** Warns of async methods. This also finds those behind a SAX filter, whose results the proxy never sees. */
export function checkMethods(pipe: PipelineConfiguration, handlers: readonly object[]): void {
  const isAsync = (method: unknown): boolean =>
    typeof method === "function" && Reflect.get(method, Symbol.toStringTag) === "AsyncFunction";
  const name = METHODS.find((each) => handlers.some((handler) => isAsync(Reflect.get(handler, each))));
  if (name !== undefined) warnNotAwaited(pipe, `the handler's ${name} is async`);
}
