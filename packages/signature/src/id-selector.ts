import { type PendingTag, setAttribute } from "@xmlpipe/buffers";
import { NamespaceScope, shorten } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import { canonicalXmlAttributes, type OutputOptions } from "@xmlpipe/serializer";
import { Gate } from "./gate";
import { idsOf } from "./ids";

/**
 * Passes on only the element with an id, with what it inherits in a canonical form. It reads the whole document, and
 * throws if a second element has the id.
 */
export class IdSelector extends Gate {
  protected override isPassing = false;
  /** The depth of the element with the id, or 0 until it is found. */
  private selectedDepth = 0;
  /** The namespaces and the `xml:` attributes of the open elements, until the element is found. */
  private readonly scope = new NamespaceScope();
  private readonly ancestors: [name: string, value: string][][] = [];

  constructor(
    next: Receiver,
    private readonly id: string,
    private readonly method: OutputOptions["method"],
  ) {
    super(next);
  }

  get isFound(): boolean {
    return this.selectedDepth > 0;
  }

  protected enter(): void {
    const { tag, scope } = this;
    const hasId = idsOf(tag).includes(this.id);
    if (this.isFound) {
      if (hasId) {
        tag.fail("duplicate-id", `a second element has the id "${shorten(this.id)}", which must be unique`);
      }
      return;
    }
    scope.enter();
    if (tag.declares) for (const [prefix, uri] of tag.namespaces) scope.bind(prefix, uri);
    if (!hasId) {
      this.ancestors.push(xmlAttributesOf(tag));
      return;
    }
    this.isPassing = true;
    this.selectedDepth = this.depth;
    this.inherit();
  }

  protected leave(): void {
    if (this.depth === this.selectedDepth) this.isPassing = false;
    if (this.isFound) return;
    this.scope.leave();
    this.ancestors.pop();
  }

  private inherit(): void {
    const { tag } = this;
    for (const [prefix, uri] of this.scope.declared()) tag.namespaces.set(prefix, uri);
    const wanted = canonicalXmlAttributes(this.method, this.ancestors, xmlAttributesOf(tag));
    const base = tag.attributes.findIndex(({ displayName }) => displayName === "xml:base");
    if (base >= 0 && !wanted.has("xml:base")) tag.attributes.removeAttribute(base);
    for (const [name, value] of wanted) setAttribute(tag, name, value);
  }
}

function xmlAttributesOf({ attributes, pool }: PendingTag): [name: string, value: string][] {
  const found: [string, string][] = [];
  for (let i = 0; i < attributes.length; i++) {
    const { prefix, displayName } = pool.getName(attributes.slots[i].nameCode);
    if (prefix === "xml") found.push([displayName, attributes.slots[i].value]);
  }
  return found;
}
