// Usage: ts-node scripts/record-release.ts NAME [BUILT CHECKOUT]
// Keeps a release's types, examples and manual samples in test/released/NAME, for every later commit to be held to.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { rollup } from "rollup";
import ts from "typescript";
import { entryPointsOf, ROOT } from "./entry-points";
import { samplesOf } from "./samples";

/** All the types in one file, without comments and private members. */
async function bundleTypes(files: string[]): Promise<string> {
  const { dts } = await import("rollup-plugin-dts");
  const input = join(ROOT, "build/all.d.ts");
  mkdirSync(join(ROOT, "build"), { recursive: true });
  writeFileSync(input, files.map((file) => `export * from "${file.replace(/\.d\.ts$/, "")}";`).join("\n"));
  const { output } = await (await rollup({ input, plugins: [dts()], onwarn: () => undefined })).generate({});
  let [{ code }] = output;
  // Of two types with one name, the exported one must keep it.
  for (const [, name] of code.matchAll(/\b(\w+)\$1 as \1\b/g)) {
    code = code.replace(new RegExp(`\\b${name}\\b(\\$1)?`, "g"), (_, exported) =>
      exported ? name : `Inner${name}`,
    );
  }
  code = code.replace(/^export .*$/gm, "");
  const source = ts.createSourceFile("api.d.ts", code, ts.ScriptTarget.Latest);
  return ts
    .createPrinter({ removeComments: true })
    .printFile(source)
    .replace(/^ +#?private\b.*\n/gm, "");
}

async function main(name: string, checkout: string): Promise<void> {
  const folder = join(ROOT, "test/released", name);
  const write = (file: string, value: unknown): void =>
    writeFileSync(join(folder, file), `${JSON.stringify(value, null, 1)}\n`);
  const entries = entryPointsOf(checkout);
  cpSync(join(checkout, "examples"), join(folder, "examples"), {
    recursive: true,
    filter: (file) => basename(file) !== "browser",
  });
  writeFileSync(join(folder, "api.d.ts"), await bundleTypes([...new Set(entries.map(({ types }) => types))]));

  const program = ts.createProgram(
    entries.map(({ types }) => types),
    { module: ts.ModuleKind.Node16, types: [] },
  );
  const checker = program.getTypeChecker();
  const namesIn = (file: string): string[] =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file) as ts.Node) as ts.Symbol)
      .map((symbol) => symbol.name);
  write(
    "exports.json",
    Object.fromEntries(entries.map(({ name, types }) => [name, namesIn(types).sort().join(" ")])),
  );

  const outputOf = (example: string): string =>
    execFileSync(join(ROOT, "node_modules/.bin/ts-node"), [`examples/${example}`], {
      cwd: checkout,
      encoding: "utf8",
    }).replaceAll(checkout, "");
  const examples = readdirSync(join(checkout, "examples")).filter((file) => file.endsWith(".ts"));
  write("outputs.json", Object.fromEntries(examples.map((example) => [example, outputOf(example)])));
  write("samples.json", samplesOf(checkout));
}

void main(process.argv[2], resolve(process.argv[3] ?? ROOT));
