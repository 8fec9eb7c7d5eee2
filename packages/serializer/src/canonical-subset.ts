// The canonical form of an inner element has some `xml:` attributes of its ancestors. Section 2.4 of Canonical XML says which.
import { XmlError } from "@xmlpipe/core";
import type { OutputOptions } from "./emitter/options";

/** An element's attributes, by their names as they are written. */
type Attributes = readonly (readonly [name: string, value: string])[];

/**
 * The `xml:` attributes that an inner element has in its canonical form, its own included. `ancestors` are the attributes
 * of the elements around it, outermost first.
 */
export function canonicalXmlAttributes(
  method: OutputOptions["method"],
  ancestors: readonly Attributes[],
  own: Attributes,
): Map<string, string> {
  const outer = ancestors.flat();
  const inherited = outer.filter(([name]) =>
    method === "c14n11" ? name === "xml:lang" || name === "xml:space" : method === "c14n",
  );
  const attributes = new Map([...inherited, ...own].filter(([name]) => name.startsWith("xml:")));
  if (method !== "c14n11" || !outer.some(([name]) => name === "xml:base")) return attributes;
  const base = joinBases(
    [...outer, ...own].filter(([name]) => name === "xml:base").map(([, value]) => value),
  );
  if (base === "") attributes.delete("xml:base");
  else attributes.set("xml:base", base);
  return attributes;
}

/** Each join reads the result of the one before, so the work is the number of bases times their length. */
const MAX_JOIN_WORK = 10_000_000;

/** Joins `xml:base` values, which are given outermost first. The specification starts with the innermost two. */
function joinBases(bases: readonly string[]): string {
  if (bases.length * bases.reduce((length, base) => length + base.length, 0) > MAX_JOIN_WORK) {
    throw new XmlError(
      "limit-exceeded",
      "the xml:base attributes around this element are too many or too long to join",
    );
  }
  return bases.reduceRight((inner, outer) => joinUriReferences(outer, inner));
}

/** The parts of a URI reference, each with its delimiter. A missing part is empty, and the fragment is left out. */
function partsOf(uri: string): { scheme: string; authority: string; path: string; query: string } {
  const [, scheme, authority, path, query] = /^([^:/?#]+:|)(\/\/[^/?#]*|)([^?#]*)([^#]*)/.exec(
    uri,
  ) as string[];
  return { scheme, authority, path, query };
}

/** Resolves a reference as section 5.2.2 of RFC 3986 does. `URL` will not do, since the base may be relative too. */
function joinUriReferences(baseUri: string, referenceUri: string): string {
  const base = partsOf(baseUri);
  const { scheme, authority, path, query } = partsOf(referenceUri);
  if (scheme !== "" || authority !== "") {
    return (scheme || base.scheme) + authority + removeDotSegments(path) + query;
  }
  const origin = base.scheme + base.authority;
  if (path === "") return origin + base.path + (query || base.query);
  if (path.startsWith("/")) return origin + removeDotSegments(path) + query;
  const lastSegment = base.path.lastIndexOf("/") + 1;
  const isFolder = base.path.slice(lastSegment) === ".." || (base.path === "" && base.authority !== "");
  const folder = isFolder ? `${base.path}/` : base.path.slice(0, lastSegment);
  return origin + removeDotSegments(folder + path) + query;
}

/** Unlike in RFC 3986, a relative path keeps its leading `../`, and several slashes count as one. */
function removeDotSegments(path: string): string {
  const root = path.startsWith("/") ? "/" : "";
  const folders: string[] = [];
  const segments = path.split("/");
  const file = /(^|\/)\.\.?$/.test(path) ? "" : (segments.pop() as string);
  for (const segment of segments) {
    if (segment === "" || segment === ".") continue;
    if (segment === ".." && (root !== "" || (folders.at(-1) ?? "../") !== "../")) folders.pop();
    else folders.push(`${segment}/`);
  }
  return root + folders.join("") + file;
}
