import { readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(__dirname, "..");

const { exports: entries } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as {
  exports: Record<string, string | { types: string }>;
};

/** Each name that can be imported, with its types. */
export const ENTRY_POINTS = Object.entries(entries).flatMap(([subpath, files]) =>
  typeof files === "string"
    ? []
    : [
        {
          name: `xmlpipe${subpath.slice(1)}`,
          types: join(ROOT, files.types),
        },
      ],
);
