// In the ES modules for bundlers, scripts/esm/load-iconv.js takes this file's place.
import { forgetLastStat } from "../host/built-ins";

/**
 * The package iconv-lite. It is loaded on demand, since most runs never need it. The result is empty in a browser, and
 * if the package cannot be loaded, as after a deployment has moved its folder.
 */
export function loadIconv(): Partial<typeof import("iconv-lite")> {
  forgetLastStat();
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot wait
    return require("iconv-lite") as typeof import("iconv-lite");
  } catch {
    return {};
  }
}
