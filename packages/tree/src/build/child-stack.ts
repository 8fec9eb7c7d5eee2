import type { XmlNode } from "../xml-element";

/**
 * The children of all open elements, in one array. At its end tag, each element gets an array of exactly the right
 * size. An array that grew by `push` would keep room for sixteen more items, and building a tree takes longer the more
 * memory it uses.
 */
export class ChildStack {
  private readonly nodes: XmlNode[] = [];
  private length = 0;
  /** Where the children of the innermost element start, and those of the elements around it. */
  private start = 0;
  private readonly starts: number[] = [];

  /** How many children the innermost element has. */
  get count(): number {
    return this.length - this.start;
  }

  /** The latest child of the innermost element. */
  get last(): XmlNode | undefined {
    return this.count > 0 ? this.nodes[this.length - 1] : undefined;
  }

  /** The memory that will soon be needed in one go: to enlarge the stack, or to copy it. */
  get pendingBytes(): number {
    return 12 * this.length;
  }

  open(): void {
    this.starts.push(this.start);
    this.start = this.length;
  }

  push(node: XmlNode): void {
    this.nodes[this.length++] = node;
  }

  /** Removes and returns the last child. Its slot is cleared, so that the stack keeps no record in memory. */
  pop(): XmlNode {
    const node = this.nodes[--this.length];
    this.nodes[this.length] = "";
    return node;
  }

  /** Removes and returns the children of the innermost element. */
  close(): XmlNode[] {
    const { count } = this;
    this.start = this.starts.pop() ?? 0;
    if (count === 0) return [];
    if (count === 1) return [this.pop()];
    const children = new Array<XmlNode>(count);
    for (let i = count - 1; i >= 0; i--) children[i] = this.pop();
    return children;
  }
}
