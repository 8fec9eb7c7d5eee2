import { BOOLEAN, checkOptions, XmlError } from "@xmlpipe/core";
import {
  isInputError,
  isRepair,
  parse,
  PARSE_OPTIONS,
  type ParseOptions,
  parseStream,
  type XmlSource,
} from "@xmlpipe/parser";
import {
  type ContentHandler,
  type ContentHandlerProxyOptions,
  type DeclHandler,
  type DTDHandler,
  type InputSource,
  SAXException,
  SAXNotSupportedException,
  SAXParseException,
} from "@xmlpipe/proxy";
import { Configuration, ReceiverOptions } from "@xmlpipe/receiver";
import { DtdValidator } from "@xmlpipe/validator";
import { splitOptions } from "../produce";
import { listensTo } from "./listeners";
import { entityOptions } from "./reader-entities";
import { LocalNameBlanker, ReaderProxy } from "./reader-proxy";
import { keyOf, ReaderSettings, reasonForSax } from "./reader-settings";
import { SaxReader, type TextProperty } from "./sax-reader";

const { STANDALONE, XML_1_1 } = ReceiverOptions;

/** The parse options that the reader derives from its features, and so does not accept. */
const SET_BY_FEATURES = ["namespaces", "resolveEntity"];

function asInputSource<Content>(input: Content | InputSource<Content>): InputSource<Content> {
  return typeof input === "object" && input !== null && "content" in input ? input : { content: input };
}

function asException(error: XmlError, proxy: ReaderProxy): SAXParseException {
  const reason = reasonForSax(error, proxy.unreadFor);
  return new SAXParseException(
    reason,
    proxy.publicIds.get(error.systemId) ?? null,
    error.systemId,
    error.line,
    error.column,
    error,
  );
}

/**
 * SAX2's entry point. A fault in the input is a SAXParseException, whose `cause` is the XmlError.
 *
 * Name a feature or a property by its URI, or by the URI's last part. The features are:
 *
 * - `namespaces` (on), `namespace-prefixes` and `xmlns-uris` (off): as in SAX.
 * - `validation` (off): validates by the DTD. Faults go to `ErrorHandler.error`, white space between elements goes to
 *   `ignorableWhitespace`, and the `EntityResolver` is asked for every external entity.
 * - `external-general-entities` and `external-parameter-entities` (off): asks the `EntityResolver` for them.
 *   `load-external-dtd` does so for the external DTD, and defaults to the value of `external-parameter-entities`.
 * - `disallow-doctype-decl` (off): a DOCTYPE is a fatal error.
 * - `secure-processing` (on): the default limits apply. If it is off, only the limits that you passed apply.
 * - `use-entity-resolver2` (on): uses the extra methods and parameters of an `EntityResolver2`.
 * - `lexical-handler/parameter-entities` (on): reports where parameter entities and `[dtd]` start and end.
 * - `resolve-dtd-uris` (off): resolves the system ids in declarations against their file.
 * - `is-standalone`: what the document declares. Read it during a parse, after `startDocument`.
 * - `load-dtd-grammar` has no effect, as in Xerces. `use-attributes2` and `use-locator2` are always on. `xinclude`,
 *   `continue-after-fatal-error`, `validation/schema` and `validation/dynamic` are always off.
 *
 * The properties are:
 *
 * - `lexical-handler` and `declaration-handler`: as in SAX.
 * - `document-xml-version`: `1.0` or `1.1`. Read it during a parse, after `startDocument`.
 * - `accessExternalDTD`: the protocols that the resolver may be asked for, such as `file,https`; by default `all`. An
 *   entity with another protocol is a fatal error.
 * - `accessExternalSchema` and `accessExternalStylesheet` are accepted, but the reader never loads either.
 *
 * For an unread entity in an attribute's value, the reader calls `ErrorHandler.warning`. With the option `recover`,
 * each repair goes to `ErrorHandler.error`.
 */
export class XMLReader extends SaxReader {
  private readonly settings: ReaderSettings;
  private readonly options: ParseOptions;
  private readonly ignorableWhitespace: boolean;
  private proxy: ReaderProxy | null = null;

  /** `options` chooses the parser, the limits and the like. */
  constructor(
    options: Omit<ParseOptions, "namespaces" | "resolveEntity"> &
      Pick<ContentHandlerProxyOptions, "ignorableWhitespace"> = {},
  ) {
    super();
    checkOptions(options, PARSE_OPTIONS);
    const [{ ignorableWhitespace }, parsing] = splitOptions(options, { ignorableWhitespace: BOOLEAN });
    this.ignorableWhitespace = ignorableWhitespace === true;
    this.options = parsing;
    this.settings = new ReaderSettings(options.allowDoctype ?? true);
  }

  getFeature(name: string): boolean {
    if (keyOf(name, "features") === "is-standalone") return this.declares(name, STANDALONE);
    return this.settings.getFeature(name);
  }

  setFeature(name: string, value: boolean): void {
    if (keyOf(name, "features") === "is-standalone") {
      throw new SAXNotSupportedException(`${name} can only be read`);
    }
    this.settings.setFeature(name, value, this.proxy !== null);
  }

