import {
  BOOLEAN,
  checkValue,
  OBJECT,
  oneOf,
  type OptionKinds,
  RECORD,
  wrongValue,
  XmlError,
} from "@xmlpipe/core";
import type { PipelineConfiguration } from "@xmlpipe/receiver";
import type { ContentHandler, DeclHandler, DTDHandler, LexicalHandler } from "./handlers";

/** How a ContentHandlerProxy behaves. */
export interface ContentHandlerProxyOptions {
  /** Insist on exactly one root and no top-level text but white space, which is dropped. Default: false. */
  readonly requireWellFormed?: boolean;
  /**
   * What happens when `requireWellFormed` is violated. `"warn"` is Saxon 6's way, and turns `requireWellFormed` on: the handler gets the
   * instruction `saxon:warning`, and only the first element unless it throws the message `continue`. Default: `"fail"`.
   */
  readonly notWellFormed?: "fail" | "warn";
  /** Report `xmlns:p=""` as a prefix mapping, which some handlers cannot take. Default: false. */
  readonly undeclareNamespaces?: boolean;
  /** List namespace declarations among the attributes too. Default: false. */
  readonly namespacePrefixes?: boolean;
  /** Put those attributes in the namespace `http://www.w3.org/2000/xmlns/`, as a DOM expects. Default: false. */
  readonly xmlnsUris?: boolean;
  /** Call `ignorableWhitespace` for the white space in elements that the DTD allows no text, as Xerces does. Default: false. */
  readonly ignorableWhitespace?: boolean;
}

export const PROXY_OPTIONS: OptionKinds<ContentHandlerProxyOptions> = {
  requireWellFormed: BOOLEAN,
  notWellFormed: oneOf("fail", "warn"),
  undeclareNamespaces: BOOLEAN,
  namespacePrefixes: BOOLEAN,
  xmlnsUris: BOOLEAN,
  ignorableWhitespace: BOOLEAN,
};

/** A content handler, which gets the other handlers' events too if it has their methods. */
export type AnyHandler = ContentHandler & LexicalHandler & DTDHandler & DeclHandler;

/** Stands in for a handler that is missing, or that must get no more calls. */
export const NO_HANDLER: AnyHandler = Object.freeze({});

/** A handler from a caller, who may pass null as in Java. */
export function asHandler<Handler extends object>(handler: Handler | null | undefined): Handler {
  checkValue(handler ?? NO_HANDLER, OBJECT, "the handler");
  return handler ?? (NO_HANDLER as Handler);
}

/** Warns of a handler for the sax or saxes package, which would get no call at all. */
export function warnOfOtherKind(pipe: PipelineConfiguration, handler: object): void {
  if (
    "startElement" in handler ||
    "characters" in handler ||
    !("onopentag" in handler || "ontext" in handler)
  ) {
    return;
  }
  const reason =
    "onopentag and ontext are ignored, as SAX2 has no such methods; put this handler behind SaxJsProxy or SaxesProxy";
  pipe.warn(new XmlError("unknown-option", reason));
}

/** The options that Saxon's output properties set. Other keys are ignored. */
export function fromOutputProperties(
  properties: Readonly<Record<string, string>>,
): ContentHandlerProxyOptions {
  checkValue(properties, RECORD, "the output properties");
  const flag = (name: string): boolean | undefined => {
    const key = [`{http://saxon.sf.net/}${name}`, name].find((spelling) =>
      Object.hasOwn(properties, spelling),
    );
    if (key === undefined) return undefined;
    if (["yes", "no"].includes(properties[key])) return properties[key] === "yes";
    throw wrongValue(properties[key], `the output property ${key}`, '"yes" or "no"', "bad-option");
  };
  return { requireWellFormed: flag("require-well-formed"), undeclareNamespaces: flag("undeclare-prefixes") };
}
