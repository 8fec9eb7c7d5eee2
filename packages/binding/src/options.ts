import { checkOptions, type Kind, warnOfUnknownOptions } from "@xmlpipe/core";
import { runOf } from "@xmlpipe/tree";

/** Throws for an option of the wrong kind, and warns of an unknown one. `caller` is the public function's name. */
export function checkBindingOptions(
  options: object,
  kinds: Readonly<Record<string, Kind>>,
  caller: string,
): void {
  checkOptions(options, kinds);
  warnOfUnknownOptions(runOf(null).pipe, options, kinds, caller);
}

/** The caller has a value, and may never see the XML. So it needs each fault, and its row in place of a line number. */
export const REPORTING = { reportsAll: true, showsPositions: true };
