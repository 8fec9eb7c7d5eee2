import {
  type Bytes,
  checkOptions,
  checkValue,
  FUNCTION,
  shorten,
  STRING,
  withMethod,
  wrongValue,
  XmlError,
} from "@xmlpipe/core";
import { type OutputOptions, Serialization } from "@xmlpipe/serializer";
import { DocumentSender, outputOptionsFor, XmlElement, type XmlNode } from "@xmlpipe/tree";
import { outsideOf, XmlDocument } from "./document/xml-document";

/** How to write, and where the children go. */
export interface SerializeOptions extends OutputOptions {
  /** A path from the root that selects one element. The children go at its end. Default: the root itself. */
  readonly into?: string;
  /** Takes each warning, and may throw it. Default: the handler that the root was parsed with, or else `console.warn`. */
  readonly onWarning?: (warning: XmlError) => void;
}

/** The one element that `into` selects in the root. In a document, the path may also start above the root, as its `find` does. */
function targetOf(root: XmlElement, into: string, document: XmlDocument | null): XmlElement {
  let matches: unknown[] = root.findAll(into);
  if (matches.length === 0 && document !== null) matches = document.findAll(into);
  const [target] = matches;
  if (matches.length === 1 && target instanceof XmlElement) {
    let above: XmlElement | null = target;
    while (above !== null && above !== root) above = above.parent;
    if (above === root) return target;
  }
  const found = matches.length === 1 ? "something else" : `${matches.length} nodes`;
  const reason = `into must select one element in <${shorten(root.name)}>, but ${shorten(into)} selects ${found}`;
  const isDeeper = matches.length === 0 && /^[\w:.-]+$/.test(into) && root.find(`.//${into}`) !== undefined;
  throw new XmlError("bad-path", isDeeper ? `${reason}; to find it at any depth, write //${into}` : reason);
}

const IDLE = Symbol("idle");

/** The items of an async iterable, with `IDLE` in between wherever the next is not ready within a turn of the event loop. */
async function* withPauses<T>(items: AsyncIterable<T>): AsyncIterable<T | typeof IDLE> {
  const iterator = items[Symbol.asyncIterator]();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let onIdle = (): void => undefined;
  let state: "waiting" | "taken" | "over" = "taken";
  try {
    for (;;) {
      // One timer serves all the items of a turn.
      timer ??= setTimeout(() => {
        timer = undefined;
        onIdle();
      });
      state = "over";
      const next = iterator.next();
      let step = await new Promise<IteratorResult<T> | null>((resolve, reject) => {
        onIdle = () => resolve(null);
        Promise.resolve(next).then(resolve, reject);
      });
      if (step === null) {
        state = "waiting";
        yield IDLE;
        state = "over";
        step = await next;
      }
      if (step.done === true) return;
      state = "taken";
      yield step.value;
    }
  } finally {
    clearTimeout(timer);
    // Do not await `return` here: a generator returns only after its pending step, which may never end.
    if (state === "waiting") iterator.return?.().catch(() => undefined);
    if (state === "taken") await iterator.return?.();
  }
}

/**
 * A document as bytes: `root` with its own children, followed by `children`, which may be any number, for example from
 * a database cursor. Children are read only as fast as the chunks are consumed. Whenever the next child is not ready,
 * the output so far is yielded. With `into`, the children go into an inner element. A document is written anew, with
 * its XML declaration, its DOCTYPE, and the comments and instructions around its root.
 *
 * The output is UTF-8 unless you set `encoding`, even if `root` is a document in another encoding.
 *
 * @example
 * ```ts
 * import { pipeline } from "node:stream/promises";
 * import { serialize, xml } from "xmlpipe";
 *
 * function* rows() {
 *   for (let id = 1; id <= 2; id++) yield xml`<row id="${id}"/>`;
 * }
 * await pipeline(serialize(xml`<table/>`, rows()), process.stdout);
 * ```
 *
 * ```text
 * <table><row id="1"/><row id="2"/></table>
 * ```
 */
export async function* serialize(
  root: XmlElement | XmlDocument,
  children: Iterable<XmlNode> | AsyncIterable<XmlNode>,
  options: SerializeOptions = {},
): AsyncIterable<Bytes> {
  checkValue(root, withMethod("toXml", "an XmlElement or an XmlDocument"), "the root");
  checkOptions(options, { into: STRING, onWarning: FUNCTION });
  const items: object = Object(children) as object;
  if (typeof children === "string" || !(Symbol.asyncIterator in items || Symbol.iterator in items)) {
    throw wrongValue(children, "the second argument of serialize", "an iterable of nodes");
  }
  const { into, onWarning, ...output } = options;
  const document = root instanceof XmlDocument ? root : null;
  const element = root instanceof XmlDocument ? root.root : root;
  const target = typeof into === "string" ? targetOf(element, into, document) : element;
  const chunks: Bytes[] = [];
  const serializer = new Serialization(
    { bytes: (chunk) => chunks.push(chunk) },
    outputOptionsFor(element, output),
  );
  const sender = new DocumentSender(
    element,
    serializer.head,
    output,
    target,
    document === null ? undefined : outsideOf(document),
  );
  sender.start(Array.isArray(children) ? (children as XmlNode[]) : [], { onWarning });
  if (Symbol.asyncIterator in children) {
    for await (const child of withPauses(children)) {
      if (child === IDLE) serializer.flush();
      else sender.add(child);
      if (chunks.length > 0) yield* chunks.splice(0);
    }
  } else {
    for (const child of children) {
      sender.add(child);
      if (chunks.length > 0) yield* chunks.splice(0);
    }
  }
  sender.end();
  yield* chunks;
}
