import { asText, heapFault, HeapWatch } from "@xmlpipe/errors";
import { isWhitespace, setOwn } from "@xmlpipe/lexical";
import { XmlError } from "@xmlpipe/receiver";
import { asNode, checked, checkNesting, type TreeElement } from "./nodes";

/** An element in compact form: its text if it has no attributes and no child elements, and else an object. */
export type XmlValue = string | XmlObject;

/** Attributes under `@name`, child elements under their names, and the element's own text under `#text`. */
export interface XmlObject {
  [key: string]: XmlValue | XmlValue[];
}

/** An element whose children are being converted. */
interface Draft {
  readonly element: TreeElement;
  object: XmlObject | null;
  text: string;
  hasWords: boolean;
  hasElements: boolean;
  index: number;
  readonly depth: number;
  readonly outer: Draft | null;
}

/** The compact form of an element. `alwaysArray` names the children that are arrays even when they occur once. */
export function toObject(root: TreeElement, alwaysArray: (name: string) => boolean): XmlValue {
  const heap = new HeapWatch();
  for (let draft = startDraft(checked(root), null), length = 0; ;) {
    const { element, object, text, outer } = draft;
    if (draft.index < element.children.length) {
      const child = asNode(element.children[draft.index++]);
      if (typeof child === "string") {
        draft.text += child;
        // Tested piece by piece, so that the layout between children is never really joined.
        draft.hasWords ||= !isWhitespace(child);
      } else if (child.kind === "element") draft = startDraft(child, draft);
      continue;
    }
    if (object !== null && (draft.hasElements ? draft.hasWords : text !== "")) object["#text"] = text;
    if (outer === null) return object ?? text;
    if (heap.isFull((length += 2 * element.name.length + "<></>".length))) {
      throw new XmlError("limit-exceeded", heapFault("the object for this element"), {
        line: root.line,
        column: root.column,
      });
    }
    draft = outer;
    draft.hasElements = true;
    addChild((draft.object ??= {}), element.name, object ?? text, alwaysArray);
  }
}

function startDraft(element: TreeElement, outer: Draft | null): Draft {
  const { attributes } = element;
  let object: XmlObject | null = null;
  for (const name in attributes) {
    const value: unknown = attributes[name];
    if (value !== undefined) (object ??= {})[attributeKey(name)] = asText(value, "an attribute's value");
  }
  const depth = (outer?.depth ?? 0) + 1;
  checkNesting(depth, () => isWithin(element, outer));
  return { element, object, text: "", hasWords: false, hasElements: false, index: 0, depth, outer };
}

function isWithin(element: TreeElement, draft: Draft | null): boolean {
  while (draft !== null && draft.element !== element) draft = draft.outer;
  return draft !== null;
}

function addChild(
  object: XmlObject,
  name: string,
  value: XmlValue,
  alwaysArray: (name: string) => boolean,
): void {
  const earlier = Object.hasOwn(object, name) ? object[name] : undefined;
  if (Array.isArray(earlier)) earlier.push(value);
  else setOwn(object, name, earlier !== undefined ? [earlier, value] : alwaysArray(name) ? [value] : value);
}

/** Reused, as V8 must look up a newly made string before it can serve as a key. */
const attributeKeys = new Map<string, string>();

function attributeKey(name: string): string {
  let key = attributeKeys.get(name);
  if (key === undefined) {
    if (attributeKeys.size >= 1024) attributeKeys.clear();
    attributeKeys.set(name, (key = `@${name}`));
  }
  return key;
}
