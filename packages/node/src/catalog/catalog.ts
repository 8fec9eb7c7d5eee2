import { dirname, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { checkValue, STRING } from "@xmlpipe/core";
import { schemaRequestOrigins, BY_NAMESPACE, type EntityRequest, entityForRequest } from "@xmlpipe/parser";
import { findFile, type LocalFile, readLocal } from "../local-file";
import { Catalogs } from "./catalog-search";

type CatalogResolver = ((request: EntityRequest) => LocalFile | null) & {
  [BY_NAMESPACE]: (namespace: string) => LocalFile | null;
};

/**
 * Whether a file's text contains the address in quotes. An untrusted document can make a DTD declare any address, but
 * cannot change the DTD's text.
 */
function containsQuoted({ content }: LocalFile, address: string): boolean {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  return [`"${address}"`, `'${address}'`].some(
    (text) => bytes.includes(text) || bytes.includes(text, 0, "utf16le"),
  );
}

/** The resolver for the catalog at a path. */
export function openCatalog(file: string): CatalogResolver {
  const catalogs = new Catalogs(pathToFileURL(file).href);
  /** The files that this resolver has returned, by path. */
  const servedFiles = new Map<string, LocalFile>();

  function read(address: string | undefined): LocalFile | null {
    const path = address === undefined ? undefined : findFile(address);
    const found = readLocal(path && resolve(path));
    if (found !== null) servedFiles.set(found.systemId, found);
    return found;
  }

  /** Whether the requested file is named by a file that this resolver has already returned. */
  function isNamedByServedFile(request: EntityRequest): boolean {
    const asker = schemaRequestOrigins.get(request);
    const entity = entityForRequest(request);
    if (asker !== undefined) return servedFiles.has(asker.base ?? "");
    if (entity === undefined) {
      // The application made this request itself, so the referring file is unknown. Allow files under the folder of a
      // served file.
      return [...servedFiles.keys()].some((path) =>
        resolve(findFile(request.systemId) ?? "").startsWith(dirname(path) + sep),
      );
    }
    const [address = "", base] = entity.written ?? [];
    const declarer = servedFiles.get(base ?? "");
    return declarer !== undefined && containsQuoted(declarer, address);
  }

  function find(request: EntityRequest): LocalFile | null {
    const { publicId, systemId } = request;
    const mapped = catalogs.findEntity(publicId, systemId) ?? catalogs.findUri(systemId);
    return read(mapped ?? (isNamedByServedFile(request) ? systemId : undefined));
  }
  return Object.assign(find, { [BY_NAMESPACE]: (namespace: string) => read(catalogs.findUri(namespace)) });
}

/**
 * Returns a `resolveEntity` that maps addresses and public ids to local files by an OASIS XML catalog. It also reads
 * the local files that the mapped files refer to. For anything else it returns null.
 *
 * The catalog's `uri` entries also supply an import that has only a namespace. A document gains no access through a
 * mapped file, because an address counts only if it is written in that file's own text.
 */
export function catalogResolver(
  file: string,
): (request: EntityRequest) => { content: Uint8Array; systemId: string } | null {
  checkValue(file, STRING, "the catalog's path");
  return openCatalog(file);
}
