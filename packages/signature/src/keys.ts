// The caller's keys, and the calls of node:crypto that use them.
import { wrongValue, XmlError } from "@xmlpipe/core";
import {
  createPrivateKey,
  createPublicKey,
  type KeyObject,
  sign,
  verify,
  X509Certificate,
} from "node:crypto";
import { isKeyObject } from "node:util/types";
import type { SignatureMethod } from "./algorithms";

const A_KEY =
  'a KeyObject or a string of PEM; read a PEM file with "utf8", or pass an X509Certificate\'s publicKey';

/** Section 6.4.3 concatenates the two integers of an ECDSA signature, where Node's default is DER. RSA ignores this. */
const dsaEncoding = "ieee-p1363";

/** Runs one of Node's PEM readers, and names the option if it fails. */
function readPem<T>(option: string, expected: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new XmlError(
      "bad-option",
      `the option ${option} is not the PEM text of ${expected}; PEM is base64 between a -----BEGIN and an -----END line, without indentation`,
      { cause },
    );
  }
}

function checkKeyType(key: KeyObject): KeyObject {
  const type = key.asymmetricKeyType ?? key.type;
  if (type === "rsa" || type === "ec") return key;
  throw wrongValue(type, "the type of the option key", "rsa or ec", "bad-option");
}

/** The keys that the option `key` of `verifySignature` gives. */
export function publicKeysOf(given: unknown): KeyObject[] {
  const keys: unknown[] = Array.isArray(given) ? given : [given];
  if (keys.length === 0) throw new XmlError("bad-option", "the option key is an empty list");
  return keys.map((key) => {
    if (isKeyObject(key)) return checkKeyType(key);
    if (typeof key !== "string") throw wrongValue(key, "the option key", A_KEY, "bad-option");
    // Node would read only the first. If we trusted every certificate of a chain, a CA's key could sign documents too.
    if (key.split(/-----BEGIN [A-Z ]*(?:CERTIFICATE|PUBLIC KEY)-----/).length > 2) {
      throw new XmlError(
        "bad-option",
        "the option key has several keys in one PEM text; pass an array with one key in each string",
      );
    }
    return checkKeyType(readPem("key", "a key or a certificate", () => createPublicKey(key)));
  });
}

/** The key that the option `key` of `addSignature` gives. */
export function privateKeyOf(key: unknown): KeyObject {
  if (typeof key === "string") {
    if (/^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(key)) {
      throw new XmlError(
        "bad-option",
        "the option key is encrypted; pass createPrivateKey({ key, passphrase }) of node:crypto",
      );
    }
    return checkKeyType(readPem("key", "a private key", () => createPrivateKey(key)));
  }
  if (!isKeyObject(key)) throw wrongValue(key, "the option key", A_KEY, "bad-option");
  if (key.type === "public") {
    throw new XmlError("bad-option", "the option key is a public key; signing needs the private one");
  }
  return checkKeyType(key);
}

/** Each certificate of a PEM text, in base64. The first must be that of the key. */
export function certificatesOf(pem: string, key: KeyObject): string[] {
  const blocks = pem.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [pem];
  const chain = blocks.map((block) =>
    readPem("certificate", "a certificate", () => new X509Certificate(block)),
  );
  if (!chain[0].checkPrivateKey(key)) {
    throw new XmlError("bad-option", "the option certificate is not the certificate of the option key");
  }
  return chain.map(({ raw }) => raw.toString("base64"));
}

/** Makes the SignatureValue for a canonical SignedInfo. */
export const signWith = (key: KeyObject, { hash }: SignatureMethod, signedInfo: string): Buffer =>
  sign(hash, Buffer.from(signedInfo), { key, dsaEncoding });

/** Whether a key made this SignatureValue of a canonical SignedInfo. */
export function isSignedBy(
  key: KeyObject,
  method: SignatureMethod,
  signedInfo: string,
  value: Uint8Array,
): boolean {
  if (key.asymmetricKeyType !== method.keyType) return false;
  try {
    return verify(method.hash, Buffer.from(signedInfo), { key, dsaEncoding }, value);
  } catch {
    // Node throws for an ECDSA value whose length does not suit the key's curve.
    return false;
  }
}
