/** Matches a URL but not a file path. A scheme needs two characters, since `C:` is a Windows drive. */
export const HAS_SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** Resolves a system id against a base, which is a URL or a file path. */
export function resolveSystemId(systemId: string, base: string | null): string {
  if (base === null || HAS_SCHEME.test(systemId)) return systemId;
  if (HAS_SCHEME.test(base)) return URL.canParse(systemId, base) ? new URL(systemId, base).href : systemId;
  if (/^([a-z]:)?[/\\]/i.test(systemId)) return systemId;
  const segments = base.split(/[/\\]/).slice(0, -1);
  for (const segment of systemId.split("/")) {
    if (segment === ".." && !["", ".", ".."].includes(segments.at(-1) ?? "")) segments.pop();
    else if (segment !== ".") segments.push(segment);
  }
  return segments.join("/");
}
