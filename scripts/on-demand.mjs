// Lays out the CommonJS build so that a run loads only what it uses. Most of the time that loading takes is V8 reading source.
import { posix, relative, sep } from "node:path";
import { transformSync } from "esbuild";

/** The files that are not simply one package, with their modules. Each file has a cost of its own, so they are few. */
const FILES = {
  core: /^(lexical|host|errors|receiver)\//,
  "parser-recovery": /^parser\/recovery\/(?!choose)/,
  "parser-saxes": /^parser\/saxes\//,
  "parser-dtd": /^parser\/dtd\//,
  "parser-html": /^parser\/entities\/html-/,
  "attributes-java": /^attributes\/(?!attribute-collection|base-lists|coded-slot|slot|snapshot)/,
  "proxy-bridges": /^proxy\/(dom\/|npm\/|document-handler|receiving-|typed-|sax-tags|namespace-support)/,
  "emitter-rare": /^emitter\/(canonical-emitter|transcoder|syntax-tracker)/,
  "tree-objects": /^(tree\/object-|select\/(object-builder|scoped-builder|record-size))/,
  "select-markup": /^select\/(markup-collector|record-emitter)/,
  "select-edits":
    /^select\/(set-|merge|insert|addition|update|unique|sort|split|compute|edit|changing-|held-element|keys|header|left-out|outline)/,
  "pipeline-node": /^pipeline\/node\//,
  "pipeline-gzip": /^pipeline\/gzip\//,
  "pipeline-sax": /^pipeline\/sax\//,
};

/** The file for a compiled module. Rollup decides for the lists of exports, and for the command. */
export function fileFor(id) {
  const [name, , ...rest] = relative("packages", id).split(sep);
  if (name === "cli" || (name !== "preserve" && rest.at(-1) === "index.js")) return null;
  return Object.keys(FILES).find((file) => FILES[file].test([name, ...rest].join("/"))) ?? name;
}

/**
 * An entry point keeps the files that it has loaded, and does not trust Node's cache. If that is cleared, as jest's
 * `resetModules` does, a file that is loaded later must still get the same classes.
 */
const LOADER = `"use strict";
const loaded = new Map();
module.exports = function load(name, read) {
  if (loaded.has(name)) return loaded.get(name);
  const exports = {};
  loaded.set(name, exports);
  try {
    read()(exports, load);
  } catch (error) {
    loaded.delete(name);
    throw error;
  }
  return exports;
};
`;

/** The calls of `require` stay as they are, for the sake of bundlers. An entry point is an ordinary module. */
const throughLoader = (code) =>
  code.replace(/require\('\.[^']*\/(?!index\.)([\w-]+)\.js'\)/g, 'load("$1", () => $&)');

/** Puts a stand-in for each of our files but the core. At its first use it gives way to the file. */
const withStandIns = (code) =>
  code.replace(
    /^const ([\w$]+) = (load\("(?!core").*\));$/gm,
    "let $1 = new Proxy({}, { get: (_, name) => ($1 = $2)[name] });",
  );

/** Only the first pass drops all comments. The second brings back the lines, so that a stack trace stays readable. */
const withoutComments = (code) => transformSync(transformSync(code, { minifyWhitespace: true }).code).code;

/** Rollup keeps some imports for their effects, but only the command's start has any. */
const withoutBareImports = (code) => code.replace(/^require\('\.[^']*'\);\n/gm, "");

const OFFER = `Object.defineProperty(exports, "__esModule", { value: true });
function offer(file, names) {
  for (const name of names) {
    const set = (value) => Reflect.defineProperty(exports, name, { value, writable: true });
    const get = () => (set(file()[name]), file()[name]);
    Object.defineProperty(exports, name, { get, set, enumerable: true, configurable: true });
  }
}
`;

/** An entry point whose exports become plain properties when they are first read. */
function entryPoint(code, { exports, fileName }) {
  const offers = [...code.matchAll(/^const ([\w$]+) = (load\(.*\));$/gm)].map(([, file, load]) => ({
    load,
    names: exports.filter((name) => code.includes(`\nexports.${name} = ${file}.${name};`)),
  }));
  const missing = exports.find((name) => !offers.some(({ names }) => names.includes(name)));
  if (missing !== undefined)
    throw new Error(`${fileName} does not take ${missing} from another file by that name`);
  return [
    OFFER,
    ...offers.map(({ load, names }) => `offer(() => ${load}, ${JSON.stringify(names)});`),
    "// For Node's import, which finds the names by reading this file.",
    `0 && (${exports.map((name) => `exports.${name}`).join(" = ")} = 0);\n`,
  ].join("\n");
}

/** The rollup plugin. */
export const onDemand = {
  name: "on-demand",
  renderChunk(source, chunk) {
    const code = throughLoader(chunk.isEntry ? source : withoutBareImports(source));
    // With the brackets, V8 compiles the function as it first reads it.
    if (!chunk.isEntry)
      return `module.exports = (function (exports, load) {\n${withoutComments(withStandIns(code))}});`;
    const loader = posix.relative(posix.dirname(chunk.fileName), "shared/load.js");
    const start = `"use strict";\nconst load = require("${loader}");`;
    return chunk.exports.length > 0
      ? `${start}\n${entryPoint(code, chunk)}`
      : code.replace("'use strict';", start);
  },
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "shared/load.js", source: LOADER });
  },
};
