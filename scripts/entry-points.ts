import { readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(__dirname, "..");

/** Each name that can be imported from a built checkout, with the file of its types. */
export function entryPointsOf(checkout: string): { name: string; types: string }[] {
  const { exports: entries } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8")) as {
    exports: Record<string, string | { types: string }>;
  };
  return Object.entries(entries).flatMap(([subpath, files]) =>
    typeof files === "string"
      ? []
      : [{ name: `xmlpipe${subpath.slice(1)}`, types: join(checkout, files.types) }],
  );
}
