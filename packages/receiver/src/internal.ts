// Shared with the other packages, and not part of the published interface.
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
} from "./characters";
export { locate, PackedLocations } from "./locations";
export {
  bindingFault,
  declarationFault,
  declarationName,
  declaredPrefix,
  NamespaceScope,
  splitName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "./namespaces";
export { codePointName, detach, HAS_SCHEME, printable, setOwn, shorten } from "./strings";
export { codesFromSax, dtdTypeCode, dtdTypeName, dtdTypeProperties } from "./type-codes";
export { errorAt } from "./xml-error";
export { NamespaceFixer } from "./namespace-fixer";
export { doctypeText, externalIdText } from "./document-type";
export { memoryOf } from "./name-pool";
export { startRun } from "./configuration";
export * from "./arguments";
export { SOURCE_OPTIONS } from "./configuration";
export * from "./skipped-references";
export { warningOfUnknownOptions } from "./proxy-receiver";
export { heapFault, HeapWatch } from "./heap-watch";
