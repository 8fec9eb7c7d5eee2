// In the ES modules for bundlers, rollup.config.mjs puts a plain import in this file's place.
import { forgetLastStat } from "../host/built-ins";

/** The package iconv-lite, which is empty in a browser. It is loaded on demand, since most runs never need it. */
export function loadIconv(): Partial<typeof import("iconv-lite")> {
  forgetLastStat();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot wait
  return require("iconv-lite") as typeof import("iconv-lite");
}
