import type { NameTest, NodeName, PathElement } from "./model";
import type { PathOptions } from "./options";

/** Whether a name passes a test. `place` is the element whose declarations count for a prefix that the options lack. */
export function passes(
  test: NameTest,
  name: NodeName,
  place: PathElement,
  { exactNames, prefixes }: PathOptions,
): boolean {
  const { uri, localName } = name;
  if (test.prefix === null) {
    if ((test.localName ?? localName) !== localName || (test.uri ?? uri) !== uri) return false;
    return name.prefix === "" || test.plain !== true || exactNames !== true;
  }
  // Without namespace processing, the prefix is part of the local name.
  if (uri === "") {
    return test.localName === null
      ? localName.startsWith(`${test.prefix}:`)
      : localName === `${test.prefix}:${test.localName}`;
  }
  if ((test.localName ?? localName) !== localName) return false;
  return (
    uri ===
    (prefixes && Object.hasOwn(prefixes, test.prefix) ? prefixes[test.prefix] : place.resolve(test.prefix))
  );
}
