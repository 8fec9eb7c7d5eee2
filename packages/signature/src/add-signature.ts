import {
  ARRAY,
  type Bytes,
  checkValue,
  type Kind,
  type OptionKinds,
  shorten,
  STRING,
  wrongValue,
  XmlError,
} from "@xmlpipe/core";
import { BaseReceiver } from "@xmlpipe/receiver";
import { XmlElement } from "@xmlpipe/tree";
import type { KeyObject } from "node:crypto";
import { type Algorithm, CANONICALIZATIONS, DIGEST_METHODS, SIGNATURE_METHODS } from "./algorithms";
import { digestReference } from "./dereference";
import { findPlace } from "./find-place";
import { forEachSignature } from "./find-signature";
import { IdSelector } from "./id-selector";
import { checkArguments, Input } from "./input";
import { insertSignature } from "./insert-signature";
import { certificatesOf, privateKeyOf, signWith } from "./keys";
import { readSignedInfo } from "./signed-info";
import { buildSignature, idsIn, type SignatureObject } from "./template";

/** What to sign, and how. An algorithm can be given by its short name or by its URI. */
export interface SignOptions {
  /** The private RSA or EC key, as a `KeyObject` or as PEM text. */
  readonly key: KeyObject | string;
  /** The PEM text of the key's certificate, which goes into `KeyInfo`. The rest of its chain may follow. Default: no `KeyInfo`. */
  readonly certificate?: string;
  /** The path of the element to sign. It needs an id, unless it is the root. Default: the whole document. */
  readonly target?: string;
  /** The path of the target's child that the signature follows. Default: the signature is the target's last child. */
  readonly after?: string;
  /**
   * Each becomes an `Object` in the signature. If one has XAdES's `Target="#name"`, the `Signature` gets that `Id`. For
   * `ObjectReference="#name"`, the reference to the target gets it. Default: none.
   */
  readonly objects?: readonly SignatureObject[];
  /** The signature algorithm, which must suit the key. Default: RSA or ECDSA with SHA-256. */
  readonly method?: `${"rsa" | "ecdsa"}-sha${224 | 256 | 384 | 512}` | (string & {});
  /** The digest algorithm of the references. Default: `"sha256"`. */
  readonly digest?: `sha${224 | 256 | 384 | 512}` | (string & {});
  /**
   * The canonical form of the references and of `SignedInfo`. Java 17 disagrees with the specification about the other two
   * forms where several ancestors have `xml:lang` or `xml:base`, and then refuses the signature. Default: `"exc-c14n"`.
   */
  readonly canonicalization?: "exc-c14n" | "c14n" | "c14n11" | (string & {});
}

const SIGN_OPTIONS: OptionKinds<Omit<SignOptions, "key">> = {
  certificate: STRING,
  target: STRING,
  after: STRING,
  objects: ARRAY,
  method: STRING,
  digest: STRING,
  canonicalization: STRING,
};

const SIGNATURE_OBJECT: Kind = {
  name: "{ content, sign }, with an XmlElement as content, and sign left out or { id, type }",
  test(value) {
    const { content, sign, ...unknown } = Object(value) as Record<string, unknown>;
    const { id, type = "", ...unknownInSign } = Object(sign ?? { id: "" }) as Record<string, unknown>;
    const hasUnknown = Object.keys({ ...unknown, ...unknownInSign }).length > 0;
    return content instanceof XmlElement && STRING.test(id) && STRING.test(type) && !hasUnknown;
  },
};

/**
 * Returns the document with an enveloped XML Signature added. No other byte changes, except that a target such as `<a />`
 * becomes `<a>…</a>`. Sign last: even indenting the result breaks the signature.
 */
