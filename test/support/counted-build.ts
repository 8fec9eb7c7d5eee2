import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";

const ROOT = join(__dirname, "../..");

/** Puts a call of `step` at the start of each loop's body. */
const countingLoops = (context) => (file) => {
  const { factory } = context;
  const step = () =>
    factory.createExpressionStatement(
      factory.createCallExpression(factory.createIdentifier("$step"), [], []),
    );
  const visit = (node) =>
    ts.visitEachChild(
      node,
      (child) =>
        ts.isIterationStatement(node, false) && child === node.statement
          ? factory.createBlock([step(), visit(child)])
          : visit(child),
      context,
    );
  return visit(file);
};

let stepsLeft = Infinity;
let counted;

function load() {
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, "dist/index.js")],
    bundle: true,
    platform: "node",
    packages: "external",
    write: false,
  });
  const { outputText } = ts.transpileModule(outputFiles[0].text, {
    compilerOptions: { target: ts.ScriptTarget.ESNext },
    transformers: { before: [countingLoops] },
  });
  const exports = {};
  new Function("exports", "require", "$step", outputText)(exports, createRequire(__filename), () => {
    if (--stepsLeft < 0) throw new Error("the run has passed its bound on steps");
  });
  return exports;
}

/** Gives an action the built package, which throws once its loops have gone round so many times. No clock is needed to find a hang. */
export function withinSteps(bound, action) {
  counted ??= load();
  stepsLeft = bound;
  try {
    return action(counted);
  } finally {
    stepsLeft = Infinity;
  }
}
