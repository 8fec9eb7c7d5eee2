import { notAName, parseName, PendingTag, unboundPrefix } from "@xmlpipe/buffers";
import {
  asText,
  checkOptions,
  checkValue,
  declarationErrorMessage,
  declaredPrefix,
  NamespaceScope,
  RECEIVER,
  RECORD,
  STRING,
  warnOfUnknownOptions,
  XmlError,
} from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import {
  INTERNAL,
  type NamePool,
  type Receiver,
  ReceiverOptions,
  SOURCE_OPTIONS,
  type SourceOptions,
  startRun,
} from "@xmlpipe/receiver";
import { type Context, runOf } from "../context";
import type { XmlNode } from "../xml-element";
import { NodeSender } from "./send";

/** What is written as text. */
type Text = string | number | boolean;
type AttributeValues = Readonly<Record<string, Text | null | undefined>>;

/**
 * Makes events from plain strings. It opens the receiver at once, sends `startContent` when a tag is complete, and
 * declares the namespaces that it needs. Numbers and booleans become text. Each method returns the writer.
 *
 * A name is `name`, `p:name` with a declared prefix, or `{uri}name` or `{uri}p:name`. As in XML text, a plain element
 * name is in the default namespace.
 */
export class XmlWriter {
  private readonly out: Receiver;
  private readonly names: NamePool;
  private readonly scope = new NamespaceScope();
  private readonly tag: PendingTag;
  /** The names in the tag in progress, the element's first. They get their codes once its declarations are known. */
  private pendingNames: string[] | null = null;
  /** The namespaces in scope at the top and in each open element, for nodes that are put there. */
  private readonly contexts: (Context | null)[] = [null];
  /** The error message for further calls, once the writer is closed or has failed; else null. */
  private unusableReason: string | null = null;

  constructor(receiver: Receiver, options: SourceOptions = {}) {
    checkValue(receiver, RECEIVER, "the receiver");
    checkOptions(options, SOURCE_OPTIONS);
    const pipe = startRun(options);
    warnOfUnknownOptions(pipe, options, SOURCE_OPTIONS, "source");
    this.names = pipe.getNamePool();
    this.out = repairNamespaces()(receiver);
    this.tag = new PendingTag(this.out, this.names);
    this.out.setPipelineConfiguration(pipe);
    this.out.setSystemId(options.systemId ?? null);
    pipe[INTERNAL].finishTag = () => this.unusableReason === null && this.content();
    this.out.open();
    this.out.startDocument(0);
  }

  /** Starts an element. Attributes that are null or undefined are left out. */
  startElement(name: string, attributes: AttributeValues = {}): this {
    this.content();
    if (parseName(name) === null) throw new XmlError("bad-name", notAName(name));
    checkValue(attributes, RECORD, `the attributes argument of <${name}>`);
    // All values are checked first, so that an error leaves no half-written tag.
    const values = Object.entries(attributes).flatMap(([key, value]) =>
      value === null || value === undefined ? [] : [[key, asText(value, `the value of ${key}`)]],
    );
    this.tag.start(-1, -1, 0, 0);
    this.pendingNames = [name];
    for (const [key, value] of values) this.attribute(key, value);
    return this;
  }

  /** Adds an attribute to the element just started. `xmlns` and `xmlns:p` declare namespaces. */
  attribute(name: string, value: Text): this {
    checkValue(name, STRING, "a name");
    const text = asText(value, `the value of ${name}`);
    const prefix = declaredPrefix(name);
    if (prefix !== null) return this.namespace(prefix, text);
    this.openTag("attribute").push(name);
    this.tag.attributes.addAttribute(-1, -1, text, 0, 0);
    return this;
  }

  /** Declares a namespace on the element just started. The empty prefix is the default namespace. */
  namespace(prefix: string, uri: string): this {
    checkValue(prefix, STRING, "a prefix");
    checkValue(uri, STRING, "a namespace URI");
    const message = declarationErrorMessage(prefix, uri);
    if (message !== null) throw new XmlError("bad-namespace", message);
    this.openTag("namespace");
    this.tag.namespaces.set(prefix, uri);
    return this;
  }

  /** Adds text. */
  text(text: Text): this {
    const out = this.content();
    if (text !== "") out.characters(asText(text, "the text"), 0, 0);
    return this;
  }

