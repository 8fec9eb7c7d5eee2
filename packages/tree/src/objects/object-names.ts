import { declaredPrefix, shorten, splitName, XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "@xmlpipe/receiver";
import { warnOnce } from "./object-losses";
import type { ObjectOptions } from "./object-options";

/** An element's qualified name, and its key. */
export interface Named {
  readonly name: string;
  readonly key: string;
}

const NONE: readonly never[] = [];
const listOf = (names: boolean | readonly string[] | undefined): readonly string[] =>
  Array.isArray(names) ? (names as string[]) : NONE;
const isNamed = ({ name, key }: Named, entry: string): boolean => entry === key || entry === name;

/** Caches the `@name` keys, as V8 must intern a newly made string before it can use it as a key. */
const attributeKeys = new Map<string, string>();

/** Applies the options to names: gives the key for a name, and whether `arrays`, `xml` or `ordered` lists it. */
export class ObjectNames {
  /** The entries of `arrays` that name a parent too, such as `order/line`, as `[parent, child]`. */
  readonly pairs: readonly string[][];
  private readonly isLocal: boolean;

  constructor(
    readonly options: ObjectOptions,
    pipe: PipelineConfiguration,
    /** Called for each entry of an option that matches. The command uses it to find the entries that never do. */
    readonly onMatch?: (option: "arrays" | "xml" | "ordered", entry: string) => void,
  ) {
    this.isLocal = options.localNames === true;
    const paths = listOf(options.arrays).filter((entry) => entry.includes("/"));
    this.pairs = paths.flatMap((entry) => {
      if (/^[^/]+\/[^/]+$/.test(entry)) return [entry.split("/")];
      const message = `${shorten(entry)} cannot match; an array is named as line, or as order/line`;
      warnOnce(pipe, entry, () => new XmlError("never-matches", message));
      return [];
    });
  }

  keyOf(name: string): string {
    return this.isLocal ? splitName(name)[1] : name;
  }

  attributeKey(name: string): string {
    if (this.isLocal && declaredPrefix(name) === null) name = splitName(name)[1];
    let key = attributeKeys.get(name);
    if (key === undefined) {
      if (attributeKeys.size >= 1024) attributeKeys.clear();
      attributeKeys.set(name, (key = `@${name}`));
    }
    return key;
  }

  /** Whether an option's list names an element. */
  has(option: "arrays" | "xml" | "ordered", element: Named): boolean {
    let found = false;
    for (const entry of listOf(this.options[option])) {
      if (!isNamed(element, entry)) continue;
      found = true;
      this.onMatch?.(option, entry);
    }
    return found;
  }

  isArray(parent: Named, child: Named): boolean {
    const { arrays } = this.options;
    if (!arrays || arrays === true) return arrays === true;
    let found = this.has("arrays", child);
    for (const [outer, inner] of this.pairs) {
      if (!isNamed(parent, outer) || !isNamed(child, inner)) continue;
      found = true;
      this.onMatch?.("arrays", `${outer}/${inner}`);
    }
    return found;
  }

  /**
   * The keys that are arrays in `parent` even if it has no such children: `line` for an `order`, given `order/line`.
   */
  arraysIn(parent: Named): string[] {
    return this.pairs.flatMap(([outer, inner]) => (isNamed(parent, outer) ? this.keyOf(inner) : []));
  }
}
