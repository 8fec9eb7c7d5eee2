// Extra facts about a request, for xmlpipe's own resolvers. A user's resolver never sees them.
import type { EntityContent, EntityRequest } from "../run/options";

/** The origin of a request for a schema document. */
export interface SchemaRequestOrigin {
  /** The schema document that names the requested one; null for a hint in an instance document. */
  readonly base: string | null;
  /** The target namespaces that the requested document may have. */
  readonly namespaces: readonly string[];
}

export const schemaRequestOrigins = /* @__PURE__ */ new WeakMap<EntityRequest, SchemaRequestOrigin>();

/** The key of a resolver's optional method that finds a schema by its namespace alone. */
export const BY_NAMESPACE = /* @__PURE__ */ Symbol("by namespace");

export interface NamespaceResolver {
  [BY_NAMESPACE]?: (namespace: string) => EntityContent | null;
}
