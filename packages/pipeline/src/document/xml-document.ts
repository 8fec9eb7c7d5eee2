// A document keeps its input. Saving reads that again behind the recorder of `preserve`, and sends the tree's events in the
// place of the parser's. So the one mechanism that keeps bytes finds what has not changed, by location id and content.
import { EventQueue } from "@xmlpipe/buffers";
import { type Bytes, checkOptions, heapFullMessage, HeapWatch, joinBytes, XmlError } from "@xmlpipe/core";
import { type LayoutOptions, ReferenceGuard } from "@xmlpipe/filters";
import { parse, type ParseOptions } from "@xmlpipe/parser";
import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  type Receiver,
} from "@xmlpipe/receiver";
import { DocumentTree, EDIT_OPTIONS, type EditOptions } from "@xmlpipe/select";
import { type Destination, gatherText, OUTPUT_OPTIONS, type OutputOptions } from "@xmlpipe/serializer";
import type { Outside, Selected, XmlElement, XmlNode } from "@xmlpipe/tree";
import type { PathVariables } from "@xmlpipe/xpath";
import { splitOptions } from "../produce";
import { needDocument, onlyRoot } from "../records";
import { writingThrough } from "../transform";

/** How to parse a document, how to read the paths that it is asked, and where its edits may change white space. */
export interface DocumentOptions extends ParseOptions, EditOptions {}

/** Ignores the input's events. When the input ends, it calls `send`, which sends the tree in their place. */
class Replacer extends BaseReceiver {
  private readonly doctype = new EventQueue();
  private properties = 0;
  private readonly heap = new HeapWatch();
  private length = 0;
  /** Whether the DOCTYPE can declare an entity whose text was not read. */
  private mayLackEntities = false;
  /** Whether the tree is being sent. Warnings before that are about the input, and were given by the first parse. */
  isSending = false;

  constructor(
    private readonly next: Receiver,
    private readonly send: (to: Receiver, doctype: EventQueue) => void,
  ) {
    super();
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    this.next.setPipelineConfiguration(pipe);
    // From the first event to the last.
    pipe.declareHeld(() => [0, 0]);
  }

  override setSystemId(systemId: string | null): void {
    this.next.setSystemId(systemId);
  }

  override startDocument(properties: number): void {
    this.properties = properties;
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.doctype.documentType(doctype, locationId);
    this.mayLackEntities =
      doctype.systemId !== null ||
      doctype.declarations.some(
        (item) =>
          item.kind.endsWith("-entity") && (item.kind !== "internal-entity" || item.name.startsWith("%")),
      );
  }

  // The recorder keeps a token for each event until the end.
  override startElement(): void {
    this.count(1);
  }

  override attribute(): void {
    this.count(1);
  }

  override characters(text: string): void {
    this.count(text.length);
  }

  override comment(text: string): void {
    this.count(text.length);
  }

  override processingInstruction(_target: string, data: string): void {
    this.count(data.length);
  }

  private count(length: number): void {
    if (!this.heap.isFull((this.length += length + "</>".length))) return;
    const fault = `${heapFullMessage("what it takes to save this document")}; or edit it as a stream, with transform`;
    throw new XmlError("limit-exceeded", fault);
  }

  override close(): void {
    const next = new ReferenceGuard(this.next, this.mayLackEntities);
    next.setPipelineConfiguration(this.next.getPipelineConfiguration());
    this.isSending = true;
    next.open();
    next.startDocument(this.properties);
    this.send(next, this.doctype);
    next.endDocument();
    next.close();
  }
}

/** A resolver that asks only once, so that saving sees the same entities as parsing did. */
function askingOnce(resolve: ParseOptions["resolveEntity"]): ParseOptions["resolveEntity"] {
  if (typeof resolve !== "function") return resolve;
  const answers = new Map<string, ReturnType<typeof resolve>>();
  return (request) => {
    const key = JSON.stringify(request);
    if (!answers.has(key)) answers.set(key, resolve(request));
    return answers.get(key) ?? null;
  };
}

/**
 * A whole document in memory, to query and to edit. Saving it keeps every byte that you did not change.
 *
 * @example
 * ```ts
 * import { XmlDocument } from "xmlpipe";
 *
 * const document = XmlDocument.parse("<!-- test --><server port='80' />");
 * document.root.attributes.port = "8080";
 * console.log(document.toXml());
 * ```
 *
 * ```text
 * <!-- test --><server port='8080' />
 * ```
 */
