// Bundles what tsc has compiled into packages/*/lib. The result is dist/, which is what is published.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { dts } from "rollup-plugin-dts";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Each file of the package `xmlpipe` is a published path. */
function entries(extension) {
  const names = readdirSync("packages/xmlpipe/src").map((file) => basename(file, ".ts"));
  return Object.fromEntries(names.map((name) => [name, `packages/xmlpipe/lib/${name}${extension}`]));
}

/** Resolves `@xmlpipe/NAME` to that package's compiled index. */
const workspace = (extension) => ({
  name: "workspace",
  resolveId(id) {
    const [scope, name] = id.split("/");
    return scope === "@xmlpipe" ? resolve("packages", name, "lib", `index${extension}`) : null;
  },
});

/** A compiled module's place in the source, such as `parser/scanner/tags.js`. */
function placeOf(id) {
  const [name, , ...rest] = relative("packages", id).split(sep);
  return [name, ...rest].join("/");
}

/** Node's time to load goes by the number of files, so `xmlpipe` comes in three. Rollup divides up the rest. */
const SHARED_FILES = {
  receivers: /^(core|receiver|attributes|buffers|proxy)\//,
  parser: /^parser\//,
  main: /^(filters|serializer|preserve|xpath|tree|select|pipeline|validator\/(content|report|dtd))\//,
};

function sharedFileOf(id) {
  const place = placeOf(id);
  // An index only passes names on, and would make its file load all others that it names.
  if (place.endsWith("/index.js")) return null;
  return Object.keys(SHARED_FILES).find((file) => SHARED_FILES[file].test(place));
}

/** The two modules that call `require` have a counterpart in scripts/esm. One of those needs a CommonJS file beside it. */
const withoutRequire = {
  name: "without-require",
  load: (id) =>
    /load-(saxes|iconv)\.js$/.test(id)
      ? { code: readFileSync(`scripts/esm/${basename(id)}`, "utf8"), map: { mappings: "" } }
      : null,
  resolveId: (id) => (id.endsWith(".cjs") ? { id, external: true } : null),
  writeBundle: () => cpSync("scripts/esm/require-iconv.cjs", "dist/esm/core/charsets/require-iconv.cjs"),
};

/** Gives rollup the source maps of tsc, so that its own lead to the TypeScript, which is published too. */
const tscMaps = {
  name: "tsc-maps",
  load: (id) => ({ code: readFileSync(id, "utf8"), map: readFileSync(`${id}.map`, "utf8") }),
};
const withMaps = { sourcemap: true, sourcemapExcludeSources: true };

const common = {
  external: (id) => id.startsWith("node:") || id in dependencies,
  // No module does anything by being imported.
  treeshake: { moduleSideEffects: false },
  onwarn({ code, message }) {
    // XmlElement's methods are written in other files, which need the class in turn.
    if (code !== "CIRCULAR_DEPENDENCY" || !message.includes("xml-element")) throw new Error(message);
  },
};

rmSync("dist", { recursive: true, force: true });

export default [
  // CommonJS for Node, so that `import` and `require` share one copy of each class.
  {
    ...common,
    input: { ...entries(".js"), "cli/bin": "packages/cli/lib/bin.js" },
    plugins: [
      workspace(".js"),
      tscMaps,
      { name: "executable", writeBundle: () => chmodSync("dist/cli/bin.js", 0o755) },
    ],
    output: {
      ...withMaps,
      dir: "dist",
      format: "cjs",
      chunkFileNames: "shared/[name].js",
      manualChunks: sharedFileOf,
      onlyExplicitManualChunks: true,
      generatedCode: { preset: "es2015", symbols: false },
      // Exports are then plain properties, which V8 treats as constants.
      externalLiveBindings: false,
      esModule: true,
      // Jest refuses `import()` in CommonJS.
      dynamicImportInCjs: false,
      hoistTransitiveImports: false,
    },
  },
  // ES modules for bundlers, with a file for each module, so that an app gets only those that it uses.
  {
    ...common,
    input: entries(".js"),
    makeAbsoluteExternalsRelative: false,
    plugins: [workspace(".js"), withoutRequire, tscMaps],
    output: {
      ...withMaps,
      dir: "dist/esm",
      preserveModules: true,
      entryFileNames: ({ facadeModuleId }) => placeOf(facadeModuleId).replace(/js$/, "mjs"),
    },
  },
  {
    external: common.external,
    input: entries(".d.ts"),
    plugins: [workspace(".d.ts"), dts({ sourcemap: true })],
    output: { ...withMaps, dir: "dist", chunkFileNames: "shared/types.d.ts" },
  },
];
