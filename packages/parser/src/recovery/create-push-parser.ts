import { XmlError } from "@xmlpipe/core";
import { PushParser } from "../push/push-parser";
import type { Tokenizer } from "../push/tokenizer";
import type { ParseOptions } from "../run/options";
import type { Run } from "../run/run";
import type { Elements } from "../tags/elements";
import { Recovery } from "./recovery";

/** Throws if `neverNested` or `alwaysEmpty` is given without `recover`. */
function checkNestingOptions(options: ParseOptions): void {
  const given = (["neverNested", "alwaysEmpty"] as const).find(
    (option) => (options[option]?.length ?? 0) > 0,
  );
  if (given === undefined || options.recover === true) return;
  const remedies = [{ option: "recover", value: true, lead: "to use it," }];
  throw new XmlError("bad-option", `${given} is a rule for repairs`, { remedies });
}

/** A parser around a tokenizer, with recovery if the options ask for it. */
export function createPushParser(run: Run, makeTokenizer: (elements: Elements) => Tokenizer): PushParser {
  checkNestingOptions(run.options);
  if (!run.recovers && run.options.multipleDocuments !== true) return new PushParser(run, makeTokenizer);
  const recovery = new Recovery(run);
  run.recovery = recovery;
  recovery.parser = new PushParser(run, makeTokenizer);
  return recovery.parser;
}
