import { PendingTag } from "@xmlpipe/gathering";
import type { NodeName, PathElement, Subject } from "@xmlpipe/path";

const NO_NAME: NodeName = { prefix: "", uri: "", localName: "" };

/** The start tag of an open element, for a path whose predicates need no more than that. */
export class OpenTag extends PendingTag implements Subject {
  readonly kind = "element";
  parent: OpenTag | null = null;
  index = 0;
  complete = false;
  hollow = false;

  get attributeCount(): number {
    return this.attributes.length;
  }

  attributeName(index: number): NodeName {
    return this.attributes.getNodeName(index) ?? NO_NAME;
  }

  attributeValue(index: number): string {
    return this.attributes.slots[index].value;
  }

  get childCount(): number {
    return 0;
  }

  childAt(_index: number): PathElement | string | null {
    return null;
  }

  mayHaveName(): boolean {
    return true;
  }

  checkOwnText(): void {
    // It has none.
  }

  get text(): string {
    return "";
  }

  resolve(prefix: string): string {
    return this.scope.resolve(prefix);
  }
}
