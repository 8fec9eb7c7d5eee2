import { PendingTag } from "@xmlpipe/buffers";
import { NamespaceScope } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import type { Context } from "@xmlpipe/tree";
import { NO_NAME, type NodeName, type PathElement, type PathNode, type Subject } from "@xmlpipe/xpath";

/** The start tag of an open element, for a path whose predicates need no more than that. */
export class OpenTag extends PendingTag implements Subject {
  kind: PathElement["kind"] = "element";
  parent: OpenTag | null = null;
  index = 0;
  complete = false;
  lacksContent = false;

  get attributeCount(): number {
    return this.attributes.length;
  }

  attributeName(index: number): NodeName {
    return this.attributes.getNodeName(index) ?? NO_NAME;
  }

  attributeValue(index: number): string {
    return this.attributes.slots[index].value;
  }

  isId(index: number): boolean {
    return (this.attributes.slots[index].properties & ReceiverOptions.IS_ID) !== 0;
  }

  get childCount(): number {
    return 0;
  }

  childAt(_index: number): PathNode | null {
    return null;
  }

  elementAt(index: number): PathNode | null {
    return this.childAt(index);
  }

  childToSearchAt(index: number): PathNode | null {
    return this.childAt(index);
  }

  warnIfTextIsMissing(): void {
    // A start tag has no text.
  }

  get text(): string {
    return "";
  }

  /** Returns the namespaces in scope inside this element. */
  contextWithin(outer: Context): Context {
    return this.declares ? { declarations: new Map(this.namespaces), outer, run: outer.run } : outer;
  }

  resolve(prefix: string): string {
    return this.scope.resolve(prefix);
  }

  declaredPrefixes(): ReadonlyMap<string, string> {
    return this.scope instanceof NamespaceScope ? this.scope.declared() : new Map();
  }
}
