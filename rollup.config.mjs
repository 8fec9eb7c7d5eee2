// Makes dist/, the one package that is published, of what tsc has compiled into packages/*/lib.
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { dts } from "rollup-plugin-dts";
import { fileFor, onDemand } from "./scripts/on-demand.mjs";

const { dependencies, exports } = JSON.parse(readFileSync("package.json", "utf8"));
const external = (id) => id.startsWith("node:") || id in dependencies;

/** The compiled file of a package, or of a part of one such as `receiver/internal`, without its extension. */
function compiled(name) {
  const [home, ...rest] = name.split("/");
  const path = resolve("packages", home, "lib", ...rest);
  return existsSync(join(path, "index.js")) ? join(path, "index") : path;
}

/** Each entry point's place in dist/, with its compiled file. */
function entries(extension) {
  const names = Object.values(exports).flatMap(({ types }) => /dist\/(.*)\/index/.exec(types)?.[1] ?? []);
  return Object.fromEntries(names.map((name) => [`${name}/index`, compiled(name) + extension]));
}

const workspace = (extension) => ({
  name: "workspace",
  resolveId: (id) => (id.startsWith("@xmlpipe/") ? compiled(id.slice("@xmlpipe/".length)) + extension : null),
});

/** An ES module has no `require`, and a bundler drops an import that the app does not use. */
const plainImports = {
  name: "plain-imports",
  load: (id) =>
    ({
      "load-saxes.js":
        'import { SaxesParser } from "saxes"; export const loadSaxes = () => ({ SaxesParser });',
      "load-iconv.js": 'import iconv from "iconv-lite"; export const loadIconv = () => iconv ?? {};',
    })[basename(id)],
  // For the field `browser` of package.json.
  generateBundle() {
    this.emitFile({
      type: "asset",
      fileName: "host/no-heap.mjs",
      source: "export const findHeap = () => null;\n",
    });
  },
};

/** No module does anything by being imported. */
const treeshake = { moduleSideEffects: false };

function onwarn(warning) {
  // Files that load each other only on first use may do so in a circle.
  if (warning.code === "CIRCULAR_CHUNK") return;
  // XmlElement's methods are written in other files, which need the class in turn.
  if (warning.code === "CIRCULAR_DEPENDENCY" && warning.message.includes("xml-element")) return;
  throw new Error(warning.message);
}

rmSync("dist", { recursive: true, force: true });

export default [
  // For Node, whose `import` and `require` then share one copy of each class.
  {
    input: { ...entries(".js"), "cli/bin": `${compiled("cli/bin")}.js` },
    // Or the parts of the command that are loaded later would import the executable.
    preserveEntrySignatures: "strict",
    external,
    onwarn,
    treeshake,
    plugins: [
      workspace(".js"),
      onDemand,
      { name: "executable", writeBundle: () => chmodSync("dist/cli/bin.js", 0o755) },
    ],
    output: {
      dir: "dist",
      format: "cjs",
      chunkFileNames: "shared/[name].js",
      manualChunks: fileFor,
      generatedCode: { preset: "es2015", symbols: false },
      // Plain properties, which are constants to V8, so that a call across files costs nothing.
      externalLiveBindings: false,
      esModule: true,
      hoistTransitiveImports: false,
    },
  },
  // For bundlers: a file for each module, so that an app gets only those that it uses.
  {
    input: entries(".js"),
    external,
    onwarn,
    treeshake,
    plugins: [workspace(".js"), plainImports],
    output: {
      dir: "dist/esm",
      preserveModules: true,
      entryFileNames: ({ isEntry, facadeModuleId }) =>
        isEntry ? "[name].mjs" : relative("packages", facadeModuleId).replace(/.lib(.*)\.js$/, "$1.mjs"),
    },
  },
  {
    input: entries(".d.ts"),
    external,
    plugins: [workspace(".d.ts"), dts()],
    output: { dir: "dist", chunkFileNames: "shared/types.d.ts" },
  },
];
