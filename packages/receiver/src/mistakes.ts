// What a run says of the usual mistakes in a filter or a handler.
import { errorAt, XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "./configuration";
import type { Receiver } from "./receiver";
import { warningOnce } from "./warn-once";

/** The error for an event that a stage cannot take, because `missing` has not come before it. */
export function missingEvent(stage: Receiver, event: string, missing: keyof Receiver): XmlError {
  const advice =
    "a filter has dropped that event or sends it too late; to find where, put checkEvents() after the filter";
  return errorAt(stage, 0, "event-order", `${event} is out of order: ${missing} must come first; ${advice}`);
}

/** The error for a sink that is still open when its run has ended. */
export function notClosed(sink: Receiver): XmlError {
  const reason = "a stage has not passed close on; a filter that overrides close must call super.close()";
  return new XmlError("event-order", reason, { systemId: sink.getSystemId() });
}

const warnOnce = /* @__PURE__ */ warningOnce();

/** Warns, once in a run, of a promise that nothing awaits. `what` says where it comes from. */
export function warnNotAwaited(pipe: PipelineConfiguration, what: string): void {
  warnOnce(pipe, "", () => {
    const advice =
      "make the method synchronous, and pass the promise to waitFor of getPipelineConfiguration(), the XMLReader or the XMLFilterImpl";
    return new XmlError(
      "not-awaited",
      `${what}, but nothing awaits it, so its work comes too late; ${advice}`,
    );
  });
}

/** The first of these methods that an object has as an async function. */
export const asyncMethodOf = (object: object, methods: readonly string[]): string | undefined =>
  methods.find(
    (name) =>
      Reflect.get(Object(Reflect.get(object, name)) as object, Symbol.toStringTag) === "AsyncFunction",
  );

/** The events that a filter is likely to override. */
export const USUAL_EVENTS = [
  "startElement",
  "attribute",
  "startContent",
  "characters",
  "endElement",
  "close",
];
