import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { XmlError } from "@xmlpipe/core";
import { parse } from "@xmlpipe/parser";
import { BaseReceiver } from "@xmlpipe/receiver";
import { normalizeAddress, normalizePublicId } from "./catalog-ids";

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/** One rule of a catalog. */
export interface CatalogEntry {
  /** The element's name, such as `rewriteSystem`. */
  readonly kind: string;
  /** The identifier that the rule matches, or the prefix or suffix of one. */
  readonly key: string;
  /** An absolute URL. */
  readonly target: string;
  readonly prefersPublic: boolean;
}

const KEY_ATTRIBUTES = [
  "publicId",
  "systemId",
  "name",
  "publicIdStartString",
  "systemIdStartString",
  "uriStartString",
  "systemIdSuffix",
  "uriSuffix",
];
const TARGET_ATTRIBUTES = ["uri", "rewritePrefix", "catalog"];

class EntryCollector extends BaseReceiver {
  readonly entries: CatalogEntry[] = [];
  private readonly ancestors: { base: string; prefersPublic: boolean; isForeign: boolean }[];
  private nameCode = 0;
  private readonly attributes = new Map<string, string>();

  constructor(private readonly url: string) {
    super();
    this.ancestors = [{ base: url, prefersPublic: true, isForeign: false }];
  }

  override startElement(nameCode: number): void {
    this.nameCode = nameCode;
    this.attributes.clear();
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    this.attributes.set(this.names.getDisplayName(nameCode), value);
  }

  override startContent(): void {
    const { attributes, ancestors } = this;
    const { uri, localName: kind } = this.names.getName(this.nameCode);
    if (ancestors.length === 1 && (uri !== CATALOG_NAMESPACE || kind !== "catalog")) {
      throw new XmlError(
        "bad-option",
        `this is not a catalog: its root must be <catalog> in ${CATALOG_NAMESPACE}`,
        {
          systemId: fileURLToPath(this.url),
        },
      );
    }
    const outer = ancestors[ancestors.length - 1];
    const resolveUrl = (base: string, address: string): string =>
      URL.canParse(address, base) ? new URL(address, base).href : address;
    const base = resolveUrl(outer.base, attributes.get("xml:base") ?? "");
    const prefersPublic = attributes.has("prefer")
      ? attributes.get("prefer") === "public"
      : outer.prefersPublic;
    const isForeign = outer.isForeign || uri !== CATALOG_NAMESPACE;
    ancestors.push({ base, prefersPublic, isForeign });
    const firstValueOf = (names: string[]): string | undefined =>
      names.map((name) => attributes.get(name)).find((value) => value !== undefined);
    const key = firstValueOf(KEY_ATTRIBUTES) ?? "";
    const target = firstValueOf(TARGET_ATTRIBUTES);
    if (isForeign || target === undefined) return;
    this.entries.push({
      kind,
      key: /public/i.test(kind) ? normalizePublicId(key) : normalizeAddress(key),
      target: resolveUrl(base, target),
      prefersPublic,
    });
  }

  override endElement(): void {
    this.ancestors.pop();
  }
}

/** The rules of the catalog at a `file:` URL. */
export function readCatalog(url: string): CatalogEntry[] {
  const collector = new EntryCollector(url);
  parse(readFileSync(new URL(url)), collector, { systemId: fileURLToPath(url) });
  return collector.entries;
}
