import { AttributeCollection } from "@xmlpipe/attributes";
import { declarationName, XMLNS_NAMESPACE } from "@xmlpipe/core";
import type { NamePool } from "@xmlpipe/receiver";
import type { ContentHandler } from "./handlers";

interface Mapping {
  readonly prefix: string;
  readonly uri: string;
  readonly typeCode: number;
  readonly properties: number;
  /** The depth of its element, or -1 until `startPrefixMapping` has been called for it. */
  depth: number;
}

/** The prefix mappings that a handler has been told of, so that each one is ended after its element. */
export class PrefixMappings {
  /** The depth of the innermost element that has mappings. */
  depth = -1;
  /** The mappings of the open elements. Those from the index `started` on belong to the start tag in progress. */
  private readonly stack: Mapping[] = [];
  private started = 0;
  /** For each prefix code, the index on the stack where that prefix was last put. */
  private readonly places: (number | undefined)[] = [];

  /** Whether the start tag in progress declares anything. */
  get hasPending(): boolean {
    return this.stack.length > this.started;
  }

  /** Notes a declaration. Returns false, and keeps the earlier one, if the tag binds the prefix to another URI. */
  declare(pool: NamePool, namespaceCode: number, typeCode: number, properties: number): boolean {
    const { places, stack } = this;
    const prefix = pool.getPrefixFromNamespaceCode(namespaceCode);
    const uri = pool.getURIFromNamespaceCode(namespaceCode);
    const place = places[namespaceCode >>> 16] ?? -1;
    if (place >= this.started && place < stack.length && stack[place].prefix === prefix) {
      return stack[place].uri === uri;
    }
    places[namespaceCode >>> 16] = stack.push({ prefix, uri, typeCode, properties, depth: -1 }) - 1;
    return true;
  }

  /** Starts the pending mappings for the element at `depth`. */
  start(handler: ContentHandler, depth: number, undeclare: boolean): void {
    const { stack, started: first } = this;
    for (let i = first; i < stack.length; i++) {
      const mapping = stack[i];
      if (mapping.prefix === "xml" || (mapping.uri === "" && mapping.prefix !== "" && !undeclare)) continue;
      this.depth = mapping.depth = depth;
      stack[this.started++] = mapping;
    }
    while (this.hasPending) stack.pop();
    for (let i = first; i < stack.length; i++) handler.startPrefixMapping?.(stack[i].prefix, stack[i].uri);
  }

  /** The URI of a prefix in the innermost element; empty if it has none. */
  resolve(prefix: string): string {
    for (let i = this.started - 1; i >= 0; i--) if (this.stack[i].prefix === prefix) return this.stack[i].uri;
    return "";
  }

  /** The mappings of the innermost element, which is at `depth`. */
  at(depth: number): Mapping[] {
    return this.stack.slice(this.#firstAt(depth));
  }

  /** Ends the mappings of the innermost element that has any. */
  end(handler: ContentHandler): void {
    const { stack } = this;
    const first = this.#firstAt(this.depth);
    try {
      for (let i = first; i < stack.length; i++) handler.endPrefixMapping?.(stack[i].prefix);
    } finally {
      while (stack.length > first) stack.pop();
      this.started = first;
      this.depth = first > 0 ? stack[first - 1].depth : -1;
    }
  }

  #firstAt(depth: number): number {
    let first = this.stack.length;
    while (first > 0 && this.stack[first - 1].depth === depth) first--;
    return first;
  }
}

/** Lists a tag's namespace declarations as its first attributes. With `inNamespace`, they get the namespace that a DOM gives them. */
export function listDeclarations(
  attributes: AttributeCollection,
  mappings: readonly Mapping[],
  inNamespace: boolean,
  locationId: number,
): void {
  const ordinary = AttributeCollection.copy(attributes);
  attributes.clear();
  for (const { prefix, uri, typeCode, properties } of mappings) {
    const name = inNamespace
      ? { prefix: prefix && "xmlns", uri: XMLNS_NAMESPACE, localName: prefix || "xmlns" }
      : { prefix: "", uri: "", localName: declarationName(prefix) };
    attributes.addAttribute(name, typeCode, uri, locationId, properties);
  }
  ordinary.sendTo({ attribute: attributes.addAttribute.bind(attributes) });
}
