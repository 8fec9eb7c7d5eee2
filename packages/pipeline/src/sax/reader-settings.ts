import { BOOLEAN, checkValue, HAS_SCHEME, type Remedy, STRING, XmlError } from "@xmlpipe/core";
import type { ParseOptions } from "@xmlpipe/parser";
import { SAXNotRecognizedException, SAXNotSupportedException } from "@xmlpipe/proxy";
import { DEFAULT_LIMITS, type Limits } from "@xmlpipe/receiver";

const SAX = "http://xml.org/sax/";
const XERCES = "http://apache.org/xml/features/";
const JAXP = "http://javax.xml.XMLConstants/";

/** The features that can be set, with their defaults. */
const FEATURES = {
  namespaces: true,
  "namespace-prefixes": false,
  "xmlns-uris": false,
  validation: false,
  "external-general-entities": false,
  "external-parameter-entities": false,
  "disallow-doctype-decl": false,
  "load-external-dtd": false,
  "lexical-handler/parameter-entities": true,
  "secure-processing": true,
  "use-entity-resolver2": true,
  "resolve-dtd-uris": false,
  // As in Xerces, it has no effect: the DTD's defaults and types are always used.
  "load-dtd-grammar": true,
};

/** Features that have one value here. */
const FIXED_FEATURES = {
  "use-attributes2": true,
  "string-interning": true,
  "xml-1.1": true,
  xinclude: false,
  "validation/schema": false,
  "validation/schema-full-checking": false,
  "validation/dynamic": false,
  "continue-after-fatal-error": false,
  "use-locator2": true,
  "unicode-normalization-checking": false,
};

const PROPERTIES = {
  "lexical-handler": null as object | null,
  "declaration-handler": null as object | null,
  accessExternalDTD: "all",
  accessExternalSchema: "all",
  accessExternalStylesheet: "all",
};

/** The key of each feature or property whose URI is from Xerces or JAXP, and not from SAX. */
const FOREIGN = new Map([
  [`${XERCES}nonvalidating/load-dtd-grammar`, "load-dtd-grammar"],
  [`${XERCES}nonvalidating/load-external-dtd`, "load-external-dtd"],
  ...[
    "disallow-doctype-decl",
    "xinclude",
    "continue-after-fatal-error",
    "validation/schema",
    "validation/schema-full-checking",
    "validation/dynamic",
  ].map((key) => [`${XERCES}${key}`, key] as const),
  [`${JAXP}feature/secure-processing`, "secure-processing"],
  ...["DTD", "Schema", "Stylesheet"].map(
    (what) => [`${JAXP}property/accessExternal${what}`, `accessExternal${what}`] as const,
  ),
]);

/** The last part of a feature's or property's URI. */
export function keyOf(name: string, kind: "features" | "properties"): string {
  checkValue(name, STRING, "the name");
  return FOREIGN.get(name) ?? name.replace(`${SAX}${kind}/`, "");
}

function lookUp<Table extends object>(
  table: Table,
  name: string,
  kind: "features" | "properties",
): keyof Table {
  const key = keyOf(name, kind);
  if (Object.hasOwn(table, key)) return key as keyof Table;
  throw new SAXNotRecognizedException(`${name} is not one of this reader's ${kind}`);
}

const noLimits = (): Partial<Limits> =>
  Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((limit) => [limit, Infinity]));

/** An XMLReader's features and properties, and what they mean for a parse. */
export class ReaderSettings {
  readonly features = { ...FEATURES, ...FIXED_FEATURES };
  readonly properties = { ...PROPERTIES };
  /** Until `load-external-dtd` is set, it follows `external-parameter-entities`. */
  private dtdDecided = false;

  constructor(allowDoctype: boolean) {
    this.features["disallow-doctype-decl"] = !allowDoctype;
  }

  getFeature(name: string): boolean {
    return this.features[lookUp(this.features, name, "features")];
  }

  setFeature(name: string, value: boolean, parsing: boolean): void {
    const { features } = this;
    const key = lookUp(features, name, "features");
    checkValue(value, BOOLEAN, `the value for ${name}`);
    if (value !== features[key]) {
      // A Locator2 is also a Locator, so a program that turns this off loses nothing.
      if (key === "use-locator2") return;
      if (key in FIXED_FEATURES) throw new SAXNotSupportedException(`${name} is always ${String(!value)}`);
      if (parsing) throw new SAXNotSupportedException(`${name} cannot be changed during a parse`);
    }
    features[key] = value;
    this.dtdDecided ||= key === "load-external-dtd";
    if (!this.dtdDecided) features["load-external-dtd"] = features["external-parameter-entities"];
  }

  getProperty(name: string): object | string | null {
    return this.properties[lookUp(this.properties, name, "properties")];
  }

  setProperty(name: string, value: object | string | null): void {
    const key = lookUp(this.properties, name, "properties");
    const kind = typeof PROPERTIES[key];
    if (typeof value !== kind) {
      throw new SAXNotSupportedException(
        `${name} must be ${kind === "string" ? "a list of protocols in a string" : "a handler or null"}`,
      );
    }
    Object.assign(this.properties, { [key]: value });
  }

  /** The parse options that the features stand for. `limits` are those that the user gave. */
  options(limits: Partial<Limits> | undefined): ParseOptions {
    const { features } = this;
    return {
      namespaces: features.namespaces,
      allowDoctype: !features["disallow-doctype-decl"],
      limits: features["secure-processing"] ? limits : { ...noLimits(), ...limits },
    };
  }

  /** The feature that lets an entity of this name be read. */
  featureToRead(name: string): keyof typeof FEATURES {
    if (name === "[dtd]" && this.dtdDecided) return "load-external-dtd";
    return /^[%[]/.test(name) ? "external-parameter-entities" : "external-general-entities";
  }

  /** Whether the features ask for an entity of this name. SAX says that a validating parser reads all. */
  wants(name: string): boolean {
    return this.features[this.featureToRead(name)] || this.features.validation;
  }

  /** Whether the resolver is to be asked for an entity. It throws if that is wanted, but the protocol is not allowed. */
  mayRead(name: string, systemId: string): boolean {
    if (!this.wants(name)) return false;
    const allowed = this.properties.accessExternalDTD.toLowerCase().replace(/\s/g, "").split(",");
    const protocol = HAS_SCHEME.exec(systemId.trimStart())?.[0].slice(0, -1).toLowerCase() ?? "file";
    if (allowed.includes("all") || allowed.includes(protocol)) return true;
    throw new XmlError(
      "entity-refused",
      `${systemId} was not read: the property accessExternalDTD does not allow ${protocol}`,
    );
  }
}

/** An error's reason, with advice that names SAX features in place of options. `unread` lists the features that kept an entity from being read. */
export function reasonForSax(error: XmlError, unread: Iterable<string>): string {
  const advice = ({ option, lead }: Remedy): string | undefined => {
    if (option === "allowDoctype") return `${lead} turn the feature disallow-doctype-decl off`;
    if (option === "namespaces") return `${lead} turn the feature namespaces off`;
    if (option !== "resolveEntity") return undefined;
    const features = [...unread].join(" and ");
    return `${lead} ${features && `turn on ${features}, and `}supply them from an EntityResolver`;
  };
  const ours = error.remedies.map(advice);
  const fault = [error.fault, ...ours.filter((text) => text !== undefined)].join("; ");
  return new XmlError(error.code, fault, { remedies: error.remedies.filter((_, i) => ours[i] === undefined) })
    .reason;
}
