import {
  asText,
  checkValue,
  codePointName,
  declarationErrorMessage,
  declarationName,
  errorAt,
  isName,
  isNCName,
  type Remedy,
  shorten,
  STRING,
  warnOfUnknownOptions,
} from "@xmlpipe/core";
import {
  BaseReceiver,
  INTERNAL,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
  type ValueParts,
} from "@xmlpipe/receiver";
import { type EscapeSet, VERBATIM, XML_10 } from "./escapes";
import { CACHED_NAMES, LONGEST_CACHED, markupFor, type NameMarkup } from "./name-markup";
import { nonUtf8Encoding, OUTPUT_OPTIONS, type OutputOptions } from "./options";
import { escapeIn, type Escapes, type Output } from "./output";

/**
 * The emitter for the output method `text`, and the base class of the others. Its checks keep text from becoming
 * markup.
 */
export class Emitter extends BaseReceiver {
  protected escapes: EscapeSet = XML_10;
  /** Where the current event came from, for errors. */
  protected locationId = 0;
  private readonly checkedNames: (NameMarkup | undefined)[] = [];

  constructor(
    protected readonly output: Output,
    protected readonly options: OutputOptions,
  ) {
    super();
  }

  /** Resets all state: an earlier stream may have failed half-way, or used another name pool. */
  override open(): void {
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.options, OUTPUT_OPTIONS, "output");
    this.getPipelineConfiguration()[INTERNAL].outputs.add(this);
    this.output.discard();
    this.output.outlet.start(nonUtf8Encoding(this.options), this.options.method !== "text");
    this.checkedNames.length = 0;
    this.locationId = 0;
  }

  override characters(text: string, locationId: number, _properties: number): void {
    this.locationId = locationId;
    this.write(text, VERBATIM);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.locationId = locationId;
    this.fail("unread-entity", `this output needs the text of &${shorten(name)};, which was skipped`);
  }

  override close(): void {
    // One run can have any number of outputs, one after another.
    this.getPipelineConfiguration()[INTERNAL].outputs.delete(this);
    this.output.release();
    this.output.flush();
  }

  /** Sends the buffered output to the destination. */
  flushBuffer(): void {
    this.output.flush();
  }

  /** Like `flushBuffer`, but `XmlEmitter` first ends an open start tag. */
  flush(): void {
    this.flushBuffer();
  }

  protected write(text: string, escapes: Escapes): void {
    text = asText(text, "the text");
    for (let at = this.output.text(text, 0, escapes); at >= 0; at = this.output.text(text, at + 1, escapes)) {
      this.output.text(this.substitute(text.charCodeAt(at)), 0, escapes);
    }
  }

  /**
   * Applies the option `invalidCharacters` to the text of a comment, instruction or CDATA section. Check the result,
   * not the input: dropping a character can join two dashes.
   */
  protected clean(text: string, escapes: Escapes): string {
    return asText(text, "the text").replace(
      /[^\t\n -~\xA0-\u2027\u2029-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu,
      (character) => {
        const code = character.charCodeAt(0);
        const allowed = code < 0xd800 && escapeIn(escapes, code) !== "";
        return allowed ? character : this.substitute(code);
      },
    );
  }

  /** The encoded markup for a name. Throws if it is not an XML name. */
  protected nameOf(nameCode: number): NameMarkup {
    return this.checkedNames[nameCode] ?? this.checkName(nameCode);
  }

  protected writeAttribute(name: NameMarkup, value: string, escapes = this.escapes.attribute): void {
    this.output.markup(name.attribute);
    this.write(value, escapes);
    this.output.ascii('"');
  }

  /**
   * If the parser skipped entity references in an attribute's value, returns the value as alternating text and entity
   * names; else null.
   */
  protected skippedIn(value: string, locationId: number, properties: number): ValueParts | null {
    if ((properties & SKIPPED_REFERENCES) === 0) return null;
    return skippedReferencesIn(this.getPipelineConfiguration(), value, locationId, properties);
  }

  protected checkDeclaration(prefix: string, uri: string): void {
    const fault = declarationErrorMessage(prefix, uri);
    if (fault !== null) this.fail("bad-namespace", fault);
  }

  protected writeDeclaration(prefix: string, uri: string): void {
    this.checkDeclaration(prefix, uri);
    this.writeAttribute(markupFor(declarationName(prefix)), uri);
  }

  protected commentMarkup(text: string): string {
    const clean = this.clean(text, this.escapes.literal);
    if (clean.includes("--") || clean.endsWith("-")) {
      this.fail("bad-comment", "a comment may not have -- in it or end in -");
    }
    return `<!--${clean}-->`;
  }

  protected instructionMarkup(target: string, data: string): string {
    checkValue(target, STRING, "the instruction's target");
    if (!isName(target) || target.toLowerCase() === "xml") {
      this.fail("bad-name", `"${shorten(target)}" cannot be an instruction's target`);
    }
    const clean = this.clean(data, this.escapes.literal);
    if (clean.includes("?>")) this.fail("bad-instruction", "a processing instruction may not have ?> in it");
    return clean === "" ? `<?${target}?>` : `<?${target} ${clean}?>`;
  }

  protected fail(code: string, reason: string, ...remedies: Remedy[]): never {
    throw errorAt(this, this.locationId, code, reason, ...remedies);
  }

  private checkName(nameCode: number): NameMarkup {
    const { uri, localName, displayName } = this.names.getName(nameCode);
    // Without namespace processing, a local name may have colons. A prefix is checked where it is declared.
    if (!(uri === "" ? isName(localName) : isNCName(localName))) {
      this.fail("bad-name", `"${shorten(displayName)}" is not an XML name`);
    }
    const markup = markupFor(displayName);
    if (nameCode < CACHED_NAMES && displayName.length <= LONGEST_CACHED) this.checkedNames[nameCode] = markup;
    return markup;
  }

  private substitute(code: number): string {
    const invalidCharacters = this.options.invalidCharacters ?? "error";
    if (invalidCharacters !== "error") return invalidCharacters === "drop" ? "" : "\uFFFD";
    this.fail("forbidden-character", `${codePointName(code)} cannot be written here`, {
      option: "invalidCharacters",
      lead: "to drop or replace it,",
    });
  }
}
