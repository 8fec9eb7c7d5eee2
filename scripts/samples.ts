import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The `ts` blocks of a checkout's manual. Each has the lines that it prints in a `text` block right after it. */
export function samplesOf(checkout: string): { name: string; code: string; output: string | undefined }[] {
  const docs = readdirSync(join(checkout, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.map((name) => `docs/${name}`)].flatMap((page) =>
    [
      ...readFileSync(join(checkout, page), "utf8").matchAll(
        /```ts\n([^]*?)```\n(?:\n```text\n([^]*?)```)?/g,
      ),
    ].map(([, code, output], i) => ({ name: `${page.replace(/\W/g, "-")}-${i + 1}`, code, output })),
  );
}
