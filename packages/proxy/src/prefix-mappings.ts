import { AttributeCollection } from "@xmlpipe/attributes";
import { declarationName, XMLNS_NAMESPACE } from "@xmlpipe/lexical";
import type { NamePool } from "@xmlpipe/receiver";
import type { ContentHandler } from "./handlers";

interface Mapping {
  readonly prefix: string;
  readonly uri: string;
  readonly depth: number;
}

/** The prefix mappings that a handler has been told of, so that each one is ended after its element. */
export class PrefixMappings {
  /** The depth of the innermost element that has mappings. */
  depth = -1;
  private readonly stack: Mapping[] = [];
  /** What the start tag in progress declares. */
  private pending: Map<string, string> | null = null;

  /** Whether the start tag in progress declares anything. */
  get hasPending(): boolean {
    return this.pending !== null;
  }

  /** Notes a declaration. Returns false, and keeps the earlier one, if the tag binds the prefix to another URI. */
  declare(pool: NamePool, namespaceCode: number): boolean {
    const prefix = pool.getPrefixFromNamespaceCode(namespaceCode);
    const uri = pool.getURIFromNamespaceCode(namespaceCode);
    const pending = (this.pending ??= new Map<string, string>());
    if (!pending.has(prefix)) pending.set(prefix, uri);
    return pending.get(prefix) === uri;
  }

  /** Starts the pending mappings for the element at `depth`, and returns them. */
  start(handler: ContentHandler, depth: number, undeclare: boolean): Mapping[] {
    const { pending, stack } = this;
    const first = stack.length;
    this.pending = null;
    for (const [prefix, uri] of pending ?? []) {
      if (prefix === "xml" || (uri === "" && prefix !== "" && !undeclare)) continue;
      stack.push({ prefix, uri, depth });
      this.depth = depth;
      handler.startPrefixMapping?.(prefix, uri);
    }
    return stack.slice(first);
  }

  /** Ends the mappings of the innermost element that has any. */
  end(handler: ContentHandler): void {
    const { stack } = this;
    let first = stack.length;
    while (first > 0 && stack[first - 1].depth === this.depth) first--;
    const ended = stack.splice(first);
    this.depth = stack.at(-1)?.depth ?? -1;
    for (const { prefix } of ended) handler.endPrefixMapping?.(prefix);
  }
}

/** Puts a tag's declarations in front of its attributes, with `inNamespace` in the namespace that a DOM gives them. */
export function listDeclarations(
  attributes: AttributeCollection,
  mappings: readonly Mapping[],
  inNamespace: boolean,
  locationId: number,
): void {
  const ordinary = AttributeCollection.copy(attributes);
  attributes.clear();
  for (const { prefix, uri } of mappings) {
    const name = inNamespace
      ? { prefix: prefix && "xmlns", uri: XMLNS_NAMESPACE, localName: prefix || "xmlns" }
      : { prefix: "", uri: "", localName: declarationName(prefix) };
    attributes.addAttribute(name, -1, uri, locationId, 0);
  }
  ordinary.sendTo({ attribute: attributes.addAttribute.bind(attributes) });
}
