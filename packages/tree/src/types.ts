import { XmlError } from "@xmlpipe/core";
import { INTERNAL, type PipelineConfiguration, type TypeFacts } from "@xmlpipe/receiver";
import { ORIGIN } from "./nodes";
import type { XmlElement } from "./xml-element";

/** What the schema says of the type of an element, or of one of its attributes. */
export function typeFactsOf(element: XmlElement, attribute: string | null): TypeFacts | undefined {
  const origin = element[ORIGIN];
  const details = attribute === null ? origin?.details : origin?.details?.attribute(attribute);
  return origin?.context?.run.pipe[INTERNAL].types?.get(details?.typeCode ?? -1);
}

/** Throws if no schema gives types in this run, as the option `typed` needs them. */
export function checkTyped(pipe: PipelineConfiguration): void {
  if (pipe[INTERNAL].types !== null) return;
  throw new XmlError(
    "bad-option",
    "the option typed needs an element that was validated; pass validate(schema) in the option stages",
  );
}
