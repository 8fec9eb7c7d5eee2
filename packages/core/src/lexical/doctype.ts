interface ExternalId {
  readonly publicId: string | null;
  readonly systemId: string | null;
}

const literal = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);

/** `SYSTEM "…"` or `PUBLIC "…" "…"`. */
export function externalIdText({ publicId, systemId }: ExternalId): string {
  const keyword = publicId === null ? "SYSTEM" : `PUBLIC ${literal(publicId)}`;
  return systemId === null ? keyword : `${keyword} ${literal(systemId)}`;
}

/** The text between `<!DOCTYPE ` and `>`. */
export function doctypeText(doctype: ExternalId & { name: string; internalSubset: string | null }): string {
  const id = doctype.systemId === null ? "" : ` ${externalIdText(doctype)}`;
  return doctype.name + id + (doctype.internalSubset === null ? "" : ` [${doctype.internalSubset}]`);
}
