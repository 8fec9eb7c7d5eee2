// Every algorithm that a signature may use. The URIs are those of section 6.1 of XML Signature 1.1.
import { DSIG } from "@xmlpipe/core";

const MORE = "http://www.w3.org/2001/04/xmldsig-more#";
const XMLENC = "http://www.w3.org/2001/04/xmlenc#";

export const ENVELOPED = `${DSIG}enveloped-signature`;
export const BASE64 = `${DSIG}base64`;
/** The URI of exclusive canonicalization, and the namespace of its parameter `InclusiveNamespaces`. */
export const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";
const C14N_10 = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
const C14N_11 = "http://www.w3.org/2006/12/xml-c14n11";

export type Hash = "sha1" | "sha224" | "sha256" | "sha384" | "sha512";

export interface Algorithm {
  readonly uri: string;
  /** What the options of `addSignature` call it. */
  readonly name: string;
}

export interface DigestMethod extends Algorithm {
  readonly hash: Hash;
}

export interface SignatureMethod extends DigestMethod {
  readonly keyType: "rsa" | "ec";
}

/** A canonical form. `method`, `comments` and `inclusivePrefixes` are the serializer's options for it. */
export interface Canonicalization extends Algorithm {
  readonly method: "c14n" | "c14n11" | "exc-c14n";
  readonly comments: boolean;
  readonly inclusivePrefixes?: readonly string[];
}

const digest = (prefix: string, hash: Hash): DigestMethod => ({ uri: prefix + hash, name: hash, hash });

export const DIGEST_METHODS: readonly DigestMethod[] = [
  digest(DSIG, "sha1"),
  digest(MORE, "sha224"),
  digest(XMLENC, "sha256"),
  digest(MORE, "sha384"),
  digest(XMLENC, "sha512"),
];

export const SIGNATURE_METHODS: readonly SignatureMethod[] = DIGEST_METHODS.flatMap(({ hash }) => [
  { uri: `${hash === "sha1" ? DSIG : MORE}rsa-${hash}`, name: `rsa-${hash}`, hash, keyType: "rsa" },
  { uri: `${MORE}ecdsa-${hash}`, name: `ecdsa-${hash}`, hash, keyType: "ec" },
]);

const canonical = (uri: string, method: Canonicalization["method"], comments = false): Canonicalization => ({
  uri,
  name: comments ? uri : method,
  method,
  comments,
});

/** The form that a reference gets if its transforms name none. */
export const DEFAULT_CANONICALIZATION = canonical(C14N_10, "c14n");

export const CANONICALIZATIONS: readonly Canonicalization[] = [
  DEFAULT_CANONICALIZATION,
  canonical(C14N_11, "c14n11"),
  canonical(EXCLUSIVE, "exc-c14n"),
  canonical(`${C14N_10}#WithComments`, "c14n", true),
  canonical(`${C14N_11}#WithComments`, "c14n11", true),
  canonical(`${EXCLUSIVE}WithComments`, "exc-c14n", true),
];

/** The well-known algorithms that are left out on purpose, each with the reason. */
const REFUSED: readonly [uri: RegExp, reason: string][] = [
  [/#hmac-/, "HMAC is refused, because anyone could sign with a public key as the secret"],
  [/#dsa-/, "DSA is refused, because it is obsolete"],
  [/xpath|xmldsig-filter2/, "XPath transforms are refused, because they make it hard to tell what is signed"],
  [/xslt/, "the XSLT transform is refused, because it runs a program from the document"],
];

/** Says why an algorithm that is in none of the lists cannot be used. */
export const whyRefused = (uri: string): string =>
  REFUSED.find(([pattern]) => pattern.test(uri))?.[1] ?? "this algorithm is not supported";