export class XmlDocument {
  readonly #input: string | Uint8Array;
  readonly #parsing: ParseOptions;
  readonly #layout: LayoutOptions;
  readonly #tree: DocumentTree;

  private constructor(input: string | Uint8Array, options: DocumentOptions) {
    const [editOptions, parsing] = splitOptions(options, EDIT_OPTIONS);
    needDocument(parsing);
    this.#parsing = { ...parsing, resolveEntity: askingOnce(parsing.resolveEntity) };
    this.#layout = editOptions;
    this.#tree = new DocumentTree(editOptions);
    parse(input, this.#tree, this.#parsing);
    onlyRoot(this.#tree.top.elements, "XmlDocument", parsing);
    // The caller may use its bytes again.
    this.#input = typeof input === "string" ? input : new Uint8Array(input);
  }

  /** Reads a document. From bytes, it keeps its encoding and byte order mark too. */
  static parse(input: string | Uint8Array, options: DocumentOptions = {}): XmlDocument {
    return new XmlDocument(input, options);
  }

  /** The root element. */
  get root(): XmlElement {
    const root = this.#tree.top.find("*");
    if (root === undefined) throw new XmlError("no-root", "the document's root has been taken out of it");
    return root;
  }

  /** The root, and the comments and instructions around it. You may change this array. */
  get children(): XmlNode[] {
    return this.#tree.top.children;
  }

  set children(children: XmlNode[]) {
    this.#tree.top.children = children;
  }

  /** As an element's `find`, but it starts above the root, as in XPath: `/project/version` or `project/version`. */
  find<P extends string>(path: P, variables?: PathVariables): Selected<P> | undefined {
    return this.#tree.top.find(path, variables);
  }

  /** All that a path selects from above the root, in document order. */
  findAll<P extends string>(path: P, variables?: PathVariables): Selected<P>[] {
    return this.#tree.top.findAll(path, variables);
  }

  /** The value of any XPath expression, from above the root. An attribute or a run of text is a string. */
  evaluate(expression: string, variables?: PathVariables): string | number | boolean | XmlNode[] {
    return this.#tree.top.evaluate(expression, variables);
  }

  /** The input as text, but for what was changed. With `indent` or `method`, it is written anew. */
  toXml(options: OutputOptions = {}): string {
    return gatherText((destination) => this.#save(destination, options));
  }

  /** The same as bytes, in the input's encoding unless it is written anew or `encoding` names another. */
  toBytes(options: OutputOptions = {}): Bytes {
    const chunks: Uint8Array[] = [];
    this.#save({ bytes: (chunk) => chunks.push(chunk) }, options);
    return joinBytes(chunks);
  }

  private outside(): Outside {
    return this.#tree.outside();
  }

  #save(destination: Destination, options: OutputOptions): void {
    checkOptions(options, OUTPUT_OPTIONS);
    const tree = this.#tree;
    const first = tree.getPipelineConfiguration();
    const isAnew =
      (options.indent ?? false) !== false || options.method !== undefined || options.newlines === true;
    const preserve = options.preserve ?? !isAnew;
    let replacer: Replacer | undefined;
    const parsing: ParseOptions = {
      ...this.#parsing,
      signal: undefined,
      configuration: first.getConfiguration(),
      limits: { ...this.#parsing.limits, maxRecordLength: Infinity },
      onWarning: (warning) => replacer?.isSending === true && first.warn(warning),
    };
    const layout = options.layout ?? this.#layout.layout ?? true;
    const mixedContent = [...(this.#layout.mixedContent ?? []), ...(options.mixedContent ?? [])];
    const output = { ...options, preserve, layout, mixedContent };
    const send = (to: Receiver, doctype: EventQueue): void => tree.sendAgain(to, doctype, preserve && layout);
    const stage = (next: Receiver): Receiver => (replacer = new Replacer(next, send));
    parse(this.#input, writingThrough([stage], destination, output, parsing)[1], parsing);
  }
}

/** What a document has outside its root. This is a function and not a method, so that it stays out of the public API. */
export const outsideOf = (document: XmlDocument): Outside => document["outside"]();
