// The one way in which this package reads XML, so that all its passes see the same document.
import { checkOptions, checkValue, type Kind, warnOfUnknownOptions, XmlError } from "@xmlpipe/core";
import { parse, type ParseOptions } from "@xmlpipe/parser";
import { parseDocument } from "@xmlpipe/pipeline";
import { type Limits, type Receiver, startRun } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import { isUint8Array } from "node:util/types";

const TEXT_OR_BYTES: Kind = {
  name: "a string or a Uint8Array",
  test: (value) => typeof value === "string" || isUint8Array(value),
};

/** Checks the arguments of a public function, all but the option `key`. */
export function checkArguments(
  caller: string,
  content: unknown,
  options: object,
  kinds: Record<string, Kind>,
): void {
  checkValue(content, TEXT_OR_BYTES, `the first argument of ${caller}`);
  // SAML posts its messages in base64, and base64 of a text that starts with `<` starts with PD to PH.
  if (typeof content === "string" && /^P[D-H][A-Za-z\d+/=\s]+$/.test(content)) {
    throw new XmlError(
      "not-xml",
      'this looks like XML in base64; decode it first, with Buffer.from(text, "base64")',
    );
  }
  checkOptions(options, kinds);
  warnOfUnknownOptions(startRun({}), options, { key: null, ...kinds }, caller);
}

/** A document that can be parsed any number of times. */
export class Input {
  private isFirstPass = true;

  constructor(
    readonly content: string | Uint8Array,
    readonly limits?: Partial<Limits>,
  ) {}

  /** An edited copy of this document. It has the same warnings, which are not given again. */
  edited(content: string | Uint8Array): Input {
    const copy = new Input(content, this.limits);
    copy.isFirstPass = this.isFirstPass;
    return copy;
  }

  /** Sends the document's events to a receiver. */
  sendTo(receiver: Receiver, onWarning?: ParseOptions["onWarning"]): void {
    this.read((options) => parse(this.content, receiver, onWarning ? { ...options, onWarning } : options));
  }

  /** Builds the document's root element. */
  toElement(): XmlElement {
    return this.read((options) => parseDocument(this.content, options));
  }

  private read<T>(parseWith: (options: ParseOptions) => T): T {
    // Each later pass would only repeat the parser's warnings.
    const log = this.isFirstPass ? startRun({}) : null;
    const onWarning = (warning: XmlError): void => log?.warn(withoutParseAdvice(warning));
    this.isFirstPass = false;
    try {
      return parseWith({ allowDoctype: false, limits: this.limits, onWarning });
    } catch (error) {
      throw error instanceof XmlError ? withoutParseAdvice(error) : error;
    }
  }
}

/** Errors and warnings suggest options such as `recover` and `prefixes`, which a signature's functions do not have. */
function withoutParseAdvice(error: XmlError): XmlError {
  if (error.remedies.length === 0 || error.code === "limit-exceeded") return error;
  const { code, fault, line, column, excerpt } = error;
  const reason =
    code === "doctype-refused"
      ? "a signed document may not have a DOCTYPE, because a DTD can change what the document says"
      : fault;
  return new XmlError(code, reason, { line, column, excerpt });
}

/** Makes an error that points at an element's start tag. */
export const errorAtElement = (
  { line, column }: Pick<XmlElement, "line" | "column">,
  code: XmlError["code"],
  fault: string,
): XmlError => new XmlError(code, fault, { line, column });

/** Decodes base64, which may have white space in it. Returns null if it is anything else. */
export function decodeBase64(text: string): Buffer | null {
  const compact = text.replace(/[ \t\r\n]+/g, "");
  // Buffer alone would skip the characters that are not base64.
  return compact.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(compact)
    ? Buffer.from(compact, "base64")
    : null;
}
