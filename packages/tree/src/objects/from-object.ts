import { checkValue, heapFullMessage, HeapWatch, setOwn, shorten, STRING, XmlError } from "@xmlpipe/core";
import { addCdata } from "../build/cdata";
import { checkNesting, PARENT } from "../nodes";
import { XmlElement } from "../xml-element";
import { type ContentSink, readContent } from "./object-content";

/** An element that is still to be filled with its value. */
interface Task {
  readonly element: XmlElement;
  readonly value: unknown;
  readonly outer: Task | null;
  readonly depth: number;
}

function isWithin(value: unknown, task: Task | null): boolean {
  while (task !== null && task.value !== value) task = task.outer;
  return task !== null;
}

class TreeSink implements ContentSink {
  private readonly heap = new HeapWatch();
  private length = 0;
  private readonly tasks: Task[] = [];
  private task: Task;

  constructor(
    private readonly root: XmlElement,
    value: unknown,
  ) {
    this.task = { element: root, value, outer: null, depth: 1 };
  }

  fill(): void {
    for (let task: Task | undefined = this.task; task !== undefined; task = this.tasks.pop()) {
      const { depth, element, outer, value } = (this.task = task);
      checkNesting(depth, () => isWithin(value, outer));
      readContent(value, element.name, this);
    }
  }

  attribute(key: string, value: string): void {
    setOwn(this.task.element.attributes, key.slice(1), value);
  }

  text(text: string): void {
    this.task.element.children.push(text);
  }

  cdata(text: string): void {
    addCdata(this.task.element, text);
  }

  element(element: XmlElement): void {
    this.add(element.clone());
  }

  child(name: string, value: unknown): void {
    const { task, tasks } = this;
    this.length += "<a/>".length;
    // Two arrays grow with each child: `children` and `tasks`.
    if (this.heap.isFull(this.length, 24 * tasks.length)) {
      throw new XmlError(
        "limit-exceeded",
        heapFullMessage(`the element <${shorten(this.root.name)}> for this value`),
      );
    }
    const element = new XmlElement(name);
    this.add(element);
    tasks.push({ element, value, outer: task, depth: task.depth + 1 });
  }

  private add(child: XmlElement): void {
    this.task.element.children.push(child);
    child[PARENT] = this.task.element;
  }
}

/** The element for a value in the compact form. */
export function fromObject(name: string, value: unknown): XmlElement {
  checkValue(name, STRING, "the element's name");
  const root = new XmlElement(name);
  new TreeSink(root, value).fill();
  return root;
}
