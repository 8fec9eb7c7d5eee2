// What the command needs beyond the published interface.
export { createDecoder, type Decoder, strictDecoder, unicodeName } from "@xmlpipe/charsets";
export { PlainNames, reindent, renamerFor } from "@xmlpipe/filters/internal";
export { notAName, parseName } from "@xmlpipe/gathering";
export { hasRoomForText, heapFault, HeapWatch, LONGEST_STRING } from "@xmlpipe/host";
export {
  codePointName,
  indexOfForbidden,
  isNCName,
  isRepeat,
  isWhitespace,
  setOwn,
  shorten,
  splitName,
  trimSpace,
} from "@xmlpipe/lexical";
export {
  ChildMerger,
  collectMarkup,
  collectObjects,
  compute,
  type Conversion,
  hasWordSpace,
  type MarkupMatch,
  type ObjectMatch,
  Wrapper,
} from "@xmlpipe/select/internal";
export { parseTreePath } from "@xmlpipe/path";
export { produce } from "./produce";
