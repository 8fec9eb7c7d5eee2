import { asText, checkValue, RECORD, STRING, wrongValue } from "@xmlpipe/errors";
import { setOwn } from "@xmlpipe/lexical";
import { checkNesting, type TreeElement } from "./nodes";

interface Task {
  readonly element: TreeElement;
  readonly value: unknown;
  readonly outer: Task | null;
  readonly depth: number;
}

function isWithin(value: unknown, task: Task | null): boolean {
  while (task !== null && task.value !== value) task = task.outer;
  return task !== null;
}

/** The element for a value in the compact form. What is null or undefined is left out. */
export function fromObject<Element extends TreeElement>(
  name: string,
  value: unknown,
  make: (name: string) => Element,
): Element {
  checkValue(name, STRING, "the element's name");
  const root = make(name);
  const tasks: Task[] = [{ element: root, value: value ?? "", outer: null, depth: 1 }];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { element, value, outer, depth } = task;
    const fields = typeof value === "object" ? value : { "#text": value };
    if (!RECORD.test(fields)) {
      throw wrongValue(value, `the value for <${element.name}>`, "text or a plain object");
    }
    checkNesting(depth, () => isWithin(value, outer));
    for (const [key, field] of Object.entries<unknown>(fields as Record<string, unknown>)) {
      if (field === null || field === undefined) continue;
      if (key.startsWith("@")) setOwn(element.attributes, key.slice(1), asText(field, `the value of ${key}`));
      else if (key !== "#text") {
        for (const item of (Array.isArray(field) ? field : [field]) as unknown[]) {
          const child = make(key);
          element.children.push(child);
          tasks.push({ element: child, value: item ?? "", outer: task, depth: depth + 1 });
        }
      } else if (field !== "") element.children.push(asText(field, `the text of <${element.name}>`));
    }
  }
  return root;
}
