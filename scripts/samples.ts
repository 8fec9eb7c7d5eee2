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

/** The sources that have an `@example`, each with the text of its doc comments. */
function examplesOf(checkout: string): [file: string, text: string][] {
  return readdirSync(join(checkout, "packages")).flatMap((name) => {
    const folder = join(checkout, "packages", name, "src");
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".ts"))
      .map((file): [string, string] => [`${name}/${file}`, readFileSync(join(folder, file), "utf8")])
      .filter(([, text]) => text.includes("@example"))
      .map(([file, text]): [string, string] => [file, text.replace(/^ *\* ?/gm, "")]);
  });
}

/** The blocks in a language, of the manual and of the doc comments. Each has the lines that it prints in a `text` block right after it. */
export function samplesOf(checkout: string, language: "ts" | "sh" = "ts"): Sample[] {
  const block = new RegExp(`\`{3}${language}\\n([^]*?)\`{3}\\n(?:\\n\`{3}text\\n([^]*?)\`{3})?`, "g");
  return [...pagesOf(checkout), ...examplesOf(checkout)].flatMap(([page, text]) =>
    [...text.matchAll(block)].map(([, code, output], i) => ({
      name: `${page.replace(/\W/g, "-")}-${i + 1}`,
      code,
      output,
    })),
  );
}
