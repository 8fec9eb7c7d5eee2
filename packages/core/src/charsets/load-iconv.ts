// In the ES modules for bundlers, scripts/esm/load-iconv.js takes this file's place.
import { forgetLastStat } from "../host/built-ins";

/** The package iconv-lite, which is empty in a browser. It is loaded on demand, since most runs never need it. */
export function loadIconv(): Partial<typeof import("iconv-lite")> {
  forgetLastStat();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot wait
  return require("iconv-lite") as typeof import("iconv-lite");
}
