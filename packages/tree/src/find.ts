import { Matcher, parsePath, type Path, type Subject } from "@xmlpipe/path";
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

type Found = TreeElement | string;

/** The elements and values that a path selects from an element, in document order. */
export function findAllIn(root: TreeElement, text: string): Found[] {
  const found: Found[] = [];
  search(root, text, (match) => {
    found.push(match);
    return false;
  });
  return found;
}

/** The first match. One that is written without a prefix wins, so that RSS's `link` is not `atom:link`. */
export function findIn(root: TreeElement, text: string): Found | undefined {
  let best: Found | undefined;
  let fewest = Infinity;
  search(root, text, (match, prefixes) => {
    if (prefixes < fewest) [best, fewest] = [match, prefixes];
    return fewest === 0;
  });
  return best;
}

/** Hands over each match, with how many prefixed elements a plain name led through, until `take` returns true. */
function search(root: TreeElement, text: string, take: (match: Found, prefixes: number) => boolean): void {
  const path = pathFor(text);
  let context = root[ORIGIN]?.context ?? null;
  const matcher = new Matcher(path, runOf(context).options, (prefix) => resolveIn(context, prefix));
  const prefixes = [0];
  let done = false;
  const found = (match: Found): boolean => (done ||= take(match, prefixes[prefixes.length - 1]));
  const leave = (): void => {
    matcher.leave();
    prefixes.pop();
  };
  walk([root], {
    enter(element) {
      if (done) return false;
      context = element[ORIGIN]?.context ?? context;
      const subject = new TreeSubject(element, context);
      const isLoose =
        element !== root && subject.name.prefix !== "" && path.plainNames.has(subject.name.localName);
      prefixes.push(prefixes[prefixes.length - 1] + Number(isLoose));
      if (matcher.enter(subject)) found(element);
      if (matcher.exhausted) {
        leave();
        return false;
      }
      for (let i = 0; path.selectsValues && i < subject.attributes.length; i++) {
        if (matcher.selectsAttribute(subject, i)) found(subject.attributes.getValue(i) ?? "");
      }
      return true;
    },
    leave,
    leaf(node) {
      if (typeof node === "string" && matcher.selectsText()) found(node);
    },
  });
}
