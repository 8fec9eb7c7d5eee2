// In the ES modules for bundlers, scripts/esm/load-saxes.js takes this file's place.
import { forgetLastStat } from "@xmlpipe/core";

/** The package saxes. It is loaded on demand, to keep start-up short. */
export function loadSaxes(): unknown {
  forgetLastStat();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot wait
  return require("saxes");
}
