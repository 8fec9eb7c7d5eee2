import { asText, declaredPrefix, errorAt, shorten } from "@xmlpipe/core";
import {
  INTERNAL,
  IS_ADDED,
  noteSkippedReferences,
  type PackedLocations,
  type PipelineConfiguration,
  type Receiver,
  ReceiverOptions,
} from "@xmlpipe/receiver";
import { bindingsBeyond, type Context } from "../context";
import type { Details } from "../details";
import { contextInside, expandName } from "../names";
import { ORIGIN } from "../nodes";
import type { XmlElement } from "../xml-element";
import { neededBindings } from "./needed-bindings";

/** Whether an element's location ids are valid in a run: it was parsed in that run, or the run is saving its document. */
function isOfRun(pipe: PipelineConfiguration, { [ORIGIN]: origin }: XmlElement): boolean {
  const run = origin?.context?.run;
  return run?.pipe === pipe || run?.saving === pipe;
}

/** An element's details if its location ids are valid in a run, else null. */
export const detailsIn = (pipe: PipelineConfiguration, element: XmlElement): Details | null =>
  isOfRun(pipe, element) ? (element[ORIGIN]?.details ?? null) : null;

/** The code for the name of an element, or of its `attribute`. */
function nameCodeOf(
  element: XmlElement,
  attribute: string | null,
  context: Context | null,
  receiver: Receiver,
  locationId: number,
): number {
  const { prefix, uri, localName } = expandName(element, attribute, context);
  if (prefix === "" || uri !== "") {
    return receiver.getPipelineConfiguration().getNamePool().allocate(prefix, uri, localName);
  }
  const advice = prefix.startsWith("{")
    ? "{uri}name is not understood here, so write a name, and declare its namespace with an xmlns attribute"
    : `add the attribute xmlns:${shorten(prefix)}`;
  const reason = `the prefix of ${shorten(attribute ?? element.name)} is not declared; ${advice}`;
  throw errorAt(receiver, locationId, "unbound-prefix", reason);
}

/**
 * Sends an element's start tag alone, and returns the context inside it. The receiver has `known` in scope. Of the other
 * namespaces that the element has inherited, the tag declares all if `isWhole`, and otherwise those that it needs.
 */
export function sendStartTag(
  element: XmlElement,
  receiver: Receiver,
  outer: Context | null,
  locationId: number,
  known: Context | null,
  isWhole: boolean,
  /** More properties for an element that is not from the input. */
  marks: number,
): Context | null {
  const pipe = receiver.getPipelineConfiguration();
  const pool = pipe.getNamePool();
  const origin = element[ORIGIN];
  const context = contextInside(element, outer);
  const details = origin?.details ?? null;
  const detailsOfThisRun = isOfRun(pipe, element) ? details : null;
  const keepsCodes = detailsOfThisRun !== null && context === origin?.context && context?.run.pipe === pipe;

  const parsedName =
    keepsCodes && detailsOfThisRun.nameCode >= 0 ? pool.getName(detailsOfThisRun.nameCode) : null;
  const nameCode =
    detailsOfThisRun !== null && parsedName?.displayName === element.name && parsedName.uri === element.uri
      ? detailsOfThisRun.nameCode
      : nameCodeOf(element, null, context, receiver, locationId);
  const bits =
    (details?.properties ?? 0) & (element.children.length === 0 ? ~0 : ~ReceiverOptions.SELF_CLOSING);
  const added =
    detailsOfThisRun === null && (pipe.getLocationProvider() as Partial<PackedLocations>).isParsed
      ? IS_ADDED | marks
      : 0;
  const { tap } = pipe[INTERNAL];
  const ownText = added === 0 || tap === null ? undefined : origin?.sourceText?.();
  if (ownText !== undefined) tap?.noteForeign?.(locationId, ownText);
  receiver.startElement(nameCode, details?.typeCode ?? -1, locationId, bits | added);
  if (context !== known) {
    const bindings = bindingsBeyond(context, known);
    for (const [prefix, uri] of isWhole ? bindings : neededBindings(element, bindings)) {
      receiver.namespace(
        pool.allocateNamespaceCode(prefix, uri),
        detailsOfThisRun?.declarations?.propertiesOf(prefix, uri) ?? 0,
      );
    }
  }
  let index = 0;
  for (const name of Object.keys(element.attributes)) {
    const given: unknown = element.attributes[name];
    if (given === undefined || (origin?.plain !== true && declaredPrefix(name) !== null)) continue;
    const value = typeof given === "string" ? given : asText(given, `the value of ${name}`);
    const parsed = details?.attribute(name, index++);
    const at = (detailsOfThisRun && parsed?.locationId) ?? locationId;
    let properties = parsed?.value === value ? parsed.properties : 0;
    if (parsed?.value === value && parsed.parts !== null) {
      properties |= noteSkippedReferences(pipe, value, at, parsed.parts);
    }
    receiver.attribute(
      keepsCodes && parsed ? parsed.nameCode : nameCodeOf(element, name, context, receiver, locationId),
      parsed?.typeCode ?? -1,
      value,
      at,
      properties,
    );
  }
  receiver.startContent();
  return context;
}
