import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkOptions, checkValue, either, FUNCTION, STRING, STRINGS, XmlError } from "@xmlpipe/core";
import { schemaRequestOrigins, BY_NAMESPACE, type EntityRequest } from "@xmlpipe/parser";
import { parseDocument } from "@xmlpipe/pipeline";
import { startRun } from "@xmlpipe/receiver";
import { compileSchema, type Schema } from "@xmlpipe/validator";
import { openCatalog } from "./catalog/catalog";
import { findFile, type LocalFile, readLocal } from "./local-file";

/** How to load a schema. */
export interface LoadSchemaOptions {
  /** The path of an OASIS XML catalog, which maps addresses and namespaces to local files. */
  readonly catalog?: string;
  /** Called for each import or include that was not read. Default: the first warning goes to `console.warn`. */
  readonly onWarning?: (warning: XmlError) => void;
}

const REMEDIES = [{ option: "catalog", lead: "to read it, give its file as one more schema, or" }];

function targetNamespaceOf({ content }: LocalFile): string | null {
  try {
    const root = parseDocument(content, { onWarning: () => undefined });
    return root.localName === "schema" ? (root.find("@targetNamespace") ?? "") : null;
  } catch (error) {
    if (error instanceof XmlError) return null;
    throw error;
  }
}

/**
 * Finds a local copy of a schema with an HTTP address: for `https://example.com/a/b.xsd`, the file `b.xsd` or `b`
 * beside the schema that refers to it. The copy must have the expected target namespace.
 */
function findLocalCopy(request: EntityRequest): LocalFile | null {
  const { base = null, namespaces = [] } = schemaRequestOrigins.get(request) ?? {};
  if (base === null || !/^https?:/i.test(request.systemId)) return null;
  const name = basename(request.systemId.split(/[?#]/)[0].replace(/%(2f|5c)|\\/gi, "/"));
  for (const candidate of [name, name.endsWith(".xsd") ? name.slice(0, -".xsd".length) : `${name}.xsd`]) {
    const file = readLocal(findFile(join(dirname(base), candidate)));
    if (file !== null && namespaces.some((namespace) => namespace === targetNamespaceOf(file))) return file;
  }
  return null;
}

/**
 * Reads and compiles schema files, or the schemas inside WSDL files, with the local files that they refer to. For a
 * web address it reads the file that the catalog gives, or a copy beside the referring schema. It never opens a
 * connection.
 *
 * A local copy must have the address's file name, with or without `.xsd`, and the right target namespace.
 *
 * @example
 * ```ts
 * import { loadSchema } from "xmlpipe/node";
 * import { faultsOf } from "xmlpipe/validator";
 *
 * const schema = await loadSchema("invoice.xsd");
 * console.log(faultsOf(schema, '<invoice><date>2026-03-01</date><line sku="A" amount="1"/></invoice>'));
 * ```
 *
 * ```text
 * []
 * ```
 */
export function loadSchema(
  paths: string | readonly string[],
  options: LoadSchemaOptions = {},
): Promise<Schema> {
  return new Promise((resolve) => resolve(compileFiles(paths, options)));
}

function compileFiles(paths: string | readonly string[], options: LoadSchemaOptions): Schema {
  checkValue(paths, either(STRING, STRINGS), "the schema's path");
  checkOptions(options, { catalog: STRING, onWarning: FUNCTION });
  const catalog = typeof options.catalog === "string" ? openCatalog(options.catalog) : null;
  const resolve = (request: EntityRequest): LocalFile | null =>
    catalog?.(request) ?? readLocal(findFile(request.systemId)) ?? findLocalCopy(request);
  const warnings = startRun({ onWarning: options.onWarning });
  const sources = [paths].flat().map((systemId) => ({ content: readFileSync(systemId), systemId }));
  try {
    return compileSchema(sources, {
      resolveEntity: Object.assign(resolve, { [BY_NAMESPACE]: catalog?.[BY_NAMESPACE] }),
      onWarning: (warning) => warnings.warn(withOwnRemedies(warning)),
    });
  } catch (error) {
    throw error instanceof XmlError && error.code === "bad-schema" ? withOwnRemedies(error) : error;
  }
}

/** `compileSchema` suggests its option `resolveEntity`, which `loadSchema` does not have. */
function withOwnRemedies(error: XmlError): XmlError {
  const { code, fault, systemId, line, column, remedies } = error;
  return remedies.length === 0
    ? error
    : new XmlError(code, fault, { systemId, line, column, remedies: REMEDIES });
}
