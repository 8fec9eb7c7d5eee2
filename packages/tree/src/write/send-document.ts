import { checkOptions, indexOfForbidden, resolveIn, XmlError } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import { Configuration, type Receiver, ReceiverOptions, type SourceOptions } from "@xmlpipe/receiver";
import {
  canonicalXmlAttributes,
  gatherText,
  nonUtf8Encoding,
  OUTPUT_OPTIONS,
  type OutputOptions,
  Serialization,
} from "@xmlpipe/serializer";
import { checkJoinedText } from "@xmlpipe/xpath";
import { type Context, runOf } from "../context";
import { textNamesIn } from "../edit/space-policy";
import { contextAround } from "../names";
import { attributesOf, ORIGIN, PARENT, walk } from "../nodes";
import { indexInParent, linkedAncestors } from "../parents";
import { standIn, type XmlElement, type XmlNode } from "../xml-element";
import { NodeSender } from "./send";

/**
 * Whether the nodes have a control character from an XML 1.1 document, which only XML 1.1 can write. Elements from a
 * 1.0 document never cause a switch to 1.1.
 */
function needsXml11(nodes: readonly XmlNode[], { invalidCharacters }: OutputOptions): boolean {
  if ((invalidCharacters ?? "error") !== "error") return false;
  let depthInXml11 = 0;
  let isNeeded = false;
  const check = (text: string): boolean => (isNeeded ||= depthInXml11 > 0 && indexOfForbidden(text) >= 0);
  walk(nodes, {
    enter(element) {
      const run = element[ORIGIN]?.context?.run;
      if (depthInXml11 === 0 && run?.xml11 !== true) return !isNeeded && run?.xml11 === undefined;
      depthInXml11++;
      for (const [, value] of attributesOf(element)) check(value);
      return !isNeeded;
    },
    leave() {
      if (depthInXml11 > 0) depthInXml11--;
    },
    leaf: (node) => typeof node === "string" && check(node),
  });
  return isNeeded;
}

/** An element with the `xml:` attributes that it inherits from its ancestors in a canonical form. */
function withInheritedAttributes(element: XmlElement, { method }: OutputOptions): XmlElement {
  if (method !== "c14n" && method !== "c14n11") return element;
  const { name, children, uri, line, column } = element;
  const own = attributesOf(element);
  const attributes = Object.fromEntries([
    ...own.filter(([attribute]) => !attribute.startsWith("xml:")),
    ...canonicalXmlAttributes(method, linkedAncestors(element).reverse().map(attributesOf), own),
  ]);
  return Object.assign(standIn(name, children, element[ORIGIN], uri), { attributes, line, column });
}

/**
 * The options for writing an element without its document. With `indent`, the elements that hold text in that document
 * are added to `mixedContent`, so that they are not indented.
 */
export function outputOptionsFor(element: XmlElement, options: OutputOptions): OutputOptions {
  checkOptions(options, OUTPUT_OPTIONS);
  if ((options.indent ?? false) === false) return options;
  return { ...options, mixedContent: [...(options.mixedContent ?? []), ...textNamesIn(element)] };
}

type RunOptions = Pick<SourceOptions, "configuration" | "onWarning">;

/** Starts a run that writes a tree. Without `onWarning`, warnings go to the run that read the tree, which `context` is from. */
export function openRun(head: Receiver, context?: Context | null, options: RunOptions = {}): void {
  const { configuration = new Configuration(), onWarning } = options;
  const pipe = configuration.makePipelineConfiguration();
  pipe.setWarningHandler(onWarning ?? ((warning) => runOf(context).pipe.warn(warning)));
  head.setPipelineConfiguration(pipe);
  head.setSystemId(null);
  head.open();
}

/** What a document has outside its root element. */
export interface Outside {
  /** The properties of `startDocument`. */
  readonly properties: number;
  sendProlog(receiver: Receiver): void;
  sendEpilog(receiver: Receiver): void;
}

/** An element whose end tag is still to be sent, and the index of its child that is open. */
interface OpenAncestor {
  readonly element: XmlElement;
  readonly index: number;
}

/** Sends an element as the root of a document. It pauses at the end of one element, so that more children can be added there. */
export class DocumentSender {
  private readonly nodes: NodeSender;
  private readonly ancestors: OpenAncestor[] = [];

