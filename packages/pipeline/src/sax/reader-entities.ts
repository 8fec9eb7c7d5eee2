import {
  type EntityRequest,
  entityForRequest,
  type ParseOptions,
  type SuppliedIds,
  SUPPLY_DTD,
} from "@xmlpipe/parser";
import type { EntityResolver, EntityResolver2, InputSource } from "@xmlpipe/proxy";
import { lastResolver } from "./listeners";
import type { ReaderProxy } from "./reader-proxy";
import type { ReaderSettings } from "./reader-settings";
import { ask, plainQuestion, type Resolved } from "./resolvers";

const idsOf = (answer: Resolved): Partial<InputSource> =>
  typeof answer === "object" && answer !== null ? (answer as Partial<InputSource>) : {};

/** The parse options through which one parse of an XMLReader asks its resolver, which may be changed meanwhile. */
export function entityOptions(
  resolver: () => EntityResolver | null,
  settings: ReaderSettings,
  proxy: ReaderProxy,
): ParseOptions {
  const { features } = settings;
  /** What `getExternalSubset` gave, until the parser comes to read it. */
  let subset: Resolved = null;

  function supplyDtd(root: string): SuppliedIds | null {
    if (!features["use-entity-resolver2"] || features["disallow-doctype-decl"] || !settings.wants("[dtd]")) {
      return null;
    }
    subset =
      (lastResolver(resolver()) as EntityResolver2 | null)?.getExternalSubset?.(root, proxy.getSystemId()) ??
      null;
    const { publicId = null, systemId = null } = idsOf(subset);
    return subset === null ? null : { publicId, systemId };
  }

  function answerTo(request: EntityRequest): Resolved {
    const { name = "", written } = entityForRequest(request) ?? {};
    const supplied = name === "[dtd]" ? subset : null;
    if (supplied !== null) {
      subset = null;
      return supplied;
    }
    if (!settings.mayRead(name, request.systemId)) {
      proxy.unreadFor.add(settings.featureToRead(name));
      return null;
    }
    const plain = plainQuestion(request.publicId, request.systemId);
    const isWhole = features["use-entity-resolver2"] && written;
    return ask(
      lastResolver(resolver()),
      isWhole ? { ...plain, name, written: written[0], base: written[1] } : plain,
    );
  }

  function resolveEntity(request: EntityRequest): Resolved {
    const answer = answerTo(request);
    const { publicId = request.publicId, systemId = request.systemId } = idsOf(answer);
    if (answer !== null) proxy.publicIds.set(systemId, publicId);
    return answer;
  }

  return { resolveEntity, [SUPPLY_DTD]: supplyDtd } as ParseOptions;
}
