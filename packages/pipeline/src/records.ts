import { ARRAY, STRINGS, XmlError } from "@xmlpipe/core";
import { parse, type ParseOptions, type XmlSource } from "@xmlpipe/parser";
import type { Stage } from "@xmlpipe/receiver";
import {
  collectElements,
  collectRoots,
  type ContextOptions,
  EDIT_OPTIONS,
  type EditOptions,
} from "@xmlpipe/select";
import type { XmlElement } from "@xmlpipe/tree";
import { parseElementPath } from "@xmlpipe/xpath";
import { produce, splitOptions } from "./produce";
import { watchedChain } from "./watched-chain";

/** How to parse, how to read the path, and where edits of a record may change white space. */
export interface RecordOptions extends ParseOptions, EditOptions, ContextOptions {
  /** Stages that the events pass through before records are built of them. */
  readonly stages?: readonly Stage[];
}

export const RECORD_OPTIONS = { ...EDIT_OPTIONS, stages: ARRAY };

/**
 * Each element that a path selects, in document order, nested ones too. It reads on only as fast as the records are
 * taken, and leaving the loop releases the source. If the input has an error, the records before it still come first.
 *
 * @example
 * ```ts
 * import { records } from "xmlpipe";
 * import { openFile } from "xmlpipe/node";
 *
 * for await (const order of records(openFile("orders.xml"), "order[line/@sku='A-7']")) {
 *   console.log(order.pick({ id: "@id", buyer: "buyer" }));
 * }
 * ```
 *
 * ```text
 * { id: '1', buyer: 'Tea & Co' }
 * { id: '2', buyer: 'North, South Ltd' }
 * ```
 */
export function records(
  source: XmlSource,
  path: string,
  options: RecordOptions = {},
): AsyncIterable<XmlElement> {
  return produce<XmlElement>(source, (emit) => {
    const [{ stages, ...editOptions }, parsing] = splitOptions(options, {
      ...RECORD_OPTIONS,
      context: STRINGS,
    });
    const receiver = collectElements(parseElementPath(path, "records"), editOptions, emit);
    return {
      receiver: watchedChain(stages ?? [], receiver, false),
      options: parsing,
      flush(failed) {
        if (failed) receiver.flush();
      },
    };
  });
}

/**
 * Parses a document that is in memory, and returns its root element. So for `<shop><book/></shop>`, search with
 * `find("book")`. To get the comments around the root too, or to save the document, use `XmlDocument`.
 *
 * @example
 * ```ts
 * import { parseDocument } from "xmlpipe";
 *
 * const order = parseDocument('<order><line sku="a"/><line sku="b"/></order>');
 * console.log(order.name, order.findAll("line/@sku"));
 * ```
 *
 * ```text
 * order [ 'a', 'b' ]
 * ```
 */
export function parseDocument(input: string | Uint8Array, options: RecordOptions = {}): XmlElement {
  const [{ stages, ...editOptions }, parsing] = splitOptions(options, RECORD_OPTIONS);
  needDocument(parsing);
  const roots: XmlElement[] = [];
  parse(
    input,
    watchedChain(
      stages ?? [],
      collectRoots(editOptions, (root) => roots.push(root)),
      false,
    ),
    parsing,
  );
  return onlyRoot(roots, "parseDocument", parsing);
}

/** Refuses the option `fragment`, for a function that needs one whole document. */
export function needDocument({ fragment }: ParseOptions): void {
  if (fragment !== true) return;
  throw new XmlError("bad-option", 'a fragment has no root element; read it with records(input, "/*")');
}

/** Returns the only root, or throws. `user` is the name of the calling function, for the message. */
export function onlyRoot<T>(roots: readonly T[], user: string, { systemId }: ParseOptions): T {
  if (roots.length === 1) return roots[0];
  const reason = `${user} needs one root element, and got ${roots.length}; read them with records(input, "/*")`;
  throw new XmlError(roots.length === 0 ? "no-root" : "multiple-roots", reason, { systemId });
}
