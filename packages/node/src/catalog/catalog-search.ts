// Section 7 of OASIS XML Catalogs 1.1.
import { existsSync } from "node:fs";
import { addIfNew } from "@xmlpipe/core";
import { type CatalogEntry, readCatalog } from "./catalog-file";
import { normalizeAddress, normalizePublicId, unwrapUrn } from "./catalog-ids";

/** An identifier to look up, with the names of the catalog elements that apply to that kind of identifier. */
interface Query {
  readonly id: string;
  readonly exact: string;
  readonly rewrite?: string;
  readonly suffix?: string;
  readonly delegate: string;
}

const SYSTEM = {
  exact: "system",
  rewrite: "rewriteSystem",
  suffix: "systemSuffix",
  delegate: "delegateSystem",
};
const URI = { exact: "uri", rewrite: "rewriteURI", suffix: "uriSuffix", delegate: "delegateURI" };
const PUBLIC = { exact: "public", delegate: "delegatePublic" };

/** A catalog, and the catalogs that it refers to by `nextCatalog` or delegation. */
export class Catalogs {
  private readonly entriesByUrl = new Map<string, CatalogEntry[]>();

  constructor(private readonly mainUrl: string) {
    this.entriesByUrl.set(mainUrl, readCatalog(mainUrl));
  }

  /** The URL for an external entity's ids. */
  findEntity(publicId: string | null, systemId: string): string | undefined {
    const wrapped = unwrapUrn(systemId);
    const id = publicId === null ? wrapped : (unwrapUrn(publicId) ?? normalizePublicId(publicId));
    const byPublic = id === null ? [] : [{ ...PUBLIC, id }];
    if (wrapped !== null) return this.find(byPublic, false);
    const bySystem = { ...SYSTEM, id: normalizeAddress(systemId) };
    // The standard gives up after a delegation that finds nothing. The public id is still worth a try.
    return this.find([bySystem, ...byPublic], true) ?? this.find(byPublic, true);
  }

  /** The URL for a schema's address or namespace. */
  findUri(uri: string): string | undefined {
    const id = unwrapUrn(uri);
    return this.find([id === null ? { ...URI, id: normalizeAddress(uri) } : { ...PUBLIC, id }], false);
  }

  /** Returns the URL that was found, undefined if the search may go on, or null if a delegation has ended it. */
  private search(
    queries: Query[],
    hasSystemId: boolean,
    urls: string[],
    seen: Set<string>,
  ): string | null | undefined {
    for (const url of urls) {
      if (!addIfNew(seen, `${queries.length} ${url}`)) continue;
      const entries = this.entriesOf(url);
      const matching = (name: string | undefined, test: (key: string) => boolean): CatalogEntry[] =>
        entries
          .filter(({ kind, key }) => kind === name && test(key))
          .filter(({ kind, prefersPublic }) => prefersPublic || !hasSystemId || !/public/i.test(kind))
          .sort((a, b) => b.key.length - a.key.length);
      for (const query of queries) {
        const { id } = query;
        const rewrite = matching(query.rewrite, (key) => id.startsWith(key)).at(0);
        const found =
          matching(query.exact, (key) => key === id).at(0)?.target ??
          (rewrite && joinWithinPrefix(rewrite.target, id.slice(rewrite.key.length))) ??
          matching(query.suffix, (key) => id.endsWith(key)).at(0)?.target;
        if (found !== undefined) return found;
        const delegates = matching(query.delegate, (key) => id.startsWith(key)).map(({ target }) => target);
        if (delegates.length > 0) return this.search([query], false, delegates, seen) ?? null;
      }
      const next = matching("nextCatalog", () => true).map(({ target }) => target);
      const result = this.search(queries, hasSystemId, next, seen);
      if (result !== undefined) return result;
    }
    return undefined;
  }

  private find(queries: Query[], hasSystemId: boolean): string | undefined {
    return this.search(queries, hasSystemId, [this.mainUrl], new Set()) ?? undefined;
  }

  /** The standard says to skip a referenced catalog that is missing. */
  private entriesOf(url: string): CatalogEntry[] {
    const entries =
      this.entriesByUrl.get(url) ??
      (url.startsWith("file:") && existsSync(new URL(url)) ? readCatalog(url) : []);
    this.entriesByUrl.set(url, entries);
    return entries;
  }
}

/** Returns `prefix + rest`, or undefined if that is not a URL or `..` in `rest` leads out of the prefix. */
function joinWithinPrefix(prefix: string, rest: string): string | undefined {
  return URL.canParse(prefix + rest) && new URL(prefix + rest).href.startsWith(prefix)
    ? prefix + rest
    : undefined;
}
