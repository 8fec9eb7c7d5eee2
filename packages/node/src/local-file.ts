import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { HAS_SCHEME } from "@xmlpipe/core";

/** A file that a resolver has read. */
export interface LocalFile {
  readonly content: Uint8Array;
  readonly systemId: string;
}

/** The paths that an address may mean, the likeliest first; none if it is not local. */
export function pathsOf(address: string): string[] {
  if (/^file:/i.test(address)) return [fileURLToPath(address)];
  if (HAS_SCHEME.test(address)) return [];
  const unescape = (escapes: string): string => Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
  return [address, address.replace(/(%[\da-f]{2})+/gi, unescape)];
}

/** The path of the regular file at an address, if there is one. */
export function findFile(address: string): string | undefined {
  try {
    return pathsOf(address).find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  } catch {
    // The address is not a usable file name on this system.
    return undefined;
  }
}

export const readLocal = (path: string | undefined): LocalFile | null =>
  path === undefined ? null : { content: readFileSync(path), systemId: path };
