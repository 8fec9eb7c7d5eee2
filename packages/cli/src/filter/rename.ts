import { parseName } from "@xmlpipe/buffers";
import { renameAttributes, renameElements, renamerFor } from "@xmlpipe/filters";
import type { Stage } from "@xmlpipe/receiver";
import type { PathWatch } from "../path-watch";

/** The stage for `--rename OLD=NEW`. */
export function rename([old, given]: [string, string], watch: PathWatch): Stage {
  const isAttribute = old.startsWith("@");
  const [from, to] = isAttribute ? [old.slice(1), given.replace(/^@/, "")] : [old, given];
  const prefixes = new Map(watch.flags.ns);
  /** A name with the URI that `--ns` gives its prefix. A key then needs no prefix. */
  const withUri = (name: string, isKey: boolean): string => {
    const parts = parseName(name);
    const uri = parts?.uri ?? (parts?.prefix ? prefixes.get(parts.prefix) : undefined);
    if (parts === null || uri === undefined) return name;
    return `{${uri}}${isKey || parts.prefix === "" ? "" : `${parts.prefix}:`}${parts.localName}`;
  };
  // This refuses what is no name before anything is read.
  const newName = renamerFor(
    { [withUri(from, true)]: withUri(to, false) },
    !isAttribute && watch.flags.exactNames !== true,
  );

  const localName = parseName(from)?.localName ?? from;
  const expectation = watch.expect(`--rename ${old}`, [(isAttribute ? "@" : "") + localName]);
  return (isAttribute ? renameAttributes : renameElements)((name) => {
    const renamed = newName(name);
    if (renamed === undefined) return undefined;
    expectation.matched = true;
    if (!isAttribute && from === localName) watch.noteNamespace(from, name.uri);
    return renamed;
  });
}
