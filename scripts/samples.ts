import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

interface Sample {
  readonly name: string;
  readonly code: string;
  readonly output: string | undefined;
}

/** The pages of a checkout's manual, each with its text. */
export function pagesOf(checkout: string): [page: string, text: string][] {
  const docs = readdirSync(join(checkout, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.map((name) => `docs/${name}`)].map((page) => [
    page,
    readFileSync(join(checkout, page), "utf8"),
  ]);
}

/** The manual's blocks in a language. Each has the lines that it prints in a `text` block right after it. */
export function samplesOf(checkout: string, language: "ts" | "sh" = "ts"): Sample[] {
  const block = new RegExp(`\`{3}${language}\\n([^]*?)\`{3}\\n(?:\\n\`{3}text\\n([^]*?)\`{3})?`, "g");
  return pagesOf(checkout).flatMap(([page, text]) =>
    [...text.matchAll(block)].map(([, code, output], i) => ({
      name: `${page.replace(/\W/g, "-")}-${i + 1}`,
      code,
      output,
    })),
  );
}
