import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { printable, XmlError } from "@xmlpipe/core";
import { catalogResolver, decompress, fileResolver, readChunks } from "@xmlpipe/node";
import { createSaxesParser, type ParseOptions } from "@xmlpipe/parser";
import { isGzip } from "@xmlpipe/pipeline";
import { Configuration, DEFAULT_LIMITS, type Limits, type SharedNames } from "@xmlpipe/receiver";
import { toFileError, UsageError } from "./failures";
import type { CommonFlags } from "./flags";
import { type Streams, withProgress } from "./terminal";

const ONE_CHUNK = 64 * 1024;

/** A document's bytes, and the options to parse it with. */
export interface Input {
  readonly name: string;
  readonly source: AsyncIterable<Uint8Array>;
  readonly options: ParseOptions & { readonly configuration: Configuration };
}

/** The size of an ordinary file, and otherwise 0. */
function fileSize(file: string): number {
  try {
    const stats = file === "-" ? null : statSync(file);
    return stats?.isFile() === true ? stats.size : 0;
  } catch {
    // The error comes again when the file is read.
    return 0;
  }
}

/** The input for a file, or for standard input if `file` is `-`. Nothing is opened until `source` is read. */
export function inputFor(
  file: string,
  flags: CommonFlags,
  catalog: Resolver | undefined,
  streams: Streams,
  showProgress: boolean,
  sharedNames: SharedNames | null,
): Input {
  const name = file === "-" ? "<stdin>" : file;
  const size = fileSize(file);
  async function* read(): AsyncIterable<Uint8Array> {
    try {
      // For a file of one chunk, setting up a stream takes longer than all the reading.
      if (size > 0 && size <= ONE_CHUNK) {
        const bytes = readFileSync(file);
        if (isGzip(bytes)) yield* decompress(bytes, name);
        else yield bytes;
        return;
      }
      const raw = file === "-" ? streams.stdin : readChunks(file);
      yield* decompress(
        showProgress ? withProgress(raw, printable(basename(name)), size, streams.stderr) : raw,
        name,
      );
    } catch (error) {
      throw toFileError(error, "read", name);
    }
  }
  const limits = Object.fromEntries(
    Object.keys(DEFAULT_LIMITS).map((limit) => [limit, flags[limit as keyof Limits]]),
  );
  const options: Input["options"] = {
    configuration: sharedNames?.configurationFor(size || Infinity) ?? new Configuration(),
    systemId: name,
    parser: flags.parser === "saxes" ? createSaxesParser : undefined,
    encoding: flags.encoding,
    namespaces: flags.namespaces,
    allowDoctype: flags.doctype,
    fragment: flags.fragment,
    skipEntities: flags.skipEntities,
    entities: Object.fromEntries(flags.entity ?? []),
    resolveEntity: resolverFor(file, flags, catalog),
    htmlEntities: flags.htmlEntities,
    recover: flags.recover,
    neverNested: flags.neverNested,
    alwaysEmpty: flags.alwaysEmpty,
    multipleDocuments: flags.multipleDocuments,
    limits,
  };
  return { name, source: read(), options };
}

/** Throws if the user seems to have typed `FILE PATH`, where the command takes `PATH FILE`. */
export function checkOrder(path: string, file = "-"): void {
  if (file === "-" || existsSync(file) || !existsSync(path) || !statSync(path).isFile()) return;
  throw new UsageError(
    `there is no file ${file}, but there is one named ${path}; the path comes first, and then the file`,
  );
}

/** A function that reads an external entity or a schema. */
export type Resolver = NonNullable<ParseOptions["resolveEntity"]>;

/** The resolver for `--catalog`. */
export function catalogFor({ catalog }: CommonFlags): Resolver | undefined {
  try {
    return catalog === undefined ? undefined : catalogResolver(catalog);
  } catch (error) {
    throw toFileError(error, "read", catalog ?? "");
  }
}

/** The resolver for the external entities of a file, as the flags allow. */
export function resolverFor(
  file: string,
  flags: CommonFlags,
  catalog: Resolver | undefined,
): Resolver | undefined {
  const folders = [...(flags.loadExternal === true ? [dirname(file)] : []), ...(flags.allowFolder ?? [])];
  const local = folders.length > 0 ? resolverWithin(folders) : undefined;
  return catalog === undefined ? local : (request) => catalog(request) ?? local?.(request) ?? null;
}

function resolverWithin(folders: readonly string[]): Resolver {
  return ({ publicId, systemId }) => {
    const isUrl = /^[\w+.-]{2,}:/.test(systemId);
    let refusal: XmlError | undefined;
    for (const folder of folders) {
      try {
        // Paths come relative to the working directory, as the document's own is.
        return fileResolver(folder)({ publicId, systemId: isUrl ? systemId : resolve(systemId) });
      } catch (error) {
        if (!(error instanceof XmlError)) throw toFileError(error, "read", folder);
        if (error.remedies.length === 0) throw error;
        refusal ??= error;
      }
    }
    const remedies = [{ option: isUrl ? "catalog" : "allowFolder", lead: "if you trust it," }];
    throw new XmlError("entity-refused", refusal?.fault ?? "", { remedies });
  };
}
