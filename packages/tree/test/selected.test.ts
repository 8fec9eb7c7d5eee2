import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const TYPES = [
  ["a/b[@k]", "element"],
  ["a/@x", "string"],
  ["a/text()", "string"],
  ["(a/@x)[1]", "string"],
  ["(a/text())[1]", "string"],
  ["a/namespace::p", "string"],
  ["a/@Q{http://x/y}z", "string"],
  ["a/text( )", "string"],
  ["namespace :: p", "string"],
  ["a/@x/../b", "element"],
  ["id(@ref)", "element"],
  ["(id(@ref))[1]", "element"],
  ["id(id(@a)/@b)", "element"],
  ["id(a/text())", "element"],
  ["id(@ref)/b", "element"],
  ["id(@ref)/@b", "string"],
  ["id(@ref)/text()", "string"],
  ["a | @b", "element | string"],
];

test("a path that is written out has the type of what it selects", () => {
  const text = `${readFileSync(join(__dirname, "../src/query/selected.ts"), "utf8")}
    interface element { name: 1 }
    ${TYPES.map(([path], i) => `declare const v${i}: SelectedOf<"${path}", element, unknown>;`).join("\n")}`;
  const file = ts.createSourceFile("paths.ts", text, ts.ScriptTarget.Latest, true);
  const host = { ...ts.createCompilerHost({}), getSourceFile: () => file };
  const checker = ts.createProgram(["paths.ts"], { noLib: true, types: [] }, host).getTypeChecker();
  const found = file.statements.filter(ts.isVariableStatement).map(({ declarationList }, i) => {
    const type = checker.typeToString(checker.getTypeAtLocation(declarationList.declarations[0]));
    return [TYPES[i][0], type.split(" | ").sort().join(" | ")];
  });
  expect(found).toEqual(TYPES);
});
