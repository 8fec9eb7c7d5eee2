// Builds a new Signature, with its DigestValue and SignatureValue elements still empty.
import { shorten, XmlError, DSIG } from "@xmlpipe/core";
import { walk, XmlElement, type XmlNode } from "@xmlpipe/tree";
import { type Algorithm, ENVELOPED } from "./algorithms";
import { idErrorMessage, idsOfElement } from "./ids";

/** Content to put in a signature. */
export interface SignatureObject {
  /** The element that the `Object` holds. */
  readonly content: XmlElement;
  /** The id of an element in `content` that is signed too, and the `Type` of its reference. Default: none is signed. */
  readonly sign?: { readonly id: string; readonly type?: string };
}

export interface Template {
  readonly method: Algorithm;
  readonly digest: Algorithm;
  readonly canonicalization: Algorithm;
  /** The URI of the reference to the target. */
  readonly uri: string;
  /** In base64. */
  readonly certificates: readonly string[];
  readonly objects: readonly SignatureObject[];
}

const ds = (name: string, attributes: Record<string, string> = {}, ...children: XmlNode[]): XmlElement =>
  Object.assign(new XmlElement(`ds:${name}`, attributes, children), { uri: DSIG });

export function buildSignature({
  method,
  digest,
  canonicalization,
  uri,
  certificates,
  objects,
}: Template): XmlElement {
  const reference = (attributes: Record<string, string>, ...transforms: string[]): XmlElement =>
    ds(
      "Reference",
      attributes,
      ds(
        "Transforms",
        {},
        ...[...transforms, canonicalization.uri].map((Algorithm) => ds("Transform", { Algorithm })),
      ),
      ds("DigestMethod", { Algorithm: digest.uri }),
      ds("DigestValue"),
    );
  const elements = objects.flatMap(({ content }) => elementsIn(content));
  const signedInfo = ds(
    "SignedInfo",
    {},
    ds("CanonicalizationMethod", { Algorithm: canonicalization.uri }),
    ds("SignatureMethod", { Algorithm: method.uri }),
    reference({ ...idWantedBy(elements, ["DataObjectFormat"], "ObjectReference"), URI: uri }, ENVELOPED),
    ...objects.flatMap(({ content, sign }) => (sign ? [reference(referenceTo(content, sign))] : [])),
  );
  const x509Data = ds("X509Data", {}, ...certificates.map((text) => ds("X509Certificate", {}, text)));
  return ds(
    "Signature",
    idWantedBy(elements, ["QualifyingProperties", "SignatureProperty"], "Target"),
    signedInfo,
    ds("SignatureValue"),
    ...(certificates.length > 0 ? [ds("KeyInfo", {}, x509Data)] : []),
    ...objects.map(({ content }) => ds("Object", {}, content.clone())),
  );
}

function elementsIn(top: XmlElement): XmlElement[] {
  const elements: XmlElement[] = [];
  walk([top], { enter: (element) => elements.push(element) > 0 });
  return elements;
}

/** The attributes of the reference to an element of an object. */
function referenceTo(
  content: XmlElement,
  { id, type }: NonNullable<SignatureObject["sign"]>,
): Record<string, string> {
  // An element outside the object could contain the Signature, which would then sign itself.
  if (!idsIn(content).includes(id)) {
    const fault = `no element of the object <${shorten(content.name)}> has the ID, Id or id "${shorten(id)}"`;
    throw new XmlError("unresolved-reference", fault);
  }
  return { ...(type ? { Type: type } : {}), URI: `#${checkId(id)}` };
}

function checkId(id: string): string {
  const fault = idErrorMessage(id);
  if (fault !== null) throw new XmlError("unresolved-reference", fault);
  return id;
}

/** The ids of an element and of all elements in it. */
export const idsIn = (top: XmlElement): string[] => elementsIn(top).flatMap(idsOfElement);

/** XAdES and SignatureProperty point back at the Signature or its first Reference, which then needs that Id. */
function idWantedBy(
  elements: readonly XmlElement[],
  names: readonly string[],
  attribute: string,
): { Id?: string } {
  const pointer = elements
    .filter(({ localName, attributes }) => names.includes(localName) && attribute in attributes)
    .map(({ attributes }) => attributes[attribute])
    .find((uri) => uri.startsWith("#"));
  return pointer === undefined ? {} : { Id: checkId(pointer.slice(1)) };
}
