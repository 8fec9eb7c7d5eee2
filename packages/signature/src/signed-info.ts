// Reads what a Signature says: its algorithms, its references and its value.
import { shorten, XmlError } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import {
  type Algorithm,
  BASE64,
  type Canonicalization,
  CANONICALIZATIONS,
  DIGEST_METHODS,
  type DigestMethod,
  ENVELOPED,
  EXCLUSIVE,
  SIGNATURE_METHODS,
  type SignatureMethod,
  whyRefused,
} from "./algorithms";
import { decodeBase64, errorAtElement } from "./input";
import { checkSchema, failSchema } from "./schema";

const MAX_REFERENCES = 100;
const MAX_TRANSFORMS = 5;

export type Transform =
  Canonicalization | { readonly uri: typeof ENVELOPED | typeof BASE64; readonly method: null };

export interface Reference {
  readonly element: XmlElement;
  readonly uri: string;
  readonly type: string | null;
  readonly transforms: readonly Transform[];
  readonly digestMethod: DigestMethod;
  readonly digestValue: XmlElement;
}

export interface SignedInfo {
  readonly signatureMethod: SignatureMethod;
  readonly references: readonly Reference[];
  /** The text that the SignatureValue signs, made from the tree as it is now. */
  canonicalize(): string;
}

/** Checks a Signature and reads its SignedInfo. It throws for an algorithm that is refused, and follows no reference. */
export function readSignedInfo(signature: XmlElement, allowSha1: boolean): SignedInfo {
  checkSchema(signature);
  const [signedInfo] = signature.elements;
  const [canonicalization, signatureMethod, ...references] = signedInfo.elements;
  checkCount(signedInfo, references.length, MAX_REFERENCES, "references");
  const { method, comments, inclusivePrefixes } = readCanonicalization(canonicalization);
  return {
    signatureMethod: readHashAlgorithm(signatureMethod, SIGNATURE_METHODS, allowSha1),
    references: references.map((reference) => readReference(reference, allowSha1)),
    canonicalize: () => signedInfo.toXml({ method, comments, inclusivePrefixes }),
  };
}

/** The bytes of a SignatureValue or a DigestValue. */
export const bytesOf = (element: XmlElement): Buffer =>
  decodeBase64(element.text) ?? failSchema(element, "does not hold base64");

function readReference(element: XmlElement, allowSha1: boolean): Reference {
  const { attributes, elements } = element;
  const transforms = elements.length === 3 ? elements[0].elements : [];
  const [digestMethod, digestValue] = elements.slice(-2);
  checkCount(element, transforms.length, MAX_TRANSFORMS, "transforms");
  if (!("URI" in attributes)) {
    throw errorAtElement(
      element,
      "unresolved-reference",
      "this Reference has no URI, so what it signs is unknown",
    );
  }
  return {
    element,
    uri: attributes.URI,
    type: "Type" in attributes ? attributes.Type : null,
    transforms: transforms.map(readTransform),
    digestMethod: readHashAlgorithm(digestMethod, DIGEST_METHODS, allowSha1),
    digestValue,
  };
}

function readTransform(element: XmlElement): Transform {
  const uri = element.attributes.Algorithm;
  if (uri !== ENVELOPED && uri !== BASE64) return readCanonicalization(element);
  checkParameters(element);
  return { uri, method: null };
}

function readCanonicalization(element: XmlElement): Canonicalization {
  const algorithm = readAlgorithm(element, CANONICALIZATIONS);
  if (algorithm.method !== "exc-c14n") return algorithm;
  const list = element.elements.find(({ uri }) => uri === EXCLUSIVE);
  const prefixList: string = list?.attributes.PrefixList ?? "";
  return { ...algorithm, inclusivePrefixes: prefixList.match(/[^ \t\r\n]+/g) ?? [] };
}

/**
 * The schema allows any parameters, but the supported algorithms need only a prefix list.
 * Refusing the rest keeps SignedInfo cheap to canonicalize, which happens before the key is checked.
 */
function checkParameters({ attributes, elements, localName }: XmlElement): void {
  const unknown = elements.find(
    (parameter, i) =>
      i > 0 ||
      parameter.localName !== "InclusiveNamespaces" ||
      // xml-crypto writes this parameter in every transform, with the transform's URI as its namespace.
      (parameter.uri !== EXCLUSIVE && parameter.uri !== attributes.Algorithm) ||
      parameter.elements.length > 0 ||
      Object.keys(parameter.attributes).some((name) => name !== "PrefixList"),
  );
  if (unknown === undefined) return;
  const fault = `the parameter <${shorten(unknown.name)}> of the ${localName} is refused; only one InclusiveNamespaces with a PrefixList is supported`;
  throw errorAtElement(unknown, "algorithm-refused", fault);
}

function readHashAlgorithm<T extends DigestMethod>(
  element: XmlElement,
  known: readonly T[],
  allowSha1: boolean,
): T {
  const algorithm = readAlgorithm(element, known);
  if (algorithm.hash !== "sha1" || allowSha1) return algorithm;
  const { line, column, localName } = element;
  const remedies = [{ option: "allowSha1", lead: "to accept it anyway," }];
  const fault = `the ${localName} uses SHA-1, which is refused because two documents can be made to share a digest`;
  throw new XmlError("algorithm-refused", fault, { line, column, remedies });
}

function readAlgorithm<T extends Algorithm>(element: XmlElement, known: readonly T[]): T {
  const uri = element.attributes.Algorithm;
  const algorithm = known.find((each) => each.uri === uri);
  if (algorithm === undefined) {
    const fault = `the ${element.localName} is "${shorten(uri)}"; ${whyRefused(uri)}`;
    throw errorAtElement(element, "algorithm-refused", fault);
  }
  checkParameters(element);
  return algorithm;
}

function checkCount(element: XmlElement, count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw errorAtElement(
    element,
    "limit-exceeded",
    `this ${element.localName} has ${count} ${what}, and the limit is ${limit}`,
  );
}
