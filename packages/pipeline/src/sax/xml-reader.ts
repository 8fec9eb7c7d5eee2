import { parse, type ParseOptions, parseStream, type XmlSource } from "@xmlpipe/parser";
import { isInputFault } from "@xmlpipe/parser/internal";
import {
  type ContentHandler,
  type DTDHandler,
  type InputSource,
  SAXException,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
} from "@xmlpipe/proxy";
import { Configuration, type XmlError } from "@xmlpipe/receiver";
import { listensTo } from "./listeners";
import { LocalNameBlanker, ReaderProxy } from "./reader-proxy";
import { SaxReader } from "./sax-reader";

/** Features that have one value here. */
const FIXED_FEATURES = new Map([
  ["use-attributes2", true],
  ["string-interning", true],
  ["xml-1.1", true],
  ["validation", false],
  ["resolve-dtd-uris", false],
  ["use-locator2", false],
  ["use-entity-resolver2", false],
  ["unicode-normalization-checking", false],
  ["lexical-handler/parameter-entities", false],
]);

function lookUp<T>(
  settings: ReadonlyMap<string, T>,
  kind: "features" | "properties",
  name: string,
): [key: string, value: T] {
  const key = name.replace(`http://xml.org/sax/${kind}/`, "");
  const value = settings.get(key);
  if (value === undefined) throw new SAXNotRecognizedException(`${name} is not one of this reader's ${kind}`);
  return [key, value];
}

function asInputSource<Content>(input: Content | InputSource<Content>): InputSource<Content> {
  return typeof input === "object" && input !== null && "content" in input ? input : { content: input };
}

function asException(error: XmlError): SAXParseException {
  return new SAXParseException(error.reason, null, error.systemId, error.line, error.column, error);
}

/** SAX2's entry point. A fault in the input is a SAXParseException, whose `cause` is the XmlError. */
export class XMLReader extends SaxReader {
  private readonly features: Map<string, boolean>;
  private readonly properties = new Map<string, object | null>([
    ["lexical-handler", null],
    ["declaration-handler", null],
  ]);
  private proxy: ReaderProxy | null = null;

  /** `options` chooses the parser, the limits and the like. */
  constructor(private readonly options: Omit<ParseOptions, "namespaces" | "resolveEntity"> = {}) {
    super();
    this.features = new Map([
      ["namespaces", true],
      ["namespace-prefixes", false],
      ["xmlns-uris", false],
      ["external-general-entities", false],
      ["external-parameter-entities", false],
      ...FIXED_FEATURES,
    ]);
  }

  getFeature(name: string): boolean {
    return lookUp(this.features, "features", name)[1];
  }

  setFeature(name: string, value: boolean): void {
    const [key, current] = lookUp(this.features, "features", name);
    if (value === current) return;
    if (FIXED_FEATURES.has(key)) throw new SAXNotSupportedException(`${name} is always ${String(current)}`);
    if (this.proxy !== null) throw new SAXNotSupportedException(`${name} cannot be changed during a parse`);
    this.features.set(key, value);
  }

  getProperty(name: string): object | null {
    return lookUp(this.properties, "properties", name)[1];
  }

  setProperty(name: string, value: object | null): void {
    const [key] = lookUp(this.properties, "properties", name);
    if (typeof value !== "object") throw new SAXNotSupportedException(`${name} must be a handler or null`);
    this.properties.set(key, value);
    this.connectHandlers();
  }

  override setContentHandler(handler: ContentHandler | null): void {
    super.setContentHandler(handler);
    this.connectHandlers();
  }

  override setDTDHandler(handler: DTDHandler | null): void {
    super.setDTDHandler(handler);
    this.connectHandlers();
  }

  parse(input: string | Uint8Array | InputSource): void {
    const source = asInputSource(input);
    const proxy = this.begin();
    try {
      parse(source.content, proxy, this.optionsFor(source, proxy));
    } catch (error) {
      this.fail(error, proxy);
    } finally {
      this.proxy = null;
    }
  }

  async parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void> {
    const source = asInputSource(input);
    const proxy = this.begin();
    try {
      await parseStream(source.content, proxy, this.optionsFor(source, proxy));
    } catch (error) {
      this.fail(error, proxy);
    } finally {
      this.proxy = null;
    }
  }

  private begin(): ReaderProxy {
    if (this.proxy !== null) {
      throw new SAXException("this reader is parsing already; use another for a nested document");
    }
    const namespacePrefixes = this.getFeature("namespace-prefixes");
    this.proxy = new ReaderProxy(
      {},
      { undeclareNamespaces: true, namespacePrefixes, xmlnsUris: this.getFeature("xmlns-uris") },
    );
    this.connectHandlers();
    return this.proxy;
  }

  private connectHandlers(): void {
    const { proxy } = this;
    if (proxy === null) return;
    let handler = this.getContentHandler() ?? {};
    const namespaces = this.getFeature("namespaces");
    if (!namespaces || (this.getFeature("namespace-prefixes") && !this.getFeature("xmlns-uris"))) {
      const blanker = new LocalNameBlanker(namespaces);
      blanker.setContentHandler(handler);
      handler = blanker;
    }
    proxy.setUnderlyingContentHandler(handler);
    proxy.setLexicalHandler(this.getProperty("lexical-handler") ?? {});
    proxy.setDeclHandler(this.getProperty("declaration-handler") ?? {});
    proxy.setDTDHandler(this.getDTDHandler() ?? {});
  }

  private optionsFor({ systemId, encoding }: InputSource<unknown>, proxy: ReaderProxy): ParseOptions {
    return {
      // In SAX an entity that is not read is no fault, but a call of skippedEntity.
      skipEntities: true,
      ...this.options,
      systemId: systemId ?? this.options.systemId,
      encoding: encoding ?? this.options.encoding,
      namespaces: this.getFeature("namespaces"),
      onWarning: this.warningHandler(),
      resolveEntity: (entity) => {
        if (!this.getFeature(proxy.afterDtd ? "external-general-entities" : "external-parameter-entities")) {
          return null;
        }
        return this.getEntityResolver()?.resolveEntity?.(entity.publicId, entity.systemId) ?? null;
      },
    };
  }

  /** Warnings go to the option `onWarning` and to the error handler, and with neither to the console. */
  private warningHandler(): (warning: XmlError) => void {
    const fallback = new Configuration().makePipelineConfiguration();
    const { onWarning } = this.options;
    return (warning) => {
      const handler = this.getErrorHandler();
      if (listensTo(handler, "warning")) handler?.warning?.(asException(warning));
      else if (onWarning === undefined) fallback.warn(warning);
      onWarning?.(warning);
    };
  }

  private fail(error: unknown, proxy: ReaderProxy): never {
    if (!isInputFault(error, proxy)) throw error;
    const exception = asException(error);
    this.getErrorHandler()?.fatalError?.(exception);
    throw exception;
  }
}
