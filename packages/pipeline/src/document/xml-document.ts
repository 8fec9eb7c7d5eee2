import { type Bytes, joinBytes, XmlError } from "@xmlpipe/core";
import type { LayoutOptions } from "@xmlpipe/filters";
import { parse, type ParseOptions } from "@xmlpipe/parser";
import { EDIT_OPTIONS, type EditOptions } from "@xmlpipe/select";
import { gatherText, type OutputOptions } from "@xmlpipe/serializer";
import type { Outside, Selected, XmlElement, XmlNode } from "@xmlpipe/tree";
import type { PathVariables } from "@xmlpipe/xpath";
import { splitOptions } from "../produce";
import { needDocument, onlyRoot } from "../records";
import { DocumentBuilder } from "./document-builder";
import { partsOf, save } from "./save";

/** How to parse a document, how to read the paths that it is asked, and where its edits may change white space. */
export interface DocumentOptions extends ParseOptions, EditOptions {}

/**
 * A whole document in memory, to query and to edit. Saving it keeps every byte that you did not change.
 *
 * You can save it any number of times. Saving copies the unchanged parts straight from the input, so after a few
 * edits it is much faster than parsing. New markup is spelt like the file's own:
 *
 * - A new element copies the nearest element with the same name: its quotes, the space around `=`, a line for each
 *   attribute, and `/>`, ` />` or `></a>`. Whatever that element does not show comes from the nearest other element,
 *   but `></a>` is used only if the file has no `/>`.
 * - A new attribute gets its own line if the attribute before it has one. If there is only one before it, the second
 *   attribute of the nearest element with the same name decides.
 * - If a tag of several lines gets another indentation, all its lines move.
 * - An element from another `XmlDocument` keeps its spelling, but a reference to one of that document's entities is
 *   expanded. A record, an element from `parseDocument` and an element from a repaired document are spelt like new
 *   elements.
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
  readonly #layout: LayoutOptions;
  readonly #tree: DocumentBuilder;

  private constructor(input: string | Uint8Array, options: DocumentOptions) {
    const [editOptions, parsing] = splitOptions(options, EDIT_OPTIONS);
    needDocument(parsing);
    this.#layout = editOptions;
    this.#tree = new DocumentBuilder(editOptions);
    parse(input, this.#tree, parsing);
    onlyRoot(this.#tree.top.elements, "XmlDocument", parsing);
  }

  /** Reads a document. From bytes, it keeps its encoding and byte order mark too. */
  static parse(input: string | Uint8Array, options: DocumentOptions = {}): XmlDocument {
    return new XmlDocument(input, options);
  }

  /** The root element. */
  get root(): XmlElement {
    const root = this.#tree.top.find("*");
    if (root === undefined) throw new XmlError("no-root", "the document's root has been removed");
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
    return gatherText((destination) => save(this.#tree, this.#layout, destination, options));
  }

  /** The same as bytes, in the input's encoding unless it is written anew or `encoding` names another. */
  toBytes(options: OutputOptions = {}): Bytes {
    const chunks: Uint8Array[] = [];
    save(this.#tree, this.#layout, { bytes: (chunk) => chunks.push(chunk) }, options);
    return joinBytes(chunks);
  }

  private outside(): Outside {
    return partsOf(this.#tree, false);
  }
}

/** What a document has outside its root. This is a function and not a method, so that it stays out of the public API. */
export const outsideOf = (document: XmlDocument): Outside => document["outside"]();
