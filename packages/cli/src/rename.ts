import { type QName, renameAttributes, renameElements, type Stage } from "@xmlpipe/pipeline";
import type { PathWatch } from "./path-watch";

/** The stage for `--rename OLD=NEW`. */
export function rename([old, given]: [string, string], watch: PathWatch): Stage {
  const isAttribute = old.startsWith("@");
  const [from, to] = isAttribute ? [old.slice(1), given.replace(/^@/, "")] : [old, given];
  const stageFor = isAttribute ? renameAttributes : renameElements;
  // This refuses what is no name before anything is read.
  stageFor({ [from]: to });

  const prefixes = new Map(watch.flags.ns);
  const uriOf = (name: string): string | undefined =>
    /^\{(.*)\}/s.exec(name)?.[1] ?? prefixes.get(/^([^:]*):/.exec(name)?.[1] ?? ":");
  const [fromUri, toUri] = [uriOf(from), to.startsWith("{") ? undefined : uriOf(to)];
  const localName = from.replace(/^.*[}:]/s, "");
  const isLoose = !isAttribute && from === localName;
  const matches = (name: QName): boolean => {
    if (fromUri !== undefined) return name.uri === fromUri && name.localName === localName;
    return (
      name.displayName === from || (isLoose && watch.flags.exactNames !== true && name.localName === from)
    );
  };

  const expectation = watch.expect(`--rename ${old}`, [(isAttribute ? "@" : "") + localName]);
  return stageFor((name) => {
    if (!matches(name)) return undefined;
    expectation.matched = true;
    if (isLoose) watch.noteNamespace(from, name.uri);
    return toUri === undefined ? to : `{${toUri}}${to}`;
  });
}
