import { chain, INTERNAL, missingEvent, notClosed, type Receiver, type Stage } from "@xmlpipe/receiver";

/**
 * `chain`, for a sink of our own. It notices a stage that swallows `open` or `close`, and costs nothing for other events.
 * A sink that `needsClose` has given an incomplete result without it, so that is an error, and otherwise a warning.
 */
export function watchedChain(stages: readonly Stage[], sink: Receiver, needsClose: boolean): Receiver {
  if (!Array.isArray(stages) || stages.length === 0) return chain(stages, sink);
  const [open, startDocument, close] = [
    sink.open.bind(sink),
    sink.startDocument.bind(sink),
    sink.close.bind(sink),
  ];
  let state: "new" | "open" | "closed" = "new";
  const checkClosed = (): void => {
    if (state !== "open") return;
    const error = notClosed(sink);
    if (needsClose) throw error;
    close();
    sink.getPipelineConfiguration().warn(error);
  };
  sink.open = () => {
    state = "open";
    sink.getPipelineConfiguration()[INTERNAL].finalChecks.add(checkClosed);
    open();
  };
  sink.startDocument = (properties) => {
    if (state === "new") throw missingEvent(sink, "startDocument", "open");
    startDocument(properties);
  };
  sink.close = () => {
    state = "closed";
    close();
  };
  return chain(stages, sink);
}
