import { PendingTag } from "@xmlpipe/buffers";
import type { Stage } from "@xmlpipe/receiver";
import { TagFilter } from "./tag-filter";

/** Declares the namespaces that names need and lack, changing a prefix only where two clash. */
export const repairNamespaces = (): Stage => (next) => {
  const filter: TagFilter = new TagFilter(next, (scope) => new PendingTag(filter, filter.names, scope));
  return filter;
};
