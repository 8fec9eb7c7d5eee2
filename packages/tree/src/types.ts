import { XmlError } from "@xmlpipe/errors";
import { INTERNAL, type TypeFacts } from "@xmlpipe/receiver/internal";
import { runOf } from "./context";
import { ORIGIN, type TreeElement } from "./nodes";

/** What the schema says of the type of an element, or of one of its attributes. */
export function factsOf(element: TreeElement, attribute: string | null): TypeFacts | undefined {
  const origin = element[ORIGIN];
  const details = attribute === null ? origin?.details : origin?.details?.attribute(attribute);
  return origin?.context?.run.pipe[INTERNAL].types?.get(details?.typeCode ?? -1);
}

/** Fails for an element that no schema has given types. */
export function checkTyped(element: TreeElement): void {
  if (runOf(element[ORIGIN]?.context).pipe[INTERNAL].types !== null) return;
  throw new XmlError(
    "bad-option",
    "the option typed needs an element that was read behind validate; pass that in the option stages",
  );
}
