import { repairNamespaces } from "@xmlpipe/filters";
import type { PendingTag } from "@xmlpipe/filters/internal";
import { type Receiver, type Stage, XmlError } from "@xmlpipe/receiver";
import { checkValue, FUNCTION, wrongValue } from "@xmlpipe/receiver/internal";
import type { Path, PathOptions } from "./path/model";
import { parseElementPath } from "./path/parser";
import { TreeFilter } from "./tree-filter";
import { asNode } from "./tree/nodes";
import { sendNodes } from "./tree/send";
import type { XmlElement, XmlNode } from "./tree/xml-element";

/** What replaces an edited element: nothing returned keeps it with its changes, and null removes it. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function that only changes its argument returns void
export type EditResult = XmlNode | readonly XmlNode[] | null | undefined | void;

/** A number or a boolean is mostly what `push` or `delete` happened to return, and must not replace the element. */
function asResult(value: unknown): XmlNode {
  if (typeof value === "string" || typeof value === "object") return asNode(value) as XmlNode;
  throw wrongValue(
    value,
    "the result of an edit function",
    "nothing, null, a node or an array of nodes",
    "bad-option",
  );
}

class Editor extends TreeFilter {
  protected readonly exact = true;

  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly change: (element: XmlElement) => EditResult,
  ) {
    super(repairNamespaces()(next), path, options);
  }

  protected outside(tag: PendingTag | null): void {
    if (tag === null) this.next.endElement();
    else tag.sendTo(this.next);
  }

  protected finished(element: XmlElement): void {
    const result: unknown = this.change(element);
    if (typeof (result as PromiseLike<unknown> | null | undefined)?.then === "function") {
      throw new XmlError("bad-option", "an edit function cannot be async");
    }
    const nodes = result === undefined ? [element] : result === null ? [] : [result].flat().map(asResult);
    const parent = this.building.at(-1);
    if (parent === undefined) return sendNodes(nodes, this.next, this.outerContext);
    parent.children.pop();
    for (const node of nodes) parent.children.push(node);
  }

  protected passesContent(): boolean {
    return true;
  }
}

/**
 * Builds each selected element, lets a function change, replace or remove it, and streams the rest. A selected
 * element inside another is edited first.
 */
export function edit(
  path: string,
  change: (element: XmlElement) => EditResult,
  options: PathOptions = {},
): Stage {
  const parsed = parseElementPath(path, "edit");
  checkValue(change, FUNCTION, "the second argument of edit");
  return (next) => new Editor(next, parsed, options, change);
}
