import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { checkValue, STRING } from "@xmlpipe/errors";
import { HAS_SCHEME, isRepeat } from "@xmlpipe/lexical";
import type { EntityRequest } from "@xmlpipe/parser";
import { type Entry, normalizePublicId, readCatalog } from "./catalog-file";

/** The elements that map one kind of identifier. */
interface Kinds {
  readonly exact: string;
  readonly rewrite?: string;
  readonly suffix?: string;
  readonly delegate: string;
}

const SYSTEM: Kinds = {
  exact: "system",
  rewrite: "rewriteSystem",
  suffix: "systemSuffix",
  delegate: "delegateSystem",
};
const URI: Kinds = { exact: "uri", rewrite: "rewriteURI", suffix: "uriSuffix", delegate: "delegateURI" };
const PUBLIC: Kinds = { exact: "public", delegate: "delegatePublic" };

class Catalogs {
  private readonly read = new Map<string, Entry[]>();

  constructor(private readonly first: string) {
    this.read.set(first, readCatalog(first));
  }

  /** The URL that an identifier stands for. */
  find(kinds: Kinds, id: string, urls = [this.first], seen = new Set<string>()): string | undefined {
    for (const url of urls) {
      if (isRepeat(seen, url)) continue;
      const entries = this.entriesOf(url).filter(({ prefersPublic }) => prefersPublic || kinds !== PUBLIC);
      const matching = (name: string | undefined, test: (key: string) => boolean): Entry[] =>
        entries
          .filter(({ kind, key }) => kind === name && test(key))
          .sort((a, b) => b.key.length - a.key.length);
      const rewrite = matching(kinds.rewrite, (key) => id.startsWith(key)).at(0);
      const found =
        matching(kinds.exact, (key) => key === id).at(0)?.target ??
        (rewrite && below(rewrite.target, id.slice(rewrite.key.length))) ??
        matching(kinds.suffix, (key) => id.endsWith(key)).at(0)?.target;
      const delegates = matching(kinds.delegate, (key) => id.startsWith(key));
      const next = delegates.length > 0 ? delegates : matching("nextCatalog", () => true);
      const result =
        found ??
        this.find(
          kinds,
          id,
          next.map(({ target }) => target),
          seen,
        );
      if (result !== undefined || delegates.length > 0) return result;
    }
    return undefined;
  }

  /** The standard says to pass over a further catalog that is not there. */
  private entriesOf(url: string): Entry[] {
    const entries =
      this.read.get(url) ?? (url.startsWith("file:") && existsSync(new URL(url)) ? readCatalog(url) : []);
    this.read.set(url, entries);
    return entries;
  }
}

/** A prefix and the rest of an address, unless `..` in that rest leads out of the prefix. */
function below(prefix: string, rest: string): string | undefined {
  return URL.canParse(prefix + rest) && new URL(prefix + rest).href.startsWith(prefix)
    ? prefix + rest
    : undefined;
}

function pathOf(address: string): string | null {
  try {
    return HAS_SCHEME.test(address) ? fileURLToPath(address) : resolve(address);
  } catch {
    // It is no local file.
    return null;
  }
}

/**
 * A `resolveEntity` that maps addresses and public ids to local files by an OASIS XML catalog. It also reads the files in and
 * below the folders of those, since they refer to their neighbours. It leaves all else unread.
 */
export function catalogResolver(
  file: string,
): (request: EntityRequest) => { content: Uint8Array; systemId: string } | null {
  checkValue(file, STRING, "the catalog's path");
  const catalogs = new Catalogs(pathToFileURL(file).href);
  const folders = new Set<string>();
  return ({ publicId, systemId }) => {
    const mapped =
      catalogs.find(SYSTEM, systemId) ??
      (publicId === null ? undefined : catalogs.find(PUBLIC, normalizePublicId(publicId))) ??
      catalogs.find(URI, systemId);
    const path = pathOf(mapped ?? systemId);
    if (
      path === null ||
      (mapped === undefined && ![...folders].some((folder) => path.startsWith(folder + sep)))
    ) {
      return null;
    }
    if (!existsSync(path) || !statSync(path).isFile()) return null;
    folders.add(dirname(path));
    return { content: readFileSync(path), systemId: path };
  };
}
