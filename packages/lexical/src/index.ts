export {
  indexOfForbidden,
  isChar,
  isName,
  isNameStart,
  isNCName,
  isSpace,
  isWhitespace,
  nameEnd,
  tokenEnd,
  trimSpace,
} from "./characters";
export { doctypeText, externalIdText } from "./doctype";
export {
  attributeLength,
  commentLength,
  elementLength,
  instructionLength,
  referenceLength,
} from "./markup-length";
export {
  bindingFault,
  type Bindings,
  declarationFault,
  declarationName,
  declaredPrefix,
  declaredTwice,
  NamespaceScope,
  resolveIn,
  splitName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "./namespaces";
export { isRepeat } from "./sets";
export { byCodePoints, codeAt, codePointName, detach, printable, setOwn, shorten, sizeOf } from "./strings";
export { HAS_SCHEME, resolveSystemId } from "./system-id";
