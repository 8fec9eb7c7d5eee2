import { XmlError } from "xmlpipe";
import { feed, Log } from "../support";

/** What an action gives, or the XmlError that it throws. Any other exception is a fault. */
export function attempt(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === "broken-contract") throw error;
    return { error: `${error.code} ${error.message}` };
  }
}

/** The events of a parse, and its error if it has one. */
export function outcome(input, options, positions = true) {
  const log = new Log(positions);
  return { error: attempt(() => feed(input, log, options)).error, events: log.events };
}