  /** Adds text as a CDATA section. */
  cdata(text: Text): this {
    this.content().characters(asText(text, "the text"), 0, ReceiverOptions.USE_CDATA);
    return this;
  }

  /** Adds a comment. */
  comment(text: Text): this {
    this.content().comment(asText(text, "the comment"), 0, 0);
    return this;
  }

  /** Adds a processing instruction. */
  processingInstruction(target: string, data: Text = ""): this {
    checkValue(target, STRING, "the instruction's target");
    this.content().processingInstruction(target, asText(data, "the instruction's data"), 0, 0);
    return this;
  }

  /** Ends the innermost element. */
  endElement(): this {
    const out = this.content();
    if (this.contexts.length === 1) {
      throw new XmlError("event-order", "endElement is out of order: no element is open");
    }
    this.contexts.pop();
    this.scope.leave();
    out.endElement();
    return this;
  }

  /** Adds a whole element that holds only text. */
  element(name: string, text: Text = "", attributes: AttributeValues = {}): this {
    const content = asText(text, "an element's text");
    return this.startElement(name, attributes).text(content).endElement();
  }

  /** Adds a node with all that is in it. An element that you made takes the namespace of the place. */
  node(node: XmlNode): this {
    const out = this.content();
    this.unusableReason = "this writer has failed in a node; make a new one";
    const context = this.contexts[this.contexts.length - 1];
    const sender = new NodeSender(out, context, context);
    sender.declareAllHere();
    sender.send([node]);
    this.unusableReason = null;
    return this;
  }

  /** Sends a start tag that is in progress, and flushes any serializer behind this writer. */
  flush(): this {
    this.content();
    for (const output of this.out.getPipelineConfiguration()[INTERNAL].outputs) output.flush();
    return this;
  }

  /** Ends the document and closes the receiver. Every element must have been ended. */
  close(): void {
    const out = this.content();
    if (this.contexts.length > 1) {
      throw new XmlError("event-order", "close is out of order: an element is still open");
    }
    this.unusableReason = "this writer is closed";
    out.endDocument();
    out.close();
  }

  private openTag(method: string): string[] {
    if (this.pendingNames !== null) return this.pendingNames;
    throw new XmlError(
      "event-order",
      `${method} is out of order: it must follow startElement, before any content`,
    );
  }

  /** Sends any start tag that is in progress, and returns the receiver. */
  private content(): Receiver {
    const { out, scope, tag, pendingNames } = this;
    if (this.unusableReason !== null) throw new XmlError("event-order", this.unusableReason);
    if (pendingNames === null) return out;
    this.pendingNames = null;
    // This stays set if sending the tag throws, so that the broken output cannot be closed as a whole document.
    this.unusableReason = "this writer has failed in a start tag; make a new one";
    scope.enter();
    const bound = new Map(tag.namespaces);
    for (const [prefix, uri] of bound) scope.bind(prefix, uri);
    tag.nameCode = this.nameCode(pendingNames[0], true, bound);
    for (let i = 1; i < pendingNames.length; i++) {
      tag.attributes.renameAttribute(i - 1, this.nameCode(pendingNames[i], false, bound));
    }
    tag.sendTo(out);
    const outer = this.contexts[this.contexts.length - 1];
    this.contexts.push(bound.size === 0 ? outer : { declarations: bound, outer, run: runOf(null) });
    this.unusableReason = null;
    return out;
  }

  /** The code for a name. If the name needs a new binding, as `{uri}p:name` may, the binding is added to `bound`. */
  private nameCode(text: string, isElement: boolean, bound: Map<string, string>): number {
    const name = parseName(text);
    if (name === null) throw new XmlError("bad-name", notAName(text));
    const { prefix, localName } = name;
    const usesScope = isElement || prefix !== "";
    const uri = name.uri ?? (usesScope ? this.scope.resolve(prefix) : "");
    if (uri === "" && prefix !== "") throw new XmlError("unbound-prefix", unboundPrefix(text));
    if (usesScope && this.scope.resolve(prefix) !== uri) {
      this.scope.bind(prefix, uri);
      bound.set(prefix, uri);
    }
    return this.names.allocate(prefix, uri, localName);
  }
}
