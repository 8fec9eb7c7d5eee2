export { type Bytes, joinBytes, unshared, byteName, concat, keep, latin1, NO_BYTES } from "./charsets/bytes";
export { createDecoder, hasIconv, isAscii, unicodeName } from "./charsets/decoders";
export { type Decoder, strictDecoder } from "./charsets/platform-decoders";
export { createEncoder, decodeWhole, type Encoder } from "./charsets/encoders";
export {
  ARRAY,
  asText,
  BOOLEAN,
  checkOptions,
  checkValue,
  either,
  FUNCTION,
  type Kind,
  OBJECT,
  oneOf,
  type OptionKinds,
  POSITIVE,
  RECEIVER,
  RECORD,
  STRING,
  STRING_RECORD,
  STRINGS,
  warnOfUnknownOptions,
  withMethod,
  wrongValue,
} from "./errors/arguments";
export type { XmlErrorCode } from "./errors/codes";
export { nearestName } from "./errors/nearest-name";
export { errorAt, locate, type LocationProvider } from "./errors/places";
export {
  decodeUtf8,
  decodeUtf8Lossy,
  encodeUtf8,
  mayHaveReplacement,
  utf8Length,
  validUtf8Length,
  wholeCharactersLength,
} from "./charsets/utf8";
export { type FaultDetails, type Location, type Remedy, XmlError } from "./errors/xml-error";
export { builtIn, forgetLastStat, webClass } from "./host/built-ins";
export { hasRoomForText, heapFullMessage, HeapWatch, LONGEST_STRING, TEXT_PER_TREE } from "./host/heap-watch";
export { utf8Decoder, utf8Encoder } from "./host/utf8";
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
} from "./lexical/characters";
export { doctypeText, externalIdText } from "./lexical/doctype";
export {
  attributeLength,
  commentLength,
  elementLength,
  instructionLength,
  referenceLength,
} from "./lexical/markup-length";
export {
  bindingErrorMessage,
  type Bindings,
  declarationErrorMessage,
  declarationName,
  declaredIn,
  declaredPrefix,
  declaredTwice,
  DSIG,
  NamespaceScope,
  resolveIn,
  splitName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSI,
  saysNil,
  usesPrefix,
} from "./lexical/namespaces";
export { countWhile } from "./lexical/binary-search";
export { addIfNew } from "./lexical/sets";
export {
  byCodePoints,
  codeAt,
  codePointName,
  detach,
  printable,
  setOwn,
  shorten,
  sizeOf,
} from "./lexical/strings";
export { HAS_SCHEME, resolveSystemId } from "./lexical/system-id";
