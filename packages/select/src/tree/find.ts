import { Matcher } from "../path/matcher";
import type { Path, Subject } from "../path/model";
import { parsePath } from "../path/parser";
import { type Context, resolveIn, runOf } from "./context";
import { attributesOf, expandName, ORIGIN, type TreeElement, walk } from "./nodes";

/** Programs use the same few paths on every record. */
const parsed = new Map<string, Path>();

function pathFor(text: string): Path {
  let path = parsed.get(text);
  if (path === undefined) {
    if (parsed.size >= 256) parsed.clear();
    parsed.set(text, (path = parsePath(text, "at the element")));
  }
  return path;
}

class TreeSubject implements Subject {
  readonly nameCode = -1;
  readonly name: Subject["name"];
  private list: Subject["attributes"] | null = null;

  constructor(
    private readonly element: TreeElement,
    private readonly context: Context | null,
  ) {
    this.name = expandName(element, null, context);
  }

  /** Made on demand, as most steps test only names. */
  get attributes(): Subject["attributes"] {
    if (this.list !== null) return this.list;
    const entries = attributesOf(this.element);
    const names = entries.map(([name]) => expandName(this.element, name, this.context));
    return (this.list = {
      length: entries.length,
      getURI: (i) => names[i].uri,
      getLocalName: (i) => names[i].localName,
      getValue: (i) => entries[i][1],
    });
  }
}

/** The first `limit` elements and values that a path selects from an element, in document order. */
export function findIn(root: TreeElement, text: string, limit: number): (TreeElement | string)[] {
  const path = pathFor(text);
  const found: (TreeElement | string)[] = [];
  let context = root[ORIGIN]?.context ?? null;
  const matcher = new Matcher(path, runOf(context).options, (prefix) => resolveIn(context, prefix));
  walk([root], {
    enter(element) {
      if (found.length >= limit) return false;
      context = element[ORIGIN]?.context ?? context;
      const subject = new TreeSubject(element, context);
      if (matcher.enter(subject)) found.push(element);
      if (matcher.exhausted) {
        matcher.leave();
        return false;
      }
      for (let i = 0; path.selectsValues && i < subject.attributes.length; i++) {
        if (matcher.selectsAttribute(subject, i)) found.push(subject.attributes.getValue(i) ?? "");
      }
      return true;
    },
    leave: () => matcher.leave(),
    leaf(node) {
      if (typeof node === "string" && matcher.selectsText()) found.push(node);
    },
  });
  return found.slice(0, limit);
}
