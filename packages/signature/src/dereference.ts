// Follows a reference and applies its transforms, by section 4.4.3.2 of XML Signature 1.1. Signing and verifying share this.
import { type Bytes, checkValue, joinBytes, shorten } from "@xmlpipe/core";
import { packLocation, type Receiver } from "@xmlpipe/receiver";
import { type OutputOptions, XmlSerializer } from "@xmlpipe/serializer";
import type { XmlElement } from "@xmlpipe/tree";
import { createHash } from "node:crypto";
import { isUint8Array } from "node:util/types";
import { DEFAULT_CANONICALIZATION, ENVELOPED } from "./algorithms";
import { IdSelector } from "./id-selector";
import { type Selection, selectionOf } from "./ids";
import { decodeBase64, errorAtElement, Input } from "./input";
import { NamespaceLimit } from "./namespace-limit";
import { SignatureRemover } from "./signature-remover";
import type { Reference, Transform } from "./signed-info";

/** A Signature in its document. */
export interface SignedDocument {
  readonly input: Input;
  readonly signature: XmlElement;
  readonly resolve?: ((uri: string) => Uint8Array | null | undefined) | undefined;
}

/** The specification's node-set. It is only described here, and streamed when a transform needs its bytes. */
interface NodeSet extends Selection {
  readonly input: Input;
  readonly keepsSignature: boolean;
}

/** The bytes that a reference signs, and their digest. */
export function digestReference(
  document: SignedDocument,
  reference: Reference,
): { bytes: Bytes; digest: Buffer } {
  let data = dereference(document, reference);
  for (const transform of reference.transforms) data = applyTransform(document, reference, transform, data);
  const bytes = isUint8Array(data) ? data : serialize(document, reference, data, DEFAULT_CANONICALIZATION);
  return { bytes, digest: createHash(reference.digestMethod.hash).update(bytes).digest() };
}

function dereference({ input, resolve }: SignedDocument, { element, uri }: Reference): NodeSet | Bytes {
  const selection = selectionOf(uri);
  if (selection !== null) return { ...selection, input, keepsSignature: true };
  const bytes = resolve?.(uri) ?? null;
  if (bytes === null) {
    const why = resolve ? "`resolve` has no bytes for it" : "to supply its bytes, set `resolve`";
    const fault = `the reference "${shorten(uri)}" is not to this document or to an id in it; ${why}`;
    throw errorAtElement(element, "unresolved-reference", fault);
  }
  checkValue(bytes, { name: "a Uint8Array", test: isUint8Array }, "the result of resolve");
  // The caller may use its buffer again.
  return new Uint8Array(bytes);
}

function applyTransform(
  document: SignedDocument,
  reference: Reference,
  transform: Transform,
  data: NodeSet | Bytes,
): NodeSet | Bytes {
  if (transform.method !== null) {
    const nodes = isUint8Array(data)
      ? { input: new Input(data, document.input.limits), id: null, keepsComments: true, keepsSignature: true }
      : data;
    return serialize(document, reference, nodes, transform);
  }
  if (transform.uri === ENVELOPED) {
    if (!isUint8Array(data)) return { ...data, keepsSignature: false };
    const fault =
      "the enveloped-signature transform must come first, in a reference to the signature's own document";
    throw errorAtElement(reference.element, "bad-signature", fault);
  }
  // Section 6.6.2: of a node-set, base64 decodes the text alone.
  const text = isUint8Array(data) ? data : serialize(document, reference, data, { method: "text" });
  const decoded = decodeBase64(Buffer.from(text).toString("latin1"));
  if (decoded !== null) return new Uint8Array(decoded);
  const fault = `the reference "${shorten(reference.uri)}" has changed since it was signed: it is not base64`;
  throw errorAtElement(reference.element, "changed-reference", fault);
}

/** One pass over the input: select the element, leave out the Signature, and write what remains. */
function serialize(
  { signature }: SignedDocument,
  reference: Reference,
  nodes: NodeSet,
  { method, comments = false, inclusivePrefixes }: OutputOptions,
): Bytes {
  const chunks: Bytes[] = [];
  const options = { method, comments: comments && nodes.keepsComments, inclusivePrefixes };
  let head: Receiver = new NamespaceLimit(new XmlSerializer((chunk) => chunks.push(chunk), options));
  if (!nodes.keepsSignature) {
    head = new SignatureRemover(head, packLocation(signature.line, signature.column));
  }
  const selector = nodes.id === null ? null : new IdSelector(head, nodes.id, method);
  nodes.input.sendTo(selector ?? head);
  if (selector?.isFound === false) {
    const fault = `the reference "${shorten(reference.uri)}" finds no element with that ID, Id or id`;
    throw errorAtElement(reference.element, "unresolved-reference", fault);
  }
  return joinBytes(chunks);
}
