import { resolveIn } from "@xmlpipe/core";
import type { PipelineConfiguration } from "@xmlpipe/receiver";
import { bindingsBeyond, type Context, TreeBuilder, walk, type XmlElement } from "@xmlpipe/tree";

/**
 * Builds an element that a wildcard has matched. The element keeps only the namespaces that it uses, and no position,
 * so that it compares equal whichever document it came from.
 */
export class ForeignBuilder extends TreeBuilder {
  private readonly bindings: Map<string, string>;

  /**
   * `inside` has the namespaces in scope in the element's parent, and `own` the element's own declarations. Do not send
   * those declarations to the builder as events too.
   */
  constructor(
    pipe: PipelineConfiguration,
    inside: Context,
    private readonly own: ReadonlyMap<string, string> | null,
  ) {
    super(pipe, false);
    const all = new Map([["", resolveIn(inside, "")], ...bindingsBeyond(inside, null), ...(own ?? [])]);
    this.bindings = new Map([...all].sort(([a], [b]) => (a < b ? -1 : 1)));
    // With the element's own position, these count as its own declarations, and are written wherever it is put.
    this.placeNext({ declarations: this.bindings, outer: null, run: inside.run, line: -1, column: -1 }, null);
  }

  /** Removes the inherited namespaces that are not used. Call it with the outermost element, once that has ended. */
  prune(top: XmlElement): void {
    const used = new Set(["", ...(this.own?.keys() ?? [])]);
    const unseen = new Set([...this.bindings.keys()].filter((prefix) => !used.has(prefix)));
    // A value may use a prefix too, as that of xsi:type does.
    const scan = (text: string): void => {
      for (const prefix of unseen) if (text.includes(`${prefix}:`)) unseen.delete(prefix);
    };
    walk([top], {
      enter({ attributes, name }) {
        [name, ...Object.entries(attributes).flat()].forEach(scan);
        return unseen.size > 0;
      },
      leaf: (node) => typeof node === "string" && scan(node),
    });
    for (const prefix of unseen) this.bindings.delete(prefix);
  }
}
