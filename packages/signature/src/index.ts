export { addSignature } from "./add-signature";
export { type SignedReference, verifySignature } from "./verify-signature";
