// Writes docs/api-report.txt: each exported name with its signature. With --check, it compares instead.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { entryPointsOf, ROOT } from "./entry-points";

const ENTRY_POINTS = entryPointsOf(ROOT);
const REPORT = join(ROOT, "docs/api-report.txt");
const program = ts.createProgram(
  ENTRY_POINTS.map(({ types }) => types),
  { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const printed = new Set<ts.Symbol>();

const resolved = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

const exportsOf = (file: string): ts.Symbol[] =>
  checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol,
  );
const exported = new Set(ENTRY_POINTS.flatMap(({ types }) => exportsOf(types).map(resolved)));

/** The unexported types in a declaration. A member whose key is one of our symbols is not for users. */
function referredToBy(node: ts.Node): ts.Symbol[] {
  const key = ts.isClassElement(node) || ts.isTypeElement(node) ? node.name?.getText() : undefined;
  if (/^\[[A-Z_]+\]$/.test(key ?? "")) return [];
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : null;
  const found = name && checker.getSymbolAtLocation(name);
  const symbols = found && !(found.flags & ts.SymbolFlags.TypeParameter) ? [resolved(found)] : [];
  node.forEachChild((child) => void symbols.push(...referredToBy(child)));
  return symbols.filter((symbol) => !exported.has(symbol));
}

/** A symbol's declarations, followed by those of the unexported types that it refers to, which are public too. */
function describe(symbol: ts.Symbol): string[] {
  if (printed.has(symbol)) return [];
  printed.add(symbol);
  return (symbol.declarations ?? []).flatMap((node) => {
    if (program.isSourceFileDefaultLibrary(node.getSourceFile())) return [];
    const text = printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^ +#?private\b.*\n/gm, "")
      .replace(/^(export )?(declare )?/, "");
    return [text, ...referredToBy(node).flatMap(describe)];
  });
}

// The smaller entry points go first, so that each name is described under its own package.
const sections = [...ENTRY_POINTS.slice(1), ENTRY_POINTS[0]].map(({ name, types }) => {
  const symbols = exportsOf(types).sort((a, b) => (a.name < b.name ? -1 : 1));
  const list = symbols.map((symbol) => `  ${symbol.name}`).join("\n");
  return [`== ${name} exports\n${list}`, ...symbols.flatMap((symbol) => describe(resolved(symbol)))].join(
    "\n\n",
  );
});
const report = `${sections.join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, "utf8") !== report) {
  throw new Error(
    "the API differs from docs/api-report.txt; run npm run api, and check that the change only adds",
  );
}
