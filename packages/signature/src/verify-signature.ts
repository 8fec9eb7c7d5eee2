import {
  BOOLEAN,
  type Bytes,
  FUNCTION,
  type OptionKinds,
  RECORD,
  shorten,
  STRING,
  XmlError,
} from "@xmlpipe/core";
import type { Limits } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import type { KeyObject } from "node:crypto";
import { digestReference, type SignedDocument } from "./dereference";
import { findSignature } from "./find-signature";
import { checkArguments, errorAtElement, Input } from "./input";
import { isSignedBy, publicKeysOf } from "./keys";
import { readSignedInfo, type Reference, bytesOf } from "./signed-info";

/** Which key to trust, and which signature to verify. */
export interface VerifyOptions {
  /**
   * The signer's public key, as a `KeyObject` or as the PEM text of a key or a certificate. With a list, any one of the
   * keys may have signed. The document's own `KeyInfo` is never used.
   */
  readonly key: KeyObject | string | readonly (KeyObject | string)[];
  /** The path of the `Signature` element. Default: the document's only one. */
  readonly signature?: string;
  /** Accept SHA-1, for old signatures. Default: false. */
  readonly allowSha1?: boolean;
  /**
   * Supplies the bytes for a reference to anything but this document or an id in it. It is called only after the
   * signature's value has been checked. Default: none, so that such a reference is an error.
   */
  readonly resolve?: (uri: string) => Uint8Array | null | undefined;
  /** Raises or lowers the parser's limits. */
  readonly limits?: Partial<Limits>;
}

const VERIFY_OPTIONS: OptionKinds<Omit<VerifyOptions, "key">> = {
  signature: STRING,
  allowSha1: BOOLEAN,
  resolve: FUNCTION,
  limits: RECORD,
};

/** One part that a signature covers. */
export interface SignedReference {
  /** The reference's `URI`, such as `""` for the whole document or `"#a1"` for an element. */
  readonly uri: string;
  /** The reference's `Type`, or null if it has none. */
  readonly type: string | null;
  /** The URI of the digest algorithm. */
  readonly digestMethod: string;
  /** The URIs of the transforms, in order. */
  readonly transforms: string[];
  /** The exact bytes that were digested. */
  readonly bytes: Bytes;
  /**
   * The root element of `bytes`, which is parsed when you first read it. It throws if they are not XML, as for a signed
   * PDF. Exclusive canonicalization does not sign a declaration that only a value uses, so with `xsi:type="xs:string"` the
   * prefix `xs` may be missing from `namespaces`.
   */
  readonly element: XmlElement;
}

/**
 * Verifies an XML Signature, and returns what it signs, with one entry for each `Reference`. It throws an `XmlError` for
 * any failure. Read your data from the result, and never from the input, which may also hold what nobody signed.
 *
 * It does not judge certificates, or check that the signed element is the one that you expect.
 */
export function verifySignature(content: string | Uint8Array, options: VerifyOptions): SignedReference[] {
  checkArguments("verifySignature", content, options, VERIFY_OPTIONS);
  const keys = publicKeysOf(options.key);
  const input = new Input(content, options.limits);
  const signature = findSignature(input, options.signature ?? null);
  const signedInfo = readSignedInfo(signature, options.allowSha1 === true);

  // Section 3.2.2, signature validation. Best Practice 1 puts it first, so that no unsigned reference is followed.
  const signatureValue = signature.elements[1];
  const [canonical, value] = [signedInfo.canonicalize(), bytesOf(signatureValue)];
  if (!keys.some((key) => isSignedBy(key, signedInfo.signatureMethod, canonical, value))) {
    const fault =
      "the signature was made with another key, or its SignedInfo has changed since it was signed; even indenting it counts";
    throw errorAtElement(signatureValue, "wrong-key", fault);
  }

  // Section 3.2.1, reference validation.
  const document = { input, signature, resolve: options.resolve };
  return signedInfo.references.map((reference) => verifyReference(document, reference));
}

function verifyReference(document: SignedDocument, reference: Reference): SignedReference {
  const { uri, type, digestMethod, transforms } = reference;
  const { bytes, digest } = digestReference(document, reference);
  if (!digest.equals(bytesOf(reference.digestValue))) {
    const subject = uri === "" ? "the document" : `the reference "${shorten(uri)}"`;
    const fault = `${subject} has changed since it was signed; even a change of white space counts`;
    throw errorAtElement(reference.element, "changed-reference", fault);
  }
  const signed = new Input(bytes, document.input.limits);
  let element: XmlElement | undefined;
  return {
    uri,
    type,
    digestMethod: digestMethod.uri,
    transforms: transforms.map((transform) => transform.uri),
    bytes,
    get element() {
      return (element ??= parseSigned(signed, uri));
    },
  };
}

function parseSigned(signed: Input, uri: string): XmlElement {
  try {
    return signed.toElement();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const fault = `the reference "${shorten(uri)}" is verified, but its bytes cannot be read as an element (${cause.message}); use \`bytes\``;
    throw new XmlError(cause.code, fault, { cause });
  }
}
