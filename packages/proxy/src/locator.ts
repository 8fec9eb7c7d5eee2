import { checkValue, withMethod } from "@xmlpipe/core";

/** Tells where the current event starts. It is live: read it during the event. */
export interface Locator {
  /** The public identifier, or null. */
  getPublicId(): string | null;
  /** The file name or URI, or null. */
  getSystemId(): string | null;
  /** From 1, or -1. */
  getLineNumber(): number;
  /** From 1, or -1. */
  getColumnNumber(): number;
}

/** A locator that also tells how the current entity is read. Both answers are null until after `startDocument`. */
export interface Locator2 extends Locator {
  /** The version of XML whose rules apply: `1.0` or `1.1`. */
  getXMLVersion(): string | null;
  /** The encoding that was given, declared or found. For input that is a string, only one that was given. */
  getEncoding(): string | null;
}

/** A locator that stays as it is set. Make one from a live locator to keep the place of an event. */
export class LocatorImpl implements Locator {
  #publicId: string | null;
  #systemId: string | null;
  #line: number;
  #column: number;

  /** A copy of a locator, or as in Java one without ids at line 0 and column 0. */
  constructor(locator?: Locator) {
    if (locator !== undefined) checkValue(locator, withMethod("getLineNumber", "a Locator"), "the locator");
    this.#publicId = locator?.getPublicId() ?? null;
    this.#systemId = locator?.getSystemId() ?? null;
    this.#line = locator?.getLineNumber() ?? 0;
    this.#column = locator?.getColumnNumber() ?? 0;
  }

  getPublicId(): string | null {
    return this.#publicId;
  }

  /** Sets the public identifier. */
  setPublicId(publicId: string | null): void {
    this.#publicId = publicId;
  }

  getSystemId(): string | null {
    return this.#systemId;
  }

  /** Sets the file name or URI. */
  setSystemId(systemId: string | null): void {
    this.#systemId = systemId;
  }

  getLineNumber(): number {
    return this.#line;
  }

  /** Sets the line. */
  setLineNumber(line: number): void {
    this.#line = line;
  }

  getColumnNumber(): number {
    return this.#column;
  }

  /** Sets the column. */
  setColumnNumber(column: number): void {
    this.#column = column;
  }
}

/** A `LocatorImpl` that keeps the version and the encoding too. */
export class Locator2Impl extends LocatorImpl implements Locator2 {
  #version: string | null;
  #encoding: string | null;

  constructor(locator?: Locator & Partial<Locator2>) {
    super(locator);
    this.#version = locator?.getXMLVersion?.() ?? null;
    this.#encoding = locator?.getEncoding?.() ?? null;
  }

  getXMLVersion(): string | null {
    return this.#version;
  }

  /** Sets the version. */
  setXMLVersion(version: string | null): void {
    this.#version = version;
  }

  getEncoding(): string | null {
    return this.#encoding;
  }

  /** Sets the encoding. */
  setEncoding(encoding: string | null): void {
    this.#encoding = encoding;
  }
}
