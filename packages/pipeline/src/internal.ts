// What the command needs beyond the published interface.
export { reindent } from "@xmlpipe/filters/internal";
export { forgetLastStat } from "@xmlpipe/host";
export { isWhitespace, trimSpace } from "@xmlpipe/lexical";
export { keepingNamespaces } from "@xmlpipe/receiver/internal";
export {
  ChildMerger,
  collectObjects,
  compute,
  type Conversion,
  type ObjectMatch,
  Wrapper,
} from "@xmlpipe/select/internal";
