import { errorAt } from "@xmlpipe/errors";
import { shorten } from "@xmlpipe/lexical";
import type { Receiver, Remedy, XmlError } from "@xmlpipe/receiver";

const MOST_LISTED = 10;

/** `a, b or c`. */
export function listOf(items: readonly string[]): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} others`]
      : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} or ${shown[shown.length - 1]}`;
}

/** A value as a message shows it. */
export const quoted = (value: string): string => `"${shorten(value).replace(/\s/g, " ")}"`;

/** Tells of faults, each with the path of the current element. */
export class Reporter {
  /** The name codes of the open elements. */
  readonly path: number[] = [];
  /** How many faults it has reported. */
  count = 0;

  constructor(
    private readonly stage: Receiver,
    private readonly onError: ((fault: XmlError) => void) | undefined,
  ) {}

  /** The current path. A long one is cut in the middle. */
  get place(): string {
    const { path } = this;
    const pool = this.stage.getPipelineConfiguration().getNamePool();
    const steps = (codes: number[]): string =>
      codes.map((code) => `/${shorten(pool.getDisplayName(code))}`).join("");
    return path.length > 12 ? `${steps(path.slice(0, 2))}/…${steps(path.slice(-9))}` : steps(path);
  }

  /** Fails the run for a limit. */
  exceed(locationId: number, fault: string): never {
    throw errorAt(this.stage, locationId, "limit-exceeded", fault);
  }

  /** Reports a fault of the current element, or of what `place` names. */
  report(locationId: number, fault: string, place = this.place, ...remedies: Remedy[]): void {
    const error = errorAt(
      this.stage,
      locationId,
      "invalid",
      place === "" ? fault : `in ${place}: ${fault}`,
      ...remedies,
    );
    const { onError } = this;
    this.count++;
    if (onError === undefined) throw error;
    onError(error);
  }
}
