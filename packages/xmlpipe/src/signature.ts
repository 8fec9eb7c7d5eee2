export { addSignature, type SignedReference, verifySignature } from "@xmlpipe/signature";
