import { generateKeyPairSync, sign } from "node:crypto";
import { parseDocument } from "xmlpipe";

export const DSIG = "http://www.w3.org/2000/09/xmldsig#";
export const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";
export const C14N = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
export const C14N11 = "http://www.w3.org/2006/12/xml-c14n11";
export const ENVELOPED = `${DSIG}enveloped-signature`;
export const SHA256 = "http://www.w3.org/2001/04/xmlenc#sha256";
export const MORE = "http://www.w3.org/2001/04/xmldsig-more#";

export const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 });
export const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });

export const textOf = (reference) => Buffer.from(reference.bytes).toString();

/** A Reference as XML. A transform is a URI, or a URI and the XML of its parameters. */
export function reference(uri, transforms, digest = "") {
  const list = transforms
    .map((transform) => [transform].flat())
    .map(([algorithm, content = ""]) => `<Transform Algorithm="${algorithm}">${content}</Transform>`);
  return `<Reference URI="${uri}">${list.length > 0 ? `<Transforms>${list.join("")}</Transforms>` : ""}
    <DigestMethod Algorithm="${SHA256}"/><DigestValue>${digest}</DigestValue></Reference>`;
}

/** A Signature as XML, with its value still empty. */
export const template = (references, { form = EXCLUSIVE, method = "rsa-sha256", rest = "" } = {}) =>
  `<Signature xmlns="${DSIG}"><SignedInfo>
    <CanonicalizationMethod Algorithm="${form}"/><SignatureMethod Algorithm="${MORE}${method}"/>
    ${references.join("\n")}
  </SignedInfo><SignatureValue/>${rest}</Signature>`;

/** A Signature of references whose digests the test has worked out itself. */
export function signatureOf(references, rest = "") {
  const xml = template(references, { rest });
  const signedInfo = parseDocument(xml).elements[0].toXml({ method: "exc-c14n" });
  const value = sign("sha256", Buffer.from(signedInfo), rsa.privateKey).toString("base64");
  return xml.replace("<SignatureValue/>", `<SignatureValue>${value}</SignatureValue>`);
}

export const RESPONSE = `<?xml version="1.0"?>
<p:Response xmlns:p="urn:protocol" xmlns:a="urn:assertion" xmlns:unused="urn:unused" ID="r1" xml:lang="en">
  <a:Issuer>idp</a:Issuer>
  <a:Assertion ID="a1" Version='2.0'>
    <a:Issuer>idp</a:Issuer>
    <a:Subject><a:NameID Format="mail">ann@example.com.example.org</a:NameID></a:Subject>
    <!-- a note -->
    <a:Attribute Name="role"><?hint x?>réader &amp; writer</a:Attribute>
  </a:Assertion>
</p:Response>
`;
