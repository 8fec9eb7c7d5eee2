import { checkOptions, checkValue, FUNCTION, POSITIVE } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { sendNodes, type XmlElement } from "@xmlpipe/tree";
import { parseElementPath, type Path } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { EditOptions } from "../match/path-filter";
import { ChangingFilter } from "./changing-filter";
import { UpdateQueue } from "./update-queue";

/** How to read the path, how to edit, and how many updates to run at once. */
export interface UpdateOptions extends EditOptions {
  /** How many promises returned by the function may be pending at once. Default: 1. */
  readonly concurrency?: number;
}

const UPDATE_OPTIONS = { concurrency: POSITIVE };

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";

class Updater extends ChangingFilter {
  /** The selected elements of the current record, innermost first. */
  private selectedElements: XmlElement[] = [];

  constructor(
    private readonly queue: UpdateQueue,
    path: Path,
    options: EditOptions,
    private readonly update: (element: XmlElement) => unknown,
  ) {
    super(queue, path, options);
  }

  override open(): void {
    this.selectedElements = [];
    super.open();
  }

  protected override firstHeldLocation(): number | null {
    return this.queue.firstLocation;
  }

  protected change(element: XmlElement, locationId: number): void {
    this.selectedElements.push(element);
    if (this.building.length > 0) return;
    const elements = this.selectedElements;
    const context = this.outerContext;
    this.selectedElements = [];
    const send = (to: Receiver): void => sendNodes([element], to, context);
    this.queue.add(() => this.changeAll(elements), send, locationId);
  }

  /** Calls the user's function on each element in turn. Returns a promise, or null if every call was synchronous. */
  private changeAll(elements: readonly XmlElement[], from = 0): PromiseLike<unknown> | null {
    const { update } = this;
    for (let i = from; i < elements.length; i++) {
      const check = this.deferAmbiguityWarning(elements[i]);
      const result = update(elements[i]);
      if (isPromise(result)) {
        if (check === null && i + 1 === elements.length) return result;
        return Promise.resolve(result).then(() => {
          check?.();
          return this.changeAll(elements, i + 1);
        });
      }
      check?.();
    }
    return null;
  }
}

/**
 * Builds each selected element, lets a function change it in place, and streams the rest. What the function returns is
 * ignored, but a promise is awaited. The output keeps document order. A selected element inside another is updated first.
 *
 * An async function needs an asynchronous run, such as `transform`. The run stops reading while too much output waits
 * behind a slow call. Text that the function leaves alone stays CDATA if it was. The stage does not look beyond its
 * match, so it warns with `late-text` if an ancestor turns out to have mixed content.
 *
 * @example
 * ```ts
 * import { transformString, update } from "xmlpipe";
 *
 * const shout = update("name", (name) => (name.text = name.text.toUpperCase()));
 * console.log(transformString("<city><name>Oulu</name></city>", [shout]));
 * ```
 *
 * ```text
 * <city><name>OULU</name></city>
 * ```
 */
export function update(
  path: string,
  change: (element: XmlElement) => unknown,
  options: UpdateOptions = {},
): Stage {
  const parsed = parseElementPath(path, "update");
  checkValue(change, FUNCTION, "the second argument of update");
  checkOptions(options, UPDATE_OPTIONS);
  const { concurrency, ...editOptions } = options;
  return editingStage(
    (next) =>
      new Updater(new UpdateQueue(repairNamespaces()(next), concurrency ?? 1), parsed, editOptions, change),
  );
}
