import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";

const ROOT = join(__dirname, "../..");

/** Compiles a script against the built package. Returns a function that runs it in a Node of its own and reads its JSON. */
export function compileScript(source) {
  const file = join(ROOT, "build/test", basename(source).replace(/\.ts$/, ".js"));
  buildSync({
    entryPoints: [source],
    bundle: true,
    platform: "node",
    external: ["xmlpipe"],
    logLevel: "error",
    outfile: file,
  });
  return (flags, ...args) =>
    JSON.parse(execFileSync(process.execPath, [...flags, file, ...args], { encoding: "utf8" }));
}
