import { checkOptions, checkValue, withMethod, XmlError } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import { createPushParser } from "../recovery/create-push-parser";
import { PARSE_OPTIONS, type ParseOptions } from "../run/options";
import { Run } from "../run/run";
import { type Saxes, suppliedText } from "./driver";
import { SharedParser } from "./shared-parser";
import { SaxesTokenizer } from "./tokenizer";

/** A `SaxesParser`. Its own type stays out of ours, because it does not compile under `strict`. */
interface SaxesParserLike {
  write(chunk: string | null): unknown;
  close(): unknown;
}

const connected = new WeakSet();

/**
 * Sends the events of a new `SaxesParser` of yours, with `xmlns` on or off, to a receiver, for one document. Feed it
 * with its own `write` and `close`, which from now on take bytes cut anywhere and throw XmlErrors. Your handlers keep
 * running, and you may change them at any time. The `error` handler is called only for your own calls of `fail`.
 *
 * Bad XML throws even if you override `fail`. The `end` handler runs after the receiver has been closed, so a result
 * is ready there. See `createSaxesParser` for the parts that the scanner reads. The scanner takes over a long
 * token only beyond 8 Mi characters, and only while your parser has no handlers.
 *
 * @example
 * ```ts
 * import { SaxesParser } from "saxes";
 * import { collectRecords, connectSaxes } from "xmlpipe";
 *
 * const saxes = new SaxesParser();
 * const items = collectRecords("item", (item) => console.log(item.text));
 * connectSaxes(saxes, items);
 * saxes.write("<list><item>tea</it").write("em></list>").close();
 * ```
 *
 * ```text
 * tea
 * ```
 */
export function connectSaxes(
  saxesParser: SaxesParserLike,
  receiver: Receiver,
  options: ParseOptions = {},
): void {
  checkValue(saxesParser, withMethod("makeError", "a SaxesParser of saxes 5 or later"), "the parser");
  checkOptions(options, PARSE_OPTIONS);
  const saxes = saxesParser as unknown as Saxes;
  if (connected.has(saxes) || saxes.position !== 0) {
    throw new XmlError(
      "bad-option",
      "this SaxesParser is in use already; connect a new one for each document",
    );
  }
  const { fileName, fragment, defaultXMLVersion, forceXMLVersion } = saxes.opt;
  const defaults = { systemId: options.systemId ?? fileName, fragment: options.fragment ?? fragment };
  const run = new Run(receiver, { ...options, ...defaults });
  run.overrideEntity = (name) => suppliedText(saxes, name);
  run.overrideVersion = (declared) =>
    (forceXMLVersion === true ? null : declared) ?? defaultXMLVersion ?? null;

  const shared = new SharedParser(saxes);
  const ownWrite = saxes.write.bind(saxes);
  const write = (text: string | null): void => shared.run(() => ownWrite(text));
  const parser = createPushParser(run, (elements) => new SaxesTokenizer(saxes, write, elements, shared));
  connected.add(saxes);
  saxes.write = (chunk) => {
    const start = saxes.chunkPosition;
    if (chunk === null) shared.end(() => parser.end());
    else parser.write(chunk);
    // Between two writes, `position` depends on the length of the last chunk, which we may have cut up.
    if (saxes.chunkPosition > start) saxes.i += saxes.chunkPosition - start - saxes.chunk.length;
    return saxes;
  };
}
