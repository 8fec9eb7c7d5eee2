import type { Locator } from "./locator";

/** What a SAX handler throws to stop a run. Behind a proxy it becomes the `cause` of an XmlError. */
export class SAXException extends Error {
  constructor(message?: string | Error, cause?: Error) {
    const wrapped = typeof message === "object" ? message : cause;
    super(typeof message === "string" ? message : wrapped?.message, wrapped && { cause: wrapped });
    this.name = "SAXException";
  }

  /** The same as `message`. */
  getMessage(): string {
    return this.message;
  }

  /** The exception that this one wraps, or null. */
  getException(): Error | null {
    return (this.cause as Error | undefined) ?? null;
  }

  /** The same as `getException()`. */
  getCause(): Error | null {
    return this.getException();
  }
}

/** A fault at a place in a document. From an XMLReader, its `cause` is the XmlError. */
export class SAXParseException extends SAXException implements Locator {
  /** The public identifier, or null. */
  readonly publicId: string | null;
  /** The file name or URI, or null. */
  readonly systemId: string | null;
  /** From 1, or -1. */
  readonly lineNumber: number;
  /** From 1, or -1. */
  readonly columnNumber: number;

  constructor(message: string, locator: Locator | null, cause?: Error);
  constructor(
    message: string,
    publicId: string | null,
    systemId: string | null,
    line: number,
    column: number,
    cause?: Error,
  );
  constructor(
    message: string,
    where: Locator | string | null,
    second?: Error | string | null,
    line = -1,
    column = -1,
    cause?: Error,
  ) {
    super(message, typeof second === "string" ? cause : (second ?? cause));
    this.name = "SAXParseException";
    const locator = typeof where === "string" ? null : where;
    this.publicId = typeof where === "string" ? where : (locator?.getPublicId() ?? null);
    this.systemId = typeof second === "string" ? second : (locator?.getSystemId() ?? null);
    this.lineNumber = locator?.getLineNumber() ?? line;
    this.columnNumber = locator?.getColumnNumber() ?? column;
  }

  getPublicId(): string | null {
    return this.publicId;
  }

  getSystemId(): string | null {
    return this.systemId;
  }

  getLineNumber(): number {
    return this.lineNumber;
  }

  getColumnNumber(): number {
    return this.columnNumber;
  }
}

/** A feature or property that the reader does not know. */
export class SAXNotRecognizedException extends SAXException {
  /** The name of the class. */
  override readonly name = "SAXNotRecognizedException";
}

/** A feature or property that the reader knows, but cannot set to that value or at this time. */
export class SAXNotSupportedException extends SAXException {
  /** The name of the class. */
  override readonly name = "SAXNotSupportedException";
}