export function addSignature(content: string, options: SignOptions): string;
/** Signs a Buffer, and returns a Buffer in the same encoding. */
export function addSignature(content: Buffer, options: SignOptions): Buffer & Bytes;
/** Signs bytes, and returns bytes in the same encoding. */
export function addSignature(content: Uint8Array, options: SignOptions): Bytes;
/** Returns a string for a string, and bytes for bytes. */
export function addSignature(content: string | Uint8Array, options: SignOptions): string | Bytes;
export function addSignature(content: string | Uint8Array, options: SignOptions): string | Bytes {
  checkArguments("addSignature", content, options, SIGN_OPTIONS);
  const objects = options.objects ?? [];
  for (const object of objects) checkValue(object, SIGNATURE_OBJECT, "an item of the option objects");
  const key = privateKeyOf(options.key);
  const methods = SIGNATURE_METHODS.filter(
    ({ hash, keyType }) => hash !== "sha1" && keyType === key.asymmetricKeyType,
  );
  const digests = DIGEST_METHODS.filter(({ hash }) => hash !== "sha1");
  const defaultMethod = key.asymmetricKeyType === "rsa" ? "rsa-sha256" : "ecdsa-sha256";
  const settings = {
    method: choose("method", options.method ?? defaultMethod, methods),
    digest: choose("digest", options.digest ?? "sha256", digests),
    canonicalization: choose("canonicalization", options.canonicalization ?? "exc-c14n", CANONICALIZATIONS),
    certificates: typeof options.certificate === "string" ? certificatesOf(options.certificate, key) : [],
    objects,
  };
  const input = new Input(content);
  const place = findPlace(input, options.target ?? null, options.after ?? null);
  const signature = buildSignature({ ...settings, uri: place.uri });
  if (place.uri !== "") checkUniqueId(input, place.uri.slice(1));
  const taken = idsIn(signature).find((id) => place.referencedIds.has(id));
  if (taken !== undefined) {
    const fault = `the objects need the id "${shorten(taken)}", but an earlier signature refers to that id`;
    throw new XmlError("duplicate-id", fault);
  }

  const { output, index } = insertSignature(input, place, signature);
  try {
    fillIn(signature, input.edited(output), index, key);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    // The line and column are those of the draft, which the caller never sees.
    throw new XmlError(error.code, `with the signature added, ${error.fault}`);
  }
  return insertSignature(input, place, signature).output;
}

/**
 * Sets a new Signature's values. What a canonical form inherits depends on its place, so they are worked out in a draft
 * of the result. `index` is how many Signature elements come before the new one there.
 */
function fillIn(signature: XmlElement, draft: Input, index: number, key: KeyObject): void {
  const parsed = signatureAt(draft, index);
  const signedInfo = readSignedInfo(parsed, false);
  for (const { attributes } of [parsed, signedInfo.references[0].element]) {
    if ("Id" in attributes) checkUniqueId(draft, attributes.Id);
  }

  // Section 3.1.1, reference generation.
  const newReferences = readSignedInfo(signature, false).references;
  signedInfo.references.forEach((reference, i) => {
    const { digest } = digestReference({ input: draft, signature: parsed }, reference);
    reference.digestValue.text = newReferences[i].digestValue.text = digest.toString("base64");
  });

  // Section 3.1.2, signature generation.
  const [, signatureValue] = signature.elements;
  const value = signWith(key, signedInfo.signatureMethod, signedInfo.canonicalize());
  signatureValue.text = value.toString("base64");
}

function choose<T extends Algorithm>(option: string, given: string, known: readonly T[]): T {
  const algorithm = known.find(({ name, uri }) => given === name || given === uri);
  if (algorithm !== undefined) return algorithm;
  const names = known.filter(({ name, uri }) => name !== uri).map(({ name }) => name);
  throw wrongValue(given, `the option ${option}`, `one of ${names.join(", ")}`, "algorithm-refused");
}

function signatureAt(input: Input, index: number): XmlElement {
  let count = 0;
  let found: XmlElement | undefined;
  forEachSignature(input, null, (signature) => {
    if (count++ === index) found = signature;
  });
  return found as XmlElement;
}

/** Throws if a second element has this id. */
function checkUniqueId(input: Input, id: string): void {
  input.sendTo(new IdSelector(new BaseReceiver(), id, "text"));
}
