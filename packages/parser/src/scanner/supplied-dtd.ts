import { readDoctype } from "../dtd/doctype";
import type { Elements } from "../tags/elements";

/**
 * Before a root without a DOCTYPE, reads the DTD that the user supplies. Returns true if there is one; names must then
 * be looked up again.
 */
export function supplyDtd(elements: Elements, qName: string, location: number): boolean {
  const { run } = elements;
  const ids = elements.sawRoot || run.dtd !== null || run.fragment ? null : run.supplyDtd(qName);
  if (ids === null) return false;
  elements.forgetNames();
  readDoctype(run, `<!DOCTYPE ${qName}>`, location, ids);
  return true;
}
