// What the command needs beyond the published interface.
export { reindent } from "@xmlpipe/filters/internal";
export { forgetLastStat } from "@xmlpipe/host";
export { keepingNamespaces } from "@xmlpipe/receiver/internal";
export { ChildMerger, compute, Wrapper } from "@xmlpipe/select/internal";
