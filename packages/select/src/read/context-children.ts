import { shorten, XmlError } from "@xmlpipe/core";
import { type PipelineConfiguration, warningOnce } from "@xmlpipe/receiver";
import { keepChildren, keptIndexes, type XmlElement } from "@xmlpipe/tree";

const ANY = "*";
const warnOnce = /* @__PURE__ */ warningOnce(100);

/**
 * The children of an element outside the records: those that the option `context` keeps, and the names of the others.
 * It warns when a path looks for one of the others, whether that child comes before the search or after it.
 */
export class ContextChildren {
  readonly kept: XmlElement[] = [];
  /** The characters of the kept ones, for `maxRecordLength`. */
  length = 0;
  /** How many of the kept ones a record has been given. */
  used = 0;
  /** How many children of each local name were not kept. `ANY` counts them all. */
  private readonly leftOut = new Map<string, number>();
  /** For each name that a path has looked for: how many such children it can see without `context`, which is its own or none. */
  private readonly searched = new Map<string, number>();

  constructor(
    private readonly parentName: string,
    private readonly pipe: PipelineConfiguration,
  ) {}

  keep(element: XmlElement, length: number): void {
    keptIndexes.set(element, this.kept.length);
    this.kept.push(element);
    this.length += length;
  }

  leaveOut(localName: string): void {
    for (const name of [localName, ANY]) {
      this.leftOut.set(name, (this.leftOut.get(name) ?? 0) + 1);
      this.check(name);
    }
  }

  /** Gives a record's ancestor the children that have been kept so far. */
  fill(shell: XmlElement): void {
    const { kept, onSearch, onSearchPastEnd } = this;
    keepChildren(shell, { elements: kept, length: kept.length, onSearch, onSearchPastEnd });
  }

  private readonly onSearchPastEnd = (): void => {
    const parent = shorten(this.parentName);
    const message = `a path looks past the record in <${parent}>, but context keeps only what comes before it; select ${parent} as the record`;
    warnOnce(this.pipe, `${parent} #after`, () => new XmlError("never-matches", message));
  };

  private readonly onSearch = (localName: string | null, ownName: string): void => {
    const name = localName ?? ANY;
    this.searched.set(name, name === ANY || name === ownName ? 1 : 0);
    this.check(name);
  };

  private check(name: string): void {
    if ((this.leftOut.get(name) ?? 0) <= (this.searched.get(name) ?? Infinity)) return;
    const parent = shorten(this.parentName);
    warnOnce(this.pipe, `${parent} ${name}`, () => {
      const what = name === ANY ? "any content" : name === "#text" ? "text" : `<${shorten(name)}>`;
      const advice = `name an element that comes before the record in the option context, or else select ${parent} as the record`;
      return new XmlError(
        "never-matches",
        `a path looks for ${what} in <${parent}>, but not all of that was kept; ${advice}`,
      );
    });
  }
}
