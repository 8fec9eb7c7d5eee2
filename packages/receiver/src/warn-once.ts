import { addIfNew, type XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "./configuration";

/** Gives a run a warning, unless it has had one with this key. `make` is called only if needed, because making an error is slow. */
type WarnOnce = (pipe: PipelineConfiguration, key: string, make: () => XmlError) => void;

/** Makes a WarnOnce for one kind of warning. A run gets no more than `most` of them. */
export function warningOnce(most = Infinity): WarnOnce {
  const warned = new WeakMap<PipelineConfiguration, Set<string>>();
  return (pipe, key, make) => {
    const keys = warned.get(pipe) ?? new Set();
    warned.set(pipe, keys);
    if (keys.size < most && addIfNew(keys, key)) pipe.warn(make());
  };
}
