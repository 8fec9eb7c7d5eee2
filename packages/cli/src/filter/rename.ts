import { notAName, parseName } from "@xmlpipe/buffers";
import { renameAttributes, renameElements, renamerFor } from "@xmlpipe/filters";
import type { Stage } from "@xmlpipe/receiver";
import { renameMatches } from "@xmlpipe/select";
import { describePath } from "@xmlpipe/xpath";
import { UsageError } from "../failures";
import { parseAssignment, parsePair } from "../flags";
import type { PathWatch } from "../path-watch";

const isPlainName = (text: string): boolean => parseName(text.replace(/^@/, "")) !== null;

/** Splits the value of `--rename`. What is no plain name is a path, which may have = in its predicates. */
export function parseRenaming(text: string): [old: string, given: string] {
  const pair = parsePair(text);
  return isPlainName(pair[0]) ? pair : parseAssignment(text);
}

/** The stage for `--rename OLD=NEW`. */
export function rename([old, given]: [string, string], watch: PathWatch): Stage {
  const isAttribute = old.startsWith("@");
  const [from, to] = isAttribute ? [old.slice(1), given.replace(/^@/, "")] : [old, given];
  const prefixes = new Map(watch.flags.ns);
  /**
   * Rewrites `p:name` as `{uri}p:name`, with the URI from `--ns`. The old name (`isKey`) is matched by URI, so it
   * loses the prefix.
   */
  const withUri = (name: string, isKey: boolean): string => {
    const parts = parseName(name);
    const uri = parts?.uri ?? (parts?.prefix ? prefixes.get(parts.prefix) : undefined);
    if (parts === null || uri === undefined) return name;
    return `{${uri}}${isKey || parts.prefix === "" ? "" : `${parts.prefix}:`}${parts.localName}`;
  };
  if (!isPlainName(old) || (watch.flags.strictPaths === true && !old.includes("{"))) {
    const name = given.replace(/^@/, "");
    if (parseName(name) === null) throw new UsageError(`--rename: ${notAName(name)}`);
    if (name !== given && !describePath(old).every(({ selectsValues }) => selectsValues)) {
      throw new UsageError(
        `--rename: ${old} selects elements, and an element cannot become the attribute ${given}`,
      );
    }
    return renameMatches(old, withUri(name, false), watch.optionsFor("--rename", old));
  }
  // This throws for an invalid name, before any input is read.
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
