// How a catalog compares identifiers: section 6 of OASIS XML Catalogs 1.1.

/** A public id as catalogs compare it. */
export const normalizePublicId = (id: string): string => id.trim().replace(/\s+/g, " ");

/** Percent-encodes the characters that a URI may not contain, and puts existing escapes in upper case. */
export const normalizeAddress = (address: string): string =>
  address.replace(/%[\da-f]{2}|[^!-~]+|["<>\\^`{|}]/gi, (found) =>
    found.startsWith("%")
      ? found.toUpperCase()
      : Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );

const UNWRAPPED: Record<string, string | undefined> = { "+": " ", ":": "//", ";": "::" };

/** The public id that a `urn:publicid:` stands for; null for any other text. */
export function unwrapUrn(id: string): string | null {
  if (!/^urn:publicid:/i.test(id)) return null;
  const encoded = id.slice("urn:publicid:".length);
  return normalizePublicId(
    encoded.replace(
      /[+:;]|%(2B|3A|2F|3B|27|3F|23|25)/gi,
      (found) => UNWRAPPED[found] ?? decodeURIComponent(found),
    ),
  );
}
