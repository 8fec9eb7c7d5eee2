import { isBlob, isWebMessage, type XmlSource } from "./source";

/**
 * The key under which a wrapping source, such as `decompress`, exposes the inner source's encoding. Reading the first
 * chunk may clear it.
 */
export const ENCODING = Symbol("encoding");

/** The metadata of a source. */
export interface SourceFacts {
  /** A Response's address, a File's name, or the path of `openFile`. */
  readonly systemId: string | null;
  /** The `charset` of an HTTP message. */
  readonly encoding: string | undefined;
  /**
   * Whether `encoding` also applies after gunzipping: true if the `Content-Type` is XML or the `Content-Encoding` is
   * gzip.
   */
  readonly encodingAppliesAfterGunzip: boolean;
}

/** A parameter of a media type, by RFC 9110, section 5.6.6. A quoted value may have semicolons in it. */
const PARAMETER = /;\s*([^\s;="]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*))/g;

/**
 * The charset in a `Content-Type`. It is ignored for a gzip file: some servers add one to every type, whatever the file
 * holds.
 */
function charsetIn(contentType: string): string | undefined {
  if (/^\s*application\/(x-)?gzip\b/i.test(contentType)) return undefined;
  for (const [, name, quoted, token] of contentType.matchAll(PARAMETER)) {
    if (name.toLowerCase() !== "charset") continue;
    // Single quotes are not in the grammar, but some servers send them.
    return (quoted ? quoted.replace(/\\(.)/g, "$1") : (token || "").replaceAll("'", "")) || undefined;
  }
  return undefined;
}

/** A header of a Request, a Response, or one of Node's HTTP messages; empty if there is none. */
function headerOf(source: XmlSource, name: string): string {
  if (isWebMessage(source)) return source.headers.get(name) ?? "";
  const { headers, httpVersion } = Object(source) as {
    headers?: Record<string, unknown>;
    httpVersion?: string;
  };
  const value = httpVersion === undefined ? undefined : headers?.[name];
  return typeof value === "string" ? value : "";
}

/** Reads the system id and the encoding from a source's properties and headers. */
export function describeSource(source: XmlSource): SourceFacts {
  const own = Object(source) as { name?: unknown; url?: unknown; systemId?: unknown; [ENCODING]?: string };
  const contentType = headerOf(source, "content-type");
  const isResponse = isWebMessage(source) && "status" in source;
  const systemId = isResponse ? own.url || null : (own.systemId ?? (isBlob(source) ? own.name : null));
  return {
    systemId: typeof systemId === "string" ? systemId : null,
    encoding: own[ENCODING] ?? charsetIn(contentType),
    encodingAppliesAfterGunzip:
      /^[^;]*[/+]xml\s*(;|$)/i.test(contentType) || /gzip/i.test(headerOf(source, "content-encoding")),
  };
}