  /** `head` must repair namespaces, as a serializer does. `options` are those of such a serializer. */
  constructor(
    private readonly root: XmlElement,
    private readonly head: Receiver,
    private readonly options: OutputOptions = {},
    /** The element that gets the children. It is the root, or one that a path has found in it. */
    private readonly target = root,
    private readonly outside?: Outside,
  ) {
    this.nodes = new NodeSender(head, null, contextAround(root));
    for (let child = target; child !== root; child = child[PARENT] as XmlElement) {
      this.ancestors.push({ element: child[PARENT] as XmlElement, index: indexInParent(child) });
    }
  }

  /** Sends all up to the target's end tag. The document is XML 1.0, unless it was read as 1.1, or the root or `more` need that. */
  start(more: readonly XmlNode[] = [], runOptions?: RunOptions): void {
    this.startAs(needsXml11([this.root], this.options) || needsXml11(more, this.options), runOptions);
  }

  /** The same, for a caller that chooses the version. */
  startAs(isXml11: boolean, runOptions?: RunOptions): void {
    const { head, nodes, outside, root } = this;
    openRun(head, root[ORIGIN]?.context, runOptions);
    head.startDocument((isXml11 ? ReceiverOptions.XML_1_1 : 0) | (outside?.properties ?? 0));
    outside?.sendProlog(head);
    nodes.declareAllHere();
    nodes.enter(withInheritedAttributes(root, this.options), 0);
    for (const { element, index } of [...this.ancestors].reverse()) {
      nodes.sendChildren(element, 0, index);
      nodes.enter(element.children[index] as XmlElement, index);
    }
    nodes.sendChildren(this.target);
    nodes.declareAllHere();
  }

  /** Sends one more child. */
  add(child: XmlNode): void {
    this.nodes.send([child]);
  }

  end(): void {
    const { head, nodes } = this;
    nodes.leave(this.target);
    for (const { element, index } of this.ancestors) {
      nodes.sendChildren(element, index + 1);
      nodes.leave(element);
    }
    this.outside?.sendEpilog(head);
    head.endDocument();
    head.close();
  }
}

/** Sends an element as a whole document to any receiver. */
export function sendElement(element: XmlElement, receiver: Receiver, configuration?: Configuration): void {
  const sender = new DocumentSender(element, repairNamespaces()(receiver));
  sender.start([], { configuration });
  sender.end();
}

/** Returns what `send` writes to a serializer. `callerName` goes in the error message. */
export function writeText(
  callerName: string,
  options: OutputOptions,
  send: (head: Receiver) => void,
): string {
  if (nonUtf8Encoding(options) !== null) {
    throw new XmlError(
      "bad-option",
      `${callerName} returns a string, which has no encoding; use serialize for bytes`,
    );
  }
  return gatherText((destination) => send(new Serialization(destination, options).head));
}

/** An element as XML. */
export function toXml(element: XmlElement, given: OutputOptions): string {
  const options = outputOptionsFor(element, given);
  const writeAs = (isXml11: boolean): string =>
    writeText("toXml", options, (head) => {
      const sender = new DocumentSender(element, head, options);
      sender.startAs(isXml11);
      sender.end();
    });
  let text;
  try {
    text = writeAs(false);
  } catch (error) {
    // XML 1.1 is so rare that starting again costs less than searching every tree first.
    if (!(error instanceof XmlError) || !needsXml11([element], options)) throw error;
    text = writeAs(true);
  }
  const { name, line, column } = element;
  return checkJoinedText(text, name, () => ({ line, column }));
}

/** An element's content as XML, without the declarations that are in scope inside it. */
export function innerXml({ children, [ORIGIN]: origin }: XmlElement, context: Context | null): string {
  // A wrapper replaces the element's own tag, so that an error in that tag, which is not written, cannot matter.
  const wrapper = standIn(
    "_",
    children,
    { context, prefix: "", plain: false, details: origin?.details ?? null, texts: origin?.texts },
    resolveIn(context, ""),
  );
  const xml = toXml(wrapper, {});
  // A declaration in the wrapper's tag may have > in its value.
  const startTag = /<_(?:[^">]|"[^"]*")*>/.exec(xml) as RegExpExecArray;
  return xml.slice(startTag.index + startTag[0].length, -"</_>".length);
}
