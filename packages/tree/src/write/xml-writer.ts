import { notAName, parseName, unboundPrefix } from "@xmlpipe/buffers";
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

/** A name as the user wrote it, split once. Its codes are valid while the namespace scope stays at `epoch`. */
interface KnownName {
  readonly uri: string | null;
  readonly prefix: string;
  readonly localName: string;
  epoch: number;
  elementCode: number;
  attributeCode: number;
}

/** The cache of names starts afresh beyond this size. */
const MAX_KNOWN_NAMES = 4096;
const NO_ATTRIBUTES: AttributeValues = {};

/** Like `asText`, but words the error message only if it is needed. */
const valueText = (value: unknown, name: string): string =>
  typeof value === "string" ? value : asText(value, `the value of ${name}`);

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
  /** The name of the tag in progress, or null. Its names get their codes once its declarations are known. */
  private tagName: string | null = null;
  /** That tag's attributes. The first `attributeCount` items of each list are in use. */
  private readonly attributeNames: string[] = [];
  private readonly attributeValues: string[] = [];
  private readonly attributeCodes: number[] = [];
  private attributeCount = 0;
  /** That tag's declarations; null if it has none. */
  private declared: Map<string, string> | null = null;
  private readonly knownNames = new Map<string, KnownName>();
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
    this.out.setPipelineConfiguration(pipe);
    this.out.setSystemId(options.systemId ?? null);
    pipe[INTERNAL].finishTag = () => this.unusableReason === null && this.content();
    this.out.open();
    this.out.startDocument(0);
  }

  /** Starts an element. Attributes that are null or undefined are left out. */
  startElement(name: string, attributes: AttributeValues = NO_ATTRIBUTES): this {
    this.content();
    this.known(name);
    this.attributeCount = 0;
    this.declared = null;
    // The tag counts as started only after all checks, so that an error leaves no half-written tag.
    if (attributes !== NO_ATTRIBUTES) {
      if (!RECORD.test(attributes)) checkValue(attributes, RECORD, `the attributes argument of <${name}>`);
      for (const key of Object.keys(attributes)) {
        const value = attributes[key];
        if (value !== null && value !== undefined) this.addAttribute(key, valueText(value, key));
      }
    }
    this.tagName = name;
    return this;
  }

  /** Adds an attribute to the element just started. `xmlns` and `xmlns:p` declare namespaces. */
  attribute(name: string, value: Text): this {
    checkValue(name, STRING, "a name");
    const text = valueText(value, name);
    this.requireTag(declaredPrefix(name) === null ? "attribute" : "namespace");
    this.addAttribute(name, text);
    return this;
  }

  /** Declares a namespace on the element just started. The empty prefix is the default namespace. */
  namespace(prefix: string, uri: string): this {
    checkValue(prefix, STRING, "a prefix");
    checkValue(uri, STRING, "a namespace URI");
    this.requireTag("namespace");
    this.declare(prefix, uri);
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
  element(name: string, text: Text = "", attributes: AttributeValues = NO_ATTRIBUTES): this {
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

  private requireTag(method: string): void {
    if (this.tagName !== null) return;
    throw new XmlError(
      "event-order",
      `${method} is out of order: it must follow startElement, before any content`,
    );
  }

  private addAttribute(name: string, value: string): void {
    const prefix = declaredPrefix(name);
    if (prefix !== null) return this.declare(prefix, value);
    this.attributeNames[this.attributeCount] = name;
    this.attributeValues[this.attributeCount++] = value;
  }

  private declare(prefix: string, uri: string): void {
    const message = declarationErrorMessage(prefix, uri);
    if (message !== null) throw new XmlError("bad-namespace", message);
    (this.declared ??= new Map()).set(prefix, uri);
  }

  /** Sends any start tag that is in progress, and returns the receiver. */
  private content(): Receiver {
    if (this.unusableReason !== null) throw new XmlError("event-order", this.unusableReason);
    if (this.tagName !== null) this.sendTag(this.tagName);
    return this.out;
  }

  private sendTag(name: string): void {
    const { attributeCodes, attributeCount, contexts, declared, names, out, scope } = this;
    this.tagName = null;
    // This stays set if sending the tag throws, so that the broken output cannot be closed as a whole document.
    this.unusableReason = "this writer has failed in a start tag; make a new one";
    scope.enter();
    const given = declared === null ? null : [...declared];
    if (given !== null) for (const [prefix, uri] of given) scope.bind(prefix, uri);
    const nameCode = this.nameCode(name, true);
    for (let i = 0; i < attributeCount; i++) attributeCodes[i] = this.nameCode(this.attributeNames[i], false);
    out.startElement(nameCode, -1, 0, 0);
    // What the names have added to `declared` is left to the repair of namespaces.
    if (given !== null) {
      for (const [prefix, uri] of given) out.namespace(names.allocateNamespaceCode(prefix, uri), 0);
    }
    for (let i = 0; i < attributeCount; i++) {
      out.attribute(attributeCodes[i], -1, this.attributeValues[i], 0, 0);
    }
    out.startContent();
    const outer = contexts[contexts.length - 1];
    contexts.push(this.declared === null ? outer : { declarations: this.declared, outer, run: runOf(null) });
    this.unusableReason = null;
  }

  /** Throws if the text is no name. */
  private known(text: string): KnownName {
    let name = this.knownNames.get(text);
    if (name !== undefined) return name;
    const parts = parseName(text);
    if (parts === null) throw new XmlError("bad-name", notAName(text));
    if (this.knownNames.size === MAX_KNOWN_NAMES) this.knownNames.clear();
    const { uri, prefix, localName } = parts;
    name = { uri, prefix, localName, epoch: -1, elementCode: -1, attributeCode: -1 };
    this.knownNames.set(text, name);
    return name;
  }

  private nameCode(text: string, isElement: boolean): number {
    const name = this.known(text);
    const cached = isElement ? name.elementCode : name.attributeCode;
    if (cached >= 0 && name.epoch === this.scope.epoch) return cached;
    const code = this.allocate(text, name, isElement);
    if (name.epoch !== this.scope.epoch) name.elementCode = name.attributeCode = -1;
    name.epoch = this.scope.epoch;
    return isElement ? (name.elementCode = code) : (name.attributeCode = code);
  }

  /** The code for a name. If the name needs a new binding, as `{uri}p:name` may, the binding is added to `declared`. */
  private allocate(text: string, name: KnownName, isElement: boolean): number {
    const { prefix, localName } = name;
    const usesScope = isElement || prefix !== "";
    const uri = name.uri ?? (usesScope ? this.scope.resolve(prefix) : "");
    if (uri === "" && prefix !== "") throw new XmlError("unbound-prefix", unboundPrefix(text));
    if (usesScope && this.scope.resolve(prefix) !== uri) {
      this.scope.bind(prefix, uri);
      (this.declared ??= new Map()).set(prefix, uri);
    }
    return this.names.allocate(prefix, uri, localName);
  }
}
