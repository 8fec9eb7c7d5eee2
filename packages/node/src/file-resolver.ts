import { readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { checkValue, STRING, XmlError } from "@xmlpipe/core";
import type { EntityRequest } from "@xmlpipe/parser";
import { pathsOf } from "./local-file";

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function refuse(systemId: string, why: string, resolver?: string): never {
  const remedies =
    resolver === undefined ? [] : [{ option: "resolveEntity", value: resolver, lead: "if you trust it," }];
  throw new XmlError("entity-refused", `${systemId} was not read: ${why}`, { remedies });
}

/** The paths that a system id may mean, the likeliest first. */
function candidates(systemId: string, folder: string): string[] {
  const paths = pathsOf(systemId);
  if (paths.length === 0) refuse(systemId, "only local files are read", "a catalogResolver that maps it");
  // An id is still relative if its document has no system id, or one that is relative to the working directory.
  const base = isInside(folder, resolve(systemId)) ? "." : folder;
  return paths.map((path) => resolve(base, path));
}

/**
 * Returns a `resolveEntity` that reads the regular files under one folder. It throws an XmlError for anything else:
 * other paths, symbolic links that lead out of the folder, and every URL but `file:`.
 */
export function fileResolver(folder: string): (request: EntityRequest) => Uint8Array {
  checkValue(folder, STRING, "the folder");
  const given = resolve(folder);
  const real = realpathSync(given);
  return ({ systemId }) => {
    try {
      const paths = candidates(systemId, given).filter(
        (path) => isInside(given, path) || isInside(real, path),
      );
      if (paths.length === 0) {
        refuse(systemId, `it is outside ${folder}`, "a fileResolver for a folder that has it");
      }
      const path = realpathSync(paths.find((path) => statSync(path, { throwIfNoEntry: false })) ?? paths[0]);
      if (!isInside(real, path)) refuse(systemId, `it is a link that leads outside ${folder}`);
      if (!statSync(path).isFile()) refuse(systemId, "it is not a regular file");
      return readFileSync(path);
    } catch (error) {
      if (error instanceof XmlError) throw error;
      const { code, message } = error as NodeJS.ErrnoException;
      return refuse(systemId, code === "ENOENT" ? "there is no such file" : message);
    }
  };
}
