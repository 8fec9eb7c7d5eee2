// Stands in for the core's load-iconv.ts in the ES modules, which have no `require`.
import requireIconv from "./require-iconv.cjs";

export function loadIconv() {
  try {
    return requireIconv() ?? {};
  } catch {
    // iconv-lite requires Node's modules, which fails in a bundle that is an ES module itself.
    return {};
  }
}
