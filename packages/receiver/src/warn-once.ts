import { addIfNew, type XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "./configuration";

/** Gives a run a warning, unless it has had one with this key. It is made only then, as an error costs more than a record. */
type WarnOnce = (pipe: PipelineConfiguration, key: string, make: () => XmlError) => void;

/** Such a function for one kind of warning, of which a run gets `most` at most. */
export function warningOnce(most = Infinity): WarnOnce {
  const warned = new WeakMap<PipelineConfiguration, Set<string>>();
  return (pipe, key, make) => {
    const keys = warned.get(pipe) ?? new Set();
    warned.set(pipe, keys);
    if (keys.size < most && addIfNew(keys, key)) pipe.warn(make());
  };
}
