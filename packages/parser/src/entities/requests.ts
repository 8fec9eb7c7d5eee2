// What xmlpipe's own resolvers know of a request beyond its ids. A user's resolver never meets any of it.
import type { EntityContent, EntityRequest } from "../run/options";

/** Who asks for a schema document. */
export interface Asker {
  /** The schema document that names it; null for a hint in a document. */
  readonly base: string | null;
  /** The target namespaces that it may have. */
  readonly namespaces: readonly string[];
}

export const askers = /* @__PURE__ */ new WeakMap<EntityRequest, Asker>();

/** The key of a resolver's way to find a schema by its namespace alone. */
export const BY_NAMESPACE = /* @__PURE__ */ Symbol("by namespace");

export interface NamespaceResolver {
  [BY_NAMESPACE]?: (namespace: string) => EntityContent | null;
}
