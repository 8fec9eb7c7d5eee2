// Prints what some apps ship of xmlpipe, bundled and minified for a browser, and fails if one is over its budget.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT } from "./entry-points";

/** What each app imports, and the most that it may ship with gzip, in kB. A budget is an alarm, with about 15% of room. */
const APPS: [imports: string, budget: number][] = [
  ["XmlError", 0.7],
  ["parse, ContentHandlerProxy", 60],
  ["records", 125],
  ["transform, drop", Infinity],
  ["parse, createSaxesParser", Infinity],
];

const kilobytes = (bytes: Uint8Array): string => `${(bytes.length / 1000).toFixed(1)} kB`;

console.log("| An app that imports | Minified | With gzip | Alarm |\n| --- | ---: | ---: | ---: |");
for (const [imports, budget] of APPS) {
  const { outputFiles, metafile, warnings } = buildSync({
    // With no tsconfig, whose paths would lead to the source.
    stdin: { contents: `export { ${imports} } from "xmlpipe";`, resolveDir: ROOT },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  if (warnings.length > 0) throw new Error(`the bundler warns: ${warnings[0].text}`);
  const [{ contents }] = outputFiles;
  const packed = gzipSync(contents);
  console.log(
    `| \`${imports}\` | ${kilobytes(contents)} | ${kilobytes(packed)} | ${budget < Infinity ? `${budget} kB` : ""} |`,
  );
  if (packed.length > 1000 * budget) throw new Error(`an app that imports ${imports} is over its budget`);
  const [{ inputs }] = Object.values(metafile.outputs);
  const hasSaxes = Object.entries(inputs).some(
    ([file, { bytesInOutput }]) => file.includes("/saxes/") && bytesInOutput > 0,
  );
  if (hasSaxes !== imports.includes("Saxes")) {
    throw new Error(`an app that imports ${imports} ${hasSaxes ? "ships" : "lacks"} saxes`);
  }
}
