import { PendingTag } from "@xmlpipe/gathering";
import type { NodeName, Subject } from "@xmlpipe/path";

const NO_NAME: NodeName = { prefix: "", uri: "", localName: "" };

/** The start tag of an open element, for a path whose predicates need no more than that. */
export class OpenTag extends PendingTag implements Subject {
  readonly kind = "element";
  readonly parent = null;
  readonly index = 0;
  readonly complete = false;
  readonly hollow = false;
  readonly childCount = 0;
  readonly text = "";

  get attributeCount(): number {
    return this.attributes.length;
  }

  attributeName(index: number): NodeName {
    return this.attributes.getNodeName(index) ?? NO_NAME;
  }

  attributeValue(index: number): string {
    return this.attributes.slots[index].value;
  }

  childAt(): null {
    return null;
  }

  mayHaveName(): boolean {
    return false;
  }

  checkOwnText(): void {
    // It has none.
  }

  resolve(prefix: string): string {
    return this.scope.resolve(prefix);
  }
}
