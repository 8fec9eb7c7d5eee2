import { resolveIn } from "@xmlpipe/core";
import type { PipelineConfiguration } from "@xmlpipe/receiver";
import { bindingsBeyond, type Context, TreeBuilder, walk, type XmlElement } from "@xmlpipe/tree";

/**
 * Builds an element that a wildcard has matched. It keeps only the namespaces that it uses, and no position, so that it is
 * the same in whichever document it has stood.
 */
export class ForeignBuilder extends TreeBuilder {
  private readonly bindings: Map<string, string>;

  /** `inside` is in scope within it, and `own` is what it declares itself. Send it its tag without those. */
  constructor(
    pipe: PipelineConfiguration,
    inside: Context,
    private readonly own: ReadonlyMap<string, string> | null,
  ) {
    super(pipe, false);
    const all = new Map([["", resolveIn(inside, "")], ...bindingsBeyond(inside, null), ...(own ?? [])]);
    this.bindings = new Map([...all].sort(([a], [b]) => (a < b ? -1 : 1)));
    this.placeNext({ declarations: this.bindings, outer: null, run: inside.run }, null);
  }

  /** Call it with the outermost element, once that has ended. */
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
