import type { XmlElement, XmlNode } from "@xmlpipe/tree";
import { describePath } from "@xmlpipe/xpath";
import { UsageError } from "../failures";
import type { Pairs } from "../flags";
import type { Expectation, PathWatch } from "../path-watch";

/** The text of a field's first match, or null if there is none. For `NAME[]`, the texts of all matches. */
export type Cell = string | string[] | null;

interface Field {
  readonly path: string;
  readonly all: boolean;
  /** Whether it is an expression with a single value. */
  readonly isSingle: boolean;
  readonly names: readonly string[];
}

export const textOf = (match: XmlNode): string =>
  typeof match === "string" ? match : "text" in match ? match.text : "data" in match ? match.data : "";

/** The `--field` flags. */
export class Fields {
  readonly names: readonly string[];
  private readonly fields: readonly Field[];
  /** Created at the first record, so that the fields get no "matched nothing" warning when there are no records. */
  private expectations: Expectation[] | null = null;

  constructor(
    given: Pairs,
    private readonly watch: PathWatch,
  ) {
    const names = (this.names = given.map(([name]) => name.replace(/\[\]$/, "")));
    const repeated = names.find((name, i) => names.indexOf(name) < i);
    if (repeated !== undefined) throw new UsageError(`--field ${repeated} is given twice`);
    this.fields = given.map(([name, path], i) => ({
      path,
      all: name !== names[i],
      isSingle: describePath(path).length === 0,
      names: describePath(path).flatMap((branch) => branch.names),
    }));
  }

  cellsOf(record: XmlElement): Cell[] {
    const { fields, watch } = this;
    const expectations = (this.expectations ??= fields.map(({ path, names }, i) =>
      watch.expect(`--field ${this.names[i]}=${path}`, names),
    ));
    return fields.map(({ path, all, isSingle }, i) => {
      const found: (XmlNode | undefined)[] = isSingle
        ? record.pick({ all: [path] }).all
        : all
          ? record.findAll(path)
          : [record.find(path)];
      const matches = found.filter((match) => match !== undefined);
      expectations[i].matched ||= matches.length > 0;
      if (!all) return matches.length > 0 ? textOf(matches[0]) : null;
      for (const match of matches) {
        if (
          typeof match !== "string" &&
          match.kind === "element" &&
          `/${path}`.endsWith(`/${match.localName}`)
        ) {
          watch.noteNamespace(match.localName, match.uri);
        }
      }
      return matches.map(textOf);
    });
  }
}
