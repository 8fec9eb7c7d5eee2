import { nearestName } from "@xmlpipe/core";
import { type NamePool, type Receiver, SkippingProxy, type Stage } from "@xmlpipe/receiver";

const MOST_NAMES = 10_000;

const enum Use {
  Element = 1,
  Attribute = 2,
}

/**
 * Records whether each name code is used for elements, attributes or both. The name pool does not know that.
 * The scanner skips an element only if all its names have had events before.
 */
class NameUseRecorder extends SkippingProxy {
  constructor(
    next: Receiver,
    private readonly uses: Uint8Array,
    private readonly onOpen: (pool: NamePool) => void,
  ) {
    super(next);
  }

  override open(): void {
    this.onOpen(this.names);
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (nameCode < MOST_NAMES) this.uses[nameCode] |= Use.Element;
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (nameCode < MOST_NAMES) this.uses[nameCode] |= Use.Attribute;
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }
}

/** The local names in the documents that were read, to suggest a correction for a misspelt name in a path. */
export class SeenNames {
  /** An attribute's name has `@` in front. */
  private readonly names = new Set<string>();
  private readonly uses = new Uint8Array(MOST_NAMES);
  /** The pool whose codes `uses` goes by. Several files may share it. */
  private pool: NamePool | null = null;

  /** The stage that records how names are used. It must be the first stage. */
  readonly recordNames: Stage = (next) =>
    new NameUseRecorder(next, this.uses, (pool) => {
      if (pool !== this.pool) this.uses.fill(0);
      this.pool = pool;
    });

  /** Adds the names of the document that has just passed through `recordNames`. */
  add(pool: NamePool): void {
    const { names, uses } = this;
    let end = pool.size;
    while (pool.hasName(end)) end++;
    // A pool starts with built-in names, which its size does not count.
    for (let code = end - pool.size; code < Math.min(end, MOST_NAMES) && names.size < MOST_NAMES; code++) {
      // A name with no recorded use was made by a stage, and may be of either kind.
      const use = uses[code] || Use.Element | Use.Attribute;
      if ((use & Use.Element) !== 0) names.add(pool.getLocalName(code));
      if ((use & Use.Attribute) !== 0) names.add(`@${pool.getLocalName(code)}`);
    }
  }

  /** The hint to append to "matched nothing" for a path with these names. It is `ifAllSeen` if none of them is missing. */
  hintFor(wanted: readonly string[], ifAllSeen: string): string {
    const missing = wanted.find((name) => !this.names.has(name));
    if (missing === undefined) return wanted.length > 0 ? ifAllSeen : "";
    const ofSameKind = [...this.names].filter((name) => name.startsWith("@") === missing.startsWith("@"));
    const nearest = nearestName(missing, ofSameKind);
    return nearest === undefined ? "" : `; the nearest name to ${missing} is ${nearest}`;
  }
}