  getProperty<T extends string = string>(name: TextProperty): T;
  getProperty(name: string): object | null;
  getProperty(name: string): object | string | null {
    if (keyOf(name, "properties") === "document-xml-version") {
      return this.declares(name, XML_1_1) ? "1.1" : "1.0";
    }
    return this.settings.getProperty(name);
  }

  setProperty(name: string, value: object | string | null): void {
    if (keyOf(name, "properties") === "document-xml-version") {
      throw new SAXNotSupportedException(`${name} can only be read`);
    }
    this.settings.setProperty(name, value);
    this.connectHandlers();
  }

  private declares(name: string, bit: number): boolean {
    const properties = this.proxy?.documentProperties ?? null;
    if (properties !== null) return (properties & bit) !== 0;
    throw new SAXNotSupportedException(
      `${name} can be read only during a parse, after startDocument has returned`,
    );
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
      parse(source.content, proxy.validator ?? proxy, this.optionsFor(source, proxy));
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
      await parseStream(source.content, proxy.validator ?? proxy, this.optionsFor(source, proxy));
    } catch (error) {
      this.fail(error, proxy);
    } finally {
      this.proxy = null;
    }
  }

  /** For a handler, during `parseStream`: makes the reader await a promise before it reads on, and before it ends. */
  waitFor(promise: PromiseLike<unknown>): void {
    if (this.proxy === null) {
      throw new SAXException("this reader is not parsing, so there is no run for waitFor to pause");
    }
    this.proxy.getPipelineConfiguration().waitFor(promise);
  }

  private get reportsIgnorableWhitespace(): boolean {
    return this.ignorableWhitespace || this.getFeature("validation");
  }

  private begin(): ReaderProxy {
    if (this.proxy !== null) {
      throw new SAXException("this reader is parsing already; use another for a nested document");
    }
    const namespacePrefixes = this.getFeature("namespace-prefixes");
    this.proxy = new ReaderProxy(
      {},
      {
        undeclareNamespaces: true,
        namespacePrefixes,
        xmlnsUris: this.getFeature("xmlns-uris"),
        ignorableWhitespace: this.reportsIgnorableWhitespace,
      },
    );
    this.proxy.tellsDtdBounds = this.getFeature("lexical-handler/parameter-entities");
    if (this.getFeature("validation")) {
      this.proxy.validator = new DtdValidator(this.proxy, { onError: this.warningHandler(this.proxy) });
    }
    this.connectHandlers();
    return this.proxy;
  }

  private connectHandlers(): void {
    const { proxy } = this;
    if (proxy === null) return;
    let handler = this.getContentHandler() ?? {};
    proxy.warnsOfSkipped = this.options.skipEntities === undefined && !listensTo(handler, "skippedEntity");
    const namespaces = this.getFeature("namespaces");
    if (!namespaces || (this.getFeature("namespace-prefixes") && !this.getFeature("xmlns-uris"))) {
      const blanker = new LocalNameBlanker(namespaces);
      blanker.setContentHandler(handler);
      handler = blanker;
    }
    proxy.setUnderlyingContentHandler(handler);
    proxy.setLexicalHandler(this.getProperty("lexical-handler") ?? {});
    const declHandler: DeclHandler = this.getProperty("declaration-handler") ?? {};
    const dtdHandler = this.getDTDHandler() ?? {};
    const resolving = this.getFeature("resolve-dtd-uris")
      ? proxy.resolvingSystemIds(dtdHandler, declHandler)
      : null;
    proxy.setDeclHandler(resolving ?? declHandler);
    proxy.setDTDHandler(resolving ?? dtdHandler);
  }

  private optionsFor(source: InputSource<unknown>, proxy: ReaderProxy): ParseOptions {
    const systemId = source.systemId ?? this.options.systemId;
    proxy.publicIds.set(systemId ?? null, source.publicId ?? null);
    const onWarning = this.warningHandler(proxy);
    for (const name of SET_BY_FEATURES.filter((name) => name in this.options)) {
      onWarning(new XmlError("unknown-option", `${name} is ignored, as an XMLReader has features for that`));
    }
    return {
      // In SAX an entity that is not read is not an error; the handler's skippedEntity is called for it.
      skipEntities: true,
      ...this.options,
      systemId,
      encoding: source.encoding ?? this.options.encoding,
      ...this.settings.options(this.options.limits),
      onWarning,
      ...entityOptions(() => this.getEntityResolver(), this.settings, proxy),
    };
  }

  /** Warnings go to the option `onWarning` and to the error handler, and with neither to the console. */
  private warningHandler(proxy: ReaderProxy): (warning: XmlError) => void {
    const fallback = new Configuration().makePipelineConfiguration();
    const { onWarning } = this.options;
    return (warning) => {
      const handler = this.getErrorHandler();
      const level = isRepair(warning) || warning.code === "invalid" ? "error" : "warning";
      if (listensTo(handler, level)) handler?.[level]?.(asException(warning, proxy));
      else if (onWarning === undefined) {
        const { code, systemId, line, column } = warning;
        fallback.warn(new XmlError(code, reasonForSax(warning, proxy.unreadFor), { systemId, line, column }));
      }
      onWarning?.(warning);
    };
  }

  private fail(error: unknown, proxy: ReaderProxy): never {
    if (!isInputError(error, proxy.validator ?? proxy)) throw error;
    const exception = asException(error, proxy);
    this.getErrorHandler()?.fatalError?.(exception);
    throw exception;
  }
}
