// In the ES modules for bundlers, scripts/esm/load-saxes.js takes this file's place.
import { forgetLastStat, XmlError } from "@xmlpipe/core";

/** The package saxes. It is loaded on demand, to keep start-up short. */
export function loadSaxes(): unknown {
  forgetLastStat();
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot wait
    return require("saxes");
  } catch (cause) {
    const reason =
      "the package saxes cannot be loaded; has the program's folder been moved since it started?";
    throw new XmlError("unsupported-runtime", reason, { cause });
  }
}
