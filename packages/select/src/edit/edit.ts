import { checkValue, errorAt, FUNCTION, isWhitespace, shorten, wrongValue, XmlError } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import { packLocation, type Receiver, REPLACES, type Stage } from "@xmlpipe/receiver";
import { asNode, Replacement, sendNodes, Snapshot, type XmlElement, type XmlNode } from "@xmlpipe/tree";
import { parseElementPath, type Path } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { EditOptions } from "../match/path-filter";
import { ChangingFilter } from "./changing-filter";
import { isPromise } from "./update";

/** What replaces an edited element. Return nothing to keep the element with its changes, or null to remove it. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function that only changes its argument returns void
export type EditResult = XmlNode | readonly XmlNode[] | null | undefined | void;

/**
 * Returns an edit function's result as a node. Throws for a number or a boolean, which is usually the accidental
 * result of `push` or `delete`.
 */
function asResult(value: unknown): XmlNode {
  if (typeof value === "string" || typeof value === "object") return asNode(value);
  throw wrongValue(
    value,
    "the result of an edit function",
    "nothing, null, a node or an array of nodes",
    "bad-option",
  );
}

/** Whether the nodes have exactly one element, and no text except white space. */
const canReplaceRoot = (nodes: readonly XmlNode[]): boolean =>
  nodes.filter((node) => typeof node !== "string" && node.kind === "element").length === 1 &&
  nodes.every((node) => typeof node !== "string" || isWhitespace(node));

class Editor extends ChangingFilter {
  protected override readonly mayRemoveRoot = true;

  constructor(
    next: Receiver,
    path: Path,
    options: EditOptions,
    /** Returns the nodes that replace an element. */
    private readonly replace: (element: XmlElement, stage: Receiver) => readonly XmlNode[],
  ) {
    super(repairNamespaces()(next), path, options);
  }

  protected change(element: XmlElement, locationId: number): void {
    const check = this.deferAmbiguityWarning(element);
    const replacement = new Replacement(element);
    const result = this.replace(element, this);
    check?.(result.length !== 1 || result[0] !== element);
    const nodes = replacement.layOut(result);
    if (this.building.length > 0) return this.replaceLast(nodes);
    if (this.depth === 1) this.releaseProlog(canReplaceRoot(nodes));
    if (nodes.length === 0) this.noteRemoval();
    sendNodes(nodes, this.next, this.outerContext, locationId, REPLACES);
  }
}

/**
 * Builds each selected element, lets a function replace or remove it, and streams the rest. A selected element inside
 * another is edited first. To change an element in place, use `update`.
 *
 * New elements are laid out as by `replaceWith`. To replace the element with text, return `[text]`. You get a warning
 * if the function seems to return something by accident, such as the result of `splice`, `pop` or `sort` on the
 * children.
 */
export function edit(
  path: string,
  change: (element: XmlElement) => Exclude<EditResult, string>,
  options?: EditOptions,
): Stage;
/**
 * @deprecated A bare string replaces the whole element, which `(e) => (e.text = "2")` does by accident. Use `update` to
 * change an element, or return `[text]` to replace it.
 */
export function edit(path: string, change: (element: XmlElement) => EditResult, options?: EditOptions): Stage;
export function edit(
  path: string,
  change: (element: XmlElement) => EditResult,
  options: EditOptions = {},
): Stage {
  const parsed = parseElementPath(path, "edit");
  checkValue(change, FUNCTION, "the second argument of edit");
  const replace = (element: XmlElement, stage: Receiver): XmlNode[] => {
    const { name, line, column } = element;
    const before = new Snapshot(element);
    const result: unknown = change(element);
    if (isPromise(result)) {
      // The run fails below. An unhandled rejection as well would end the process.
      result.then(undefined, () => undefined);
      throw new XmlError("bad-option", "edit cannot take an async function; use update instead");
    }
    const warn = (code: string, what: string, advice: string): void => {
      const reason = `the edit function changed <${shorten(name)}> but returned ${what}, which replaces the whole element; use update to change it, or ${advice}`;
      stage
        .getPipelineConfiguration()
        .warn(errorAt(stage, line > 0 ? packLocation(line, column) : 0, code, reason));
    };
    if (typeof result === "string") {
      if (before.hasChanged) warn("replaced-by-text", "a string", "return [text] to replace it");
    } else if (result !== undefined && result !== null && before.isArrayMethodResult(result)) {
      warn(
        "replaced-by-children",
        "the result of an array method on its children",
        "leave the children unchanged",
      );
    }
    if (result === undefined) return [element];
    return result === null ? [] : [result].flat().map(asResult);
  };
  return editingStage((next) => new Editor(next, parsed, options, replace));
}
