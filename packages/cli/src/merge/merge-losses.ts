import { errorAt, type Remedy, shorten } from "@xmlpipe/core";
import type { QName, Receiver } from "@xmlpipe/receiver";

/** Suggests `--root`, for anything that merging the roots' children cannot do. */
export const NEW_ROOT_REMEDY = { option: "root", lead: "to put whole documents under a new root," };

/** A root's attributes, by fingerprint. */
export type RootAttributes = Map<number, [name: QName, value: string]>;

/** How many characters of the first document's comments and instructions are remembered. */
const MOST_REMEMBERED = 2 ** 20;

const shown = (value: string | undefined): string => (value === undefined ? "absent" : `"${shorten(value)}"`);

/** Remembers what the first document has outside its root's content, and warns where a later one has something else. */
export class MergeLosses {
  /** What the first document is called. */
  firstName = "the first document";
  private attributes: RootAttributes = new Map();
  private readonly outside = new Set<string>();
  private remembered = 0;

  constructor(private readonly stage: Receiver) {}

  keepRoot(attributes: RootAttributes): void {
    this.attributes = attributes;
  }

  dropRoot(attributes: RootAttributes, locationId: number): void {
    const differences = [...new Map([...this.attributes, ...attributes])].flatMap(([key, [name]]) => {
      const [kept, lost] = [this.attributes.get(key)?.[1], attributes.get(key)?.[1]];
      return kept === lost
        ? []
        : [`${shorten(name.displayName)} is ${shown(kept)} there and ${shown(lost)} here`];
    });
    if (differences.length === 0) return;
    const some = differences.slice(0, 5).join(", ") + (differences.length > 5 ? ", and more" : "");
    this.warn(locationId, `the root keeps the attributes of ${this.firstName}: ${some}`, [NEW_ROOT_REMEDY]);
  }

  /**
   * Remembers the markup of a comment, a processing instruction or an unparsed entity's declaration in the first
   * document.
   */
  keepOutside(markup: string): void {
    this.remembered += markup.length;
    if (this.remembered <= MOST_REMEMBERED) this.outside.add(markup);
  }

  dropOutside(markup: string, locationId: number, ...remedies: Remedy[]): void {
    if (this.outside.has(markup)) return;
    this.warn(locationId, `${shorten(markup)} is outside the root, and is left out`, remedies);
  }

  private warn(locationId: number, fault: string, remedies: readonly Remedy[]): void {
    this.stage
      .getPipelineConfiguration()
      .warn(errorAt(this.stage, locationId, "left-out", fault, ...remedies));
  }
}
