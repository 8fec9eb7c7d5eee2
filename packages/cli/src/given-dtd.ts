// `check --dtd FILE`: the parser reads that file in place of each document's own DTD.
import { readFileSync } from "node:fs";
import { entityForRequest, type ParseOptions, REPLACE_DTD } from "@xmlpipe/parser";
import { type DocumentType, ProxyReceiver, ReceiverOptions, type Stage } from "@xmlpipe/receiver";
import { toFileError } from "./failures";
import type { CommonFlags } from "./flags";
import { catalogFor, type Resolver, resolverFor } from "./input";

function readDtd(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw toFileError(error, "read", file);
  }
}

/**
 * Returns a function that makes an input's options use a DTD file. The DTD may read the files in its folder and below,
 * but the documents gain no access to those.
 */
export function usingDtd(file: string, flags: CommonFlags): (options: ParseOptions) => ParseOptions {
  const content = readDtd(file);
  const readModule = resolverFor(file, { ...flags, loadExternal: true }, catalogFor(flags));
  const dtdFiles = new Set<string | null | undefined>([file]);
  return (options) => {
    const resolveEntity: Resolver = (request) => {
      const entity = entityForRequest(request);
      if (entity?.name === "[dtd]") return content;
      const isFromDtd = entity?.declaredOutside === true && dtdFiles.has(entity.written?.[1]);
      if (!isFromDtd) return options.resolveEntity?.(request) ?? null;
      const found = readModule?.(request) ?? null;
      const isLocated = typeof found === "object" && found !== null && "content" in found;
      dtdFiles.add((isLocated ? found.systemId : undefined) ?? request.systemId);
      return found;
    };
    return { ...options, resolveEntity, [REPLACE_DTD]: file } as ParseOptions;
  };
}

class OwnClaimsRemover extends ProxyReceiver {
  /** The DOCTYPE waits here for the root's name. */
  private held: [doctype: DocumentType, locationId: number] | null = null;

  override startDocument(properties: number): void {
    this.next.startDocument(properties & ~ReceiverOptions.STANDALONE);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.held = [doctype, locationId];
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { held } = this;
    this.held = null;
    if (held !== null) {
      this.next.documentType({ ...held[0], name: this.names.getDisplayName(nameCode) }, held[1]);
    }
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }
}

/** `standalone="yes"` and the DOCTYPE's name belong to the document's own DTD, so they must not be checked against another. */
export const ignoreOwnClaims: Stage = (next) => new OwnClaimsRemover(next);
