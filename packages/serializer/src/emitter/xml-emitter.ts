import {
  checkValue,
  declarationName,
  declaredPrefix,
  doctypeText,
  errorAt,
  isName,
  addIfNew,
  NamespaceScope,
  shorten,
  splitName,
  STRING,
} from "@xmlpipe/core";
import { documentNumber, type DocumentType, IS_ADDED, ReceiverOptions } from "@xmlpipe/receiver";
import { Emitter } from "./emitter";
import { UNESCAPED, VERBATIM, XML_10, XML_11 } from "./escapes";
import { defaultsOf, doctypeFault } from "./kept-doctype";
import type { NameMarkup } from "./name-markup";
import { indentUnit, nonUtf8Encoding } from "./options";
import { encodeMarkup, type Escapes, type Markup } from "./output";

const {
  CDATA_CONTINUES,
  DEFAULTED_ATTRIBUTE,
  DISABLE_ESCAPING,
  FRAGMENT,
  NOT_STANDALONE,
  STANDALONE,
  USE_CDATA,
  XML_1_1,
  XML_DECLARATION,
} = ReceiverOptions;

const QUOTE = 0x22;
const GREATER_THAN = 0x3e;

const CACHED_DECLARATIONS = 64;
/** A URI that needs no escape. */
const PLAIN_URI = /^[\w:/.#-]{0,200}$/;

/**
 * The construct that is still open in the output, which the next event finishes. `Document` means that the XML
 * declaration, if any, is yet to be written.
 */
export const enum Open {
  Nothing,
  Document,
  Tag,
  Cdata,
}

/** Writes XML. */
export class XmlEmitter extends Emitter {
  protected unclosed = Open.Document;
  protected documentProperties = 0;
  protected readonly elements: NameMarkup[] = [];
  protected scope = new NamespaceScope();
  /** Whether a line end must be written before the next top-level markup. */
  protected needsNewline = false;
  /** Top-level text makes this a fragment, in which an added line end would be content. */
  private hasTopLevelText = false;
  /** The last characters of the open CDATA section, which the next piece could make into `]]>`. */
  private cdataTail = "";
  protected dtdDefaults: Map<string, Map<string, string>> | null = null;
  /** The DTD's default attributes for the current element that no event has matched yet. */
  protected unmetDefaults: Map<string, string> | null = null;
  /**
   * Where the current element was read. 0 for a new element, which may rely on the DTD's defaults without a warning.
   */
  private elementLocationId = 0;
  /** The defaults that have been warned about. Kept here and not in the run, because a merge is many runs. */
  private readonly warned = new Set<string>();
  private declarationCache: Map<number, Markup> | null = null;

  override open(): void {
    super.open();
    this.warned.clear();
    this.declarationCache = null;
    this.escapes = XML_10;
    this.unclosed = Open.Document;
    this.documentProperties = 0;
    this.elements.length = 0;
    this.scope = new NamespaceScope();
    this.needsNewline = false;
    this.hasTopLevelText = false;
    this.dtdDefaults = null;
  }

  /** Whether the last thing written is the root's start tag, which still lacks its `>`. */
  get isInRootTag(): boolean {
    return this.unclosed === Open.Tag && this.elements.length === 1;
  }

  override flush(): void {
    if (this.unclosed === Open.Tag) this.closePending();
    super.flush();
  }

  override startDocument(properties: number): void {
    if (this.unclosed !== Open.Document && documentNumber(properties) > 0) {
      this.closePending();
      if (!this.hasTopLevelText && (properties & FRAGMENT) === 0) this.output.ascii("\n");
      this.escapes = XML_10;
      this.unclosed = Open.Document;
      this.needsNewline = false;
      this.dtdDefaults = null;
    }
    this.documentProperties = properties;
  }

  protected checkDoctypePlace(): void {
    if (this.elements.length > 0) {
      this.fail("event-order", "documentType is out of order: an element is open");
    }
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.beforeMarkup(locationId);
    const clean = (text: string | null): string | null => text && this.clean(text, this.escapes.literal);
    const written = {
      ...doctype,
      systemId: clean(doctype.systemId),
      internalSubset: clean(doctype.internalSubset),
    };
    const fault = doctypeFault(written);
    if (fault !== null) this.fail("bad-dtd", `the DOCTYPE cannot be written: ${fault}`);
    this.checkDoctypePlace();
    this.write(`<!DOCTYPE ${doctypeText(written)}>`, this.escapes.verbatim);
    this.noteDefaults(doctype);
    this.needsNewline = true;
  }

  protected noteDefaults(doctype: DocumentType): void {
    const defaults = defaultsOf(doctype);
    this.dtdDefaults = defaults.size > 0 ? defaults : null;
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number, properties = 0): void {
    this.beforeMarkup(locationId);
    const isFromInput = (properties & IS_ADDED) === 0;
    const name = this.enter(nameCode, isFromInput ? locationId : 0);
    this.output.markup(name.startTag);
  }

  /** Pushes an element on the stack, but writes nothing yet. */
  protected enter(nameCode: number, elementLocationId: number): NameMarkup {
    this.elementLocationId = elementLocationId;
    const name = this.nameOf(nameCode);
    this.elements.push(name);
    if (this.elements.length === 1) this.output.release();
    this.scope.enter();
    const defaults = this.dtdDefaults?.get(name.text);
    this.unmetDefaults = defaults === undefined ? null : new Map(defaults);
    return name;
  }

  override namespace(namespaceCode: number, properties: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    const uri = this.names.getURIFromNamespaceCode(namespaceCode);
    // XML 1.0 cannot undeclare a prefix, and leaving it in scope changes no name.
    if (uri === "" && prefix !== "" && !this.escapes.isXml11) return;
    this.scope.bind(prefix, uri);
    if (this.unmetDefaults !== null && this.isLeftToDtd(declarationName(prefix), uri, properties)) return;
    const known = this.declarationCache?.get(namespaceCode);
    if (known !== undefined) return this.output.markup(known);
    this.writeDeclaration(prefix, uri);
    // Files such as SOAP's repeat a few declarations on every element.
    if (
      this.elements.length > 1 &&
      (this.declarationCache ??= new Map()).size < CACHED_DECLARATIONS &&
      PLAIN_URI.test(uri)
    ) {
      this.declarationCache.set(namespaceCode, encodeMarkup(` ${declarationName(prefix)}="${uri}"`));
    }
  }

  override attribute(
    nameCode: number,
    _typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.locationId = locationId;
    const name = this.nameOf(nameCode);
    if (this.isLeftToDtd(name.text, value, properties)) return;
    this.output.markup(name.attribute);
    this.writeValue(value, locationId, properties, this.escapes.attribute);
    this.output.byte(QUOTE);
  }

  override startContent(): void {
    if (this.unmetDefaults !== null) this.overrideDefaults(this.unmetDefaults);
    this.unclosed = Open.Tag;
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.locationId = locationId;
    if (this.elements.length === 0) this.hasTopLevelText = true;
    if ((properties & (USE_CDATA | DISABLE_ESCAPING)) === USE_CDATA) return this.writeCdata(text, properties);
    if (text === "") return;
    if (this.unclosed !== Open.Nothing) this.closePending();
    this.write(text, (properties & DISABLE_ESCAPING) === 0 ? this.escapes.text : UNESCAPED);
  }

  override comment(text: string, locationId: number): void {
    if (this.options.comments === false) return;
    this.beforeMarkup(locationId);
    this.write(this.commentMarkup(text), this.escapes.verbatim);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.beforeMarkup(locationId);
    this.write(this.instructionMarkup(target, data), this.escapes.verbatim);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.beforeMarkup(locationId);
    checkValue(name, STRING, "the entity's name");
    if (!isName(name)) this.fail("bad-name", `"${shorten(name)}" cannot be an entity's name`);
    this.write(`&${name};`, VERBATIM);
  }

  override endElement(): void {
    const name =
      this.elements.pop() ?? this.fail("event-order", "endElement is out of order: no element is open");
    this.scope.leave();
    if (this.unclosed === Open.Cdata) this.closePending();
    // The root's end waits for `close`, so that the output of a failed run is never a whole document.
    if (this.elements.length === 0) this.output.hold();
    if (this.unclosed === Open.Tag) this.output.ascii("/>");
    else this.output.markup(name.endTag);
    this.unclosed = Open.Nothing;
  }

  override close(): void {
    if (this.elements.length > 0) {
      this.fail(
        "event-order",
        "close is out of order: an element is still open, so endElement must come first",
      );
    }
    this.beforeMarkup(0);
    super.close();
  }

  /** At a fragment's top level, a line end would be content. */
  private get newlines(): boolean {
    return (
      this.options.newlines ??
      (indentUnit(this.options) !== null && (this.documentProperties & FRAGMENT) === 0)
    );
  }

  private beforeMarkup(locationId: number): void {
    this.locationId = locationId;
    if (this.unclosed !== Open.Nothing) this.closePending();
    if (this.elements.length > 0 || this.hasTopLevelText) return;
    if (this.needsNewline) this.output.ascii("\n");
    this.needsNewline = this.newlines;
  }

  protected closePending(): void {
    if (this.unclosed === Open.Tag) this.output.byte(GREATER_THAN);
    else if (this.unclosed === Open.Cdata) this.output.ascii("]]>");
    else if (this.unclosed === Open.Document) this.writeXmlDeclaration();
    this.unclosed = Open.Nothing;
  }

  private writeXmlDeclaration(): void {
    const has = (bit: number): boolean => (this.documentProperties & bit) !== 0;
    const encoding = nonUtf8Encoding(this.options);
    if (has(XML_1_1)) this.escapes = XML_11;
    else if (encoding === null && !(this.options.declaration ?? has(XML_DECLARATION))) return;
    const standalone = has(STANDALONE | NOT_STANDALONE)
      ? ` standalone="${has(STANDALONE) ? "yes" : "no"}"`
      : "";
    this.output.ascii(
      `<?xml version="${has(XML_1_1) ? "1.1" : "1.0"}" encoding="${encoding ?? "UTF-8"}"${standalone}?>`,
    );
    this.needsNewline = this.newlines || !has(FRAGMENT);
  }

  /** Writes an attribute's value, without the quotes. */
  protected writeValue(value: string, locationId: number, properties: number, escapes: Escapes): void {
    const parts = this.skippedIn(value, locationId, properties);
    if (parts !== null) {
      parts.forEach((part, i) =>
        i % 2 === 0 ? this.write(part, escapes) : this.write(`&${part};`, VERBATIM),
      );
    } else if ((properties & DISABLE_ESCAPING) === 0) this.write(value, escapes);
    else {
      this.write(
        value.replace(/["']/g, (quote) => escapes[quote.charCodeAt(0)] ?? quote),
        UNESCAPED,
      );
    }
  }

  private writeCdata(text: string, properties: number): void {
    if (this.unclosed !== Open.Cdata) {
      this.closePending();
      this.output.ascii("<![CDATA[");
      this.cdataTail = "";
      this.unclosed = Open.Cdata;
    }
    const whole = this.cdataTail + this.clean(text, this.escapes.text);
    // For what a CDATA section cannot contain, such as `]]>` or a carriage return, end the section and start another.
    const special = this.escapes.isXml11 ? /\]\]>|(?![\t\n])[\p{Cc}\u2028]/gu : /\]\]>|\r/g;
    const split = whole.replace(special, (found) =>
      found === "]]>" ? "]]]]><![CDATA[>" : `]]>&#${found.charCodeAt(0)};<![CDATA[`,
    );
    this.write(split.slice(this.cdataTail.length), this.escapes.verbatim);
    this.cdataTail = whole.endsWith("]]") ? "]]" : whole.endsWith("]") ? "]" : "";
    if ((properties & CDATA_CONTINUES) === 0) this.closePending();
  }

  /**
   * Whether an attribute can be omitted: it came from a default, and the DTD in the output has the same default. Also
   * removes the name from `unmetDefaults`.
   */
  protected isLeftToDtd(name: string, value: string, properties: number): boolean {
    const defaults = this.unmetDefaults;
    if (defaults === null) return false;
    const supplied = defaults.get(name) === value;
    defaults.delete(name);
    return supplied && (properties & DEFAULTED_ATTRIBUTE) !== 0;
  }

  /**
   * Handles the DTD defaults that this element lacks, as when a filter has removed or renamed an attribute. The next
   * parser will add them again. So this overrides a default `xmlns` that would change a namespace, throws for a
   * default whose prefix is unbound, and warns of the other attributes.
   */
  protected overrideDefaults(defaults: Map<string, string>): void {
    for (const [name, value] of defaults) {
      const prefix = declaredPrefix(name);
      if (prefix === null) continue;
      const wanted = this.scope.resolve(prefix);
      if (wanted === "" && prefix !== "") this.scope.bind(prefix, value);
      else if (wanted !== value) this.writeDeclaration(prefix, wanted);
    }
    const element = this.elements[this.elements.length - 1].text;
    for (const name of defaults.keys()) {
      if (declaredPrefix(name) !== null) continue;
      const [prefix] = splitName(name);
      if (prefix !== "" && this.scope.resolve(prefix) === "") {
        this.fail(
          "unbound-prefix",
          `the DTD gives this element ${name}, whose namespace was removed; remove the DOCTYPE too, with stripDoctype() or --strip-doctype`,
        );
      }
      if (this.elementLocationId === 0 || !addIfNew(this.warned, `${element} ${name}`)) continue;
      const fault = `<${shorten(element)}> has no ${shorten(name)}, so the next reader will get the DTD's default; to prevent that, set it to another value, or remove the DOCTYPE`;
      this.getPipelineConfiguration().warn(errorAt(this, this.elementLocationId, "dtd-default", fault));
    }
  }
}
