import type { Receiver } from "@xmlpipe/receiver";
import { createPushParser } from "../recovery/create-push-parser";
import type { ParseOptions, Parser } from "../run/options";
import { Run } from "../run/run";
import type { Saxes } from "./driver";
import { loadSaxes } from "./load-saxes";
import { SaxesTokenizer } from "./tokenizer";

/**
 * A push parser on saxes, with the same decoding, DTD, namespaces and limits as `createParser`.
 *
 * saxes gives each text and CDATA section whole, so those must fit in `maxTokenLength`. xmlpipe's own scanner reads
 * what saxes cannot:
 *
 * - The content of entities.
 * - A token that saxes refuses, to name the error. If two errors are close together, the two parsers may name
 *   different ones.
 * - The rest of a well-formed document that saxes refuses. Such a document has a `?` in an instruction in the DTD or,
 *   with `xmlns: true`, a prefix that the DTD declares.
 * - The rest of the document after a token of more than 512 Ki characters, for which saxes would need much memory.
 */
export function createSaxesParser(receiver: Receiver, options: ParseOptions = {}): Parser {
  const { SaxesParser } = loadSaxes() as { SaxesParser: new (options: Saxes["opt"]) => Saxes };
  // Without xmlns: resolving prefixes ourselves is faster, and stays linear in the depth.
  const run = new Run(receiver, options);
  const saxes = new SaxesParser({ fragment: run.fragment });
  const write = saxes.write.bind(saxes);
  return createPushParser(run, (elements) => new SaxesTokenizer(saxes, write, elements, null));
}
