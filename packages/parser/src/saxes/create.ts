import type { Receiver } from "@xmlpipe/receiver";
import { createPushParser } from "../recovery/create-push-parser";
import type { ParseOptions, Parser } from "../run/options";
import { Run } from "../run/run";
import type { Saxes } from "./driver";
import { loadSaxes } from "./load-saxes";
import { SaxesTokenizer } from "./tokenizer";

/** A push parser on saxes, with the same decoding, DTD, namespaces and limits as `createParser`. */
export function createSaxesParser(receiver: Receiver, options: ParseOptions = {}): Parser {
  const { SaxesParser } = loadSaxes() as { SaxesParser: new (options: Saxes["opt"]) => Saxes };
  // Without xmlns: resolving prefixes ourselves is faster, and stays linear in the depth.
  const run = new Run(receiver, options);
  const saxes = new SaxesParser({ fragment: run.fragment });
  const write = saxes.write.bind(saxes);
  return createPushParser(run, (elements) => new SaxesTokenizer(saxes, write, elements, null));
}
