import { isDeepStrictEqual } from "node:util";
import ts from "typescript";
import { parseDocument, XmlElement } from "xmlpipe";
import { readTyped, writeTyped } from "xmlpipe/binding";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

/** The expanded names of an element's attributes, in a fixed order. */
const attributeNames = (element) =>
  Object.keys(element.attributes)
    .map((_, i) =>
      element.evaluate(`concat("{", namespace-uri(@*[${i + 1}]), "}", local-name(@*[${i + 1}]))`),
    )
    .sort();

/** The names of a tree's elements, nested as they are, each with what `describe` says of it. */
const skeletonOf = (element, describe = null) =>
  `{${element.uri}}${element.localName}[${describe?.(element).join() ?? ""}](${element.elements.map((child) => skeletonOf(child, describe)).join()})`;

/** The attributes that must come back. A root whose value is no object has nowhere to keep its `xsi:` attributes. */
const lastingAttributes = (value) => (element) =>
  attributeNames(element).filter(
    (name) =>
      element.parent !== null ||
      Object.prototype.toString.call(value) === "[object Object]" ||
      !name.startsWith(`{${XSI}}`),
  );

/** A value with each element as its XML, which shows its namespaces too. */
function comparable(value) {
  if (value instanceof XmlElement) return value.toXml();
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, comparable(each)]));
}

/** Reads a valid document and writes it again. `breach` says how that breaks the binding's law, or is null. */
export function roundTrip(schema, input) {
  const root = input instanceof XmlElement ? input : parseDocument(input);
  const value = readTyped(schema, input);
  const written = writeTyped(schema, `{${root.uri}}${root.localName}`, value).toXml();
  const attributes = lastingAttributes(value);
  const tree = parseDocument(written);
  let breach = null;
  if (skeletonOf(tree) !== skeletonOf(root)) breach = "other elements";
  else if (skeletonOf(tree, attributes) !== skeletonOf(root, attributes)) breach = "other attributes";
  else if (!isDeepStrictEqual(comparable(readTyped(schema, written)), comparable(value)))
    breach = "another value";
  else if (!isDeepStrictEqual(comparable(readTyped(schema, root)), comparable(value)))
    breach = "another value from the tree";
  return { root: root.localName, value, written, breach };
}

/** A value as TypeScript source. */
export function sourceOf(value) {
  if (value instanceof XmlElement) return "element";
  if (Array.isArray(value)) return `[${value.map(sourceOf).join()}]`;
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  return `{${Object.entries(value)
    .map(([key, each]) => `${JSON.stringify(key)}: ${sourceOf(each)}`)
    .join(",\n")}}`;
}

const STUB = "declare module 'xmlpipe' { export class XmlElement { private secret: 1 } }";
const libraries = new Map();

function diagnosticsOf(types, uses) {
  const constants = uses.map(
    ([root, source], i) => `export const v${i}: Roots[${JSON.stringify(root)}] = ${source};`,
  );
  const start = 'import type { Roots } from "./types"; declare const element: import("xmlpipe").XmlElement;';
  const files = { "types.ts": types, "stub.d.ts": STUB, "uses.ts": [start, ...constants].join("\n") };
  const texts = new Map(Object.entries(files).map(([name, text]) => [`/in-memory/${name}`, text]));
  const options = { strict: true, noEmit: true, types: [], lib: ["lib.es5.d.ts"], skipDefaultLibCheck: true };
  const host = ts.createCompilerHost(options);
  const { fileExists, getSourceFile } = host;
  host.directoryExists = undefined;
  host.fileExists = (name) => texts.has(name) || fileExists(name);
  host.getSourceFile = (name, version) =>
    texts.has(name)
      ? ts.createSourceFile(name, texts.get(name), version)
      : (libraries.get(name) ?? libraries.set(name, getSourceFile(name, version)).get(name));
  return ts.getPreEmitDiagnostics(ts.createProgram([...texts.keys()], options, host));
}

const messageOf = ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 400);

/** The compiler's messages for types under `strict`, with a constant for each root's name and value. */
export const typeErrors = (types, uses = []) => diagnosticsOf(types, uses).map(messageOf);

/** Those of some values, each as source, that do not fit the root `a`. It throws if the types themselves do not compile. */
export function misfits(types, sources) {
  const lines = sources.map((source) => source.replaceAll("\n", " "));
  const diagnostics = diagnosticsOf(
    types,
    lines.map((line) => ["a", line]),
  );
  const broken = diagnostics.find(({ file }) => !file.fileName.endsWith("uses.ts"));
  if (broken !== undefined) throw new Error(messageOf(broken));
  const badLines = diagnostics.map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line);
  return sources.filter((_, i) => badLines.includes(i + 1));
}
