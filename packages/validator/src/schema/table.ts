import { clarkName } from "../datatypes/primitives";
import type { SchemaNode } from "./document";

/** The kinds of component whose names must differ. */
export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

export const spaceOf = ({ name }: SchemaNode): Space => (name.endsWith("Type") ? "type" : (name as Space));

/** The global components of a schema's documents, by space and name. */
export class ComponentTable {
  readonly nodes = new Map<string, SchemaNode>();

  find(space: Space, uri: string, localName: string): SchemaNode | undefined {
    return this.nodes.get(`${space} ${clarkName(uri, localName)}`);
  }

  /** Whether it has one of a node's space and name. */
  has(node: SchemaNode): boolean {
    return this.nodes.has(this.keyOf(node));
  }

  private keyOf(node: SchemaNode): string {
    return `${spaceOf(node)} ${clarkName(node.document.namespace, node.get("name") ?? "")}`;
  }

  register(node: SchemaNode, mayReplace: boolean): void {
    const earlier = this.nodes.get(this.keyOf(node))?.location;
    if (earlier !== undefined && !mayReplace) {
      node.fail(
        `the ${spaceOf(node)} ${node.get("name")} is declared already, on line ${earlier.line} of ${earlier.systemId ?? "the schema"}`,
      );
    }
    this.nodes.set(this.keyOf(node), node);
  }

  redefine(node: SchemaNode): void {
    const original = this.nodes.get(this.keyOf(node));
    if (original?.name !== node.name) node.fail(`there is no ${node.name} ${node.get("name")} to redefine`);
    if (original.document === node.document) {
      node.fail(`the ${node.name} ${node.get("name")} is declared twice in this document`);
    }
    node.original = original;
    this.nodes.set(this.keyOf(node), node);
  }
}
