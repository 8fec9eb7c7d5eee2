// Checks the structure of a Signature by the schema in section 4 of XML Signature 1.1.
import { declaredIn, isWhitespace, shorten, splitName, DSIG, XSI } from "@xmlpipe/core";
import { contextInside, type XmlElement } from "@xmlpipe/tree";
import { errorAtElement } from "./input";

interface Declaration {
  /** The children in their order, as in a DTD. Without this list, any content is allowed. */
  readonly children?: readonly string[];
  /** Whether text is allowed beside the listed children. */
  readonly hasText?: boolean;
  readonly attributes: readonly string[];
}

const METHOD: Declaration = { attributes: ["Algorithm"] };

/** The content of KeyInfo and Object is never read, so it is not checked. */
const DECLARATIONS: Readonly<Record<string, Declaration>> = {
  Signature: { children: ["SignedInfo", "SignatureValue", "KeyInfo?", "Object*"], attributes: ["Id"] },
  SignedInfo: { children: ["CanonicalizationMethod", "SignatureMethod", "Reference+"], attributes: ["Id"] },
  CanonicalizationMethod: METHOD,
  SignatureMethod: METHOD,
  Reference: { children: ["Transforms?", "DigestMethod", "DigestValue"], attributes: ["Id", "URI", "Type"] },
  Transforms: { children: ["Transform+"], attributes: [] },
  Transform: METHOD,
  DigestMethod: METHOD,
  DigestValue: { children: [], hasText: true, attributes: [] },
  SignatureValue: { children: [], hasText: true, attributes: ["Id"] },
  KeyInfo: { attributes: ["Id"] },
  Object: { attributes: ["Id", "MimeType", "Encoding"] },
};

/** Throws `bad-signature` for an element of the Signature. `fault` continues a sentence about it. */
export function failSchema(element: XmlElement, fault: string): never {
  throw errorAtElement(
    element,
    "bad-signature",
    `the Signature breaks its schema: <${shorten(element.name)}> ${fault}`,
  );
}

/** Checks a Signature, or one of its elements, with all that is in it. */
export function checkSchema(element: XmlElement): void {
  const declaration = DECLARATIONS[element.localName];
  // Some signers put xsi:schemaLocation on the Signature.
  const uris = element.localName === "Signature" ? declaredIn(contextInside(element, null)) : null;
  for (const name of Object.keys(element.attributes)) {
    const [prefix] = splitName(name);
    const isAllowed = prefix === "" ? declaration.attributes.includes(name) : uris?.get(prefix) === XSI;
    if (!isAllowed) failSchema(element, `may not have the attribute ${shorten(name)}`);
  }
  if (declaration === METHOD && !("Algorithm" in element.attributes)) failSchema(element, "has no Algorithm");
  if (declaration.children === undefined) return;
  const hasText = element.children.some((child) => typeof child === "string" && !isWhitespace(child));
  if (hasText && declaration.hasText !== true) failSchema(element, "may not have text");
  checkChildren(element, declaration.children);
}

function checkChildren(parent: XmlElement, particles: readonly string[]): void {
  const { elements } = parent;
  let next = 0;
  for (const particle of particles) {
    const name = particle.replace(/[?*+]$/, "");
    const first = next;
    const end = /[*+]$/.test(particle) ? elements.length : Math.min(first + 1, elements.length);
    while (next < end && elements[next].uri === DSIG && elements[next].localName === name) {
      checkSchema(elements[next++]);
    }
    if (next > first || /[?*]$/.test(particle)) continue;
    if (next < elements.length) {
      failSchema(elements[next], `is not allowed here; expected XML Signature's ${name}`);
    }
    failSchema(parent, `has no ${name}`);
  }
  if (next < elements.length) failSchema(elements[next], `is not allowed here in ${parent.localName}`);
}
