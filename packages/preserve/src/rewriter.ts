import { declarationName } from "@xmlpipe/core";
import { type DocumentType, ReceiverOptions, type TagText } from "@xmlpipe/receiver";
import { type Escapes, Open, XML_10, XML_11, XmlEmitter } from "@xmlpipe/serializer";
import type { TagPart } from "./tag-parts";
import { type AttributeStyle, movedTag, styleAfter, styleOfNew, type TagPlace } from "./tag-style";
import { readsAs, readTag, type WrittenAttribute } from "./tag-text";
import { Kind, type Token } from "./token";

const { DEFAULTED_ATTRIBUTE, DISABLE_ESCAPING, XML_1_1 } = ReceiverOptions;
const CLOSING_BRACKET = 0x5d;

/** A start tag of the input. */
export interface WrittenTag {
  readonly text: string;
  readonly location: number;
  /** The tag's namespace and attribute tokens. */
  readonly parts: readonly Token[];
  /** Whether an attribute's source text could now be read as another value, because a name or the DTD has changed. */
  readonly isStale: (isRenamed: boolean) => boolean;
  /** Moves white space in the tag to the tag's new indentation. */
  readonly shift: (space: string) => string;
}

const withEscape = (escapes: Escapes, character: string, escape: string | null): Escapes =>
  Object.assign([...escapes], { [character.charCodeAt(0)]: escape });

/** Writes what cannot be copied. It is the ordinary emitter, but keeps the file's line ends and a tag's own layout. */
export class Rewriter extends XmlEmitter {
  private lineEnd = "\n";
  private inApostrophes: Escapes | null = null;

  /** Starts a document whose declaration the caller has written. */
  begin(properties: number): void {
    this.documentProperties = properties;
    this.escapes = (properties & XML_1_1) === 0 ? XML_10 : XML_11;
    this.lineEnd = "\n";
    this.unclosed = Open.Nothing;
    this.inApostrophes = this.dtdDefaults = null;
  }

  useLineEnd(lineEnd: string): void {
    if (lineEnd === this.lineEnd) return;
    const { escapes } = this;
    this.lineEnd = lineEnd;
    this.escapes = {
      ...escapes,
      text: withEscape(escapes.text, "\n", lineEnd),
      verbatim: withEscape(escapes.verbatim, "\n", lineEnd),
    };
  }

  /** Ends an open start tag or CDATA section, since something copied comes next. */
  closeOpenMarkup(): void {
    if (this.unclosed !== Open.Nothing) this.closePending();
    this.needsNewline = false;
  }

  /** Takes note of a DOCTYPE that was copied. */
  keepDoctype(doctype: DocumentType): void {
    this.checkDoctypePlace();
    this.noteDefaults(doctype);
  }

  /** Takes note of a start tag that was copied. */
  keepStartTag(nameCode: number, parts: readonly TagPart[]): void {
    this.elements.push(this.nameOf(nameCode));
    if (this.elements.length === 1) this.output.release();
    this.scope.enter();
    for (let i = 0; i < parts.length && parts[i].kind === Kind.Namespace; i++) {
      this.scope.bind(...this.bindingOf(parts[i].code));
    }
  }

  /** Takes note of an end tag that the caller writes. */
  keepEndTag(): void {
    this.elements.pop();
    this.scope.leave();
  }

  /**
   * Writes a changed start tag, and keeps the source text of its unchanged parts. Returns the closing `>` or `/>`, with
   * any white space before it, for the caller to write.
   */
  rewriteStartTag(
    nameCode: number,
    parts: readonly TagPart[],
    tag: WrittenTag,
    newPlace: TagPlace,
    raw: (text: string) => void,
  ): string {
    const written = readTag(tag.text);
    this.output.markup(this.enter(nameCode, tag.location).startTag);
    const byName = new Map(written.attributes.map((attribute) => [attribute.name, attribute]));
    const originals = new Map(tag.parts.map((token) => [this.qNameOf(token), token]));
    const byLocation = new Map(
      tag.parts.filter(isWrittenAttribute).map((token) => [token.ownLocation, token]),
    );
    const kept = new Map<WrittenAttribute | undefined, [TagPart, Token]>();
    // Pair each part with an attribute of the old tag: first by location, which finds a renamed attribute, then by
    // name.
    let added = parts.filter((part) => this.isWritable(part));
    for (const find of [
      (part: TagPart) => byLocation.get(part.ownLocation),
      (part: TagPart) => originals.get(this.qNameOf(part)),
    ]) {
      added = added.filter((part) => {
        const token = find(part);
        const attribute = token?.kind === part.kind ? byName.get(this.qNameOf(token)) : undefined;
        if (token === undefined || attribute === undefined || kept.has(attribute)) return true;
        kept.set(attribute, [part, token]);
        return false;
      });
    }

    // Attributes take each other's places if a stage has put them in another order.
    const order = new Map(parts.map((part, i) => [part, i]));
    const reordered = [...kept]
      .filter(([, [part]]) => part.kind === Kind.Attribute)
      .sort(([, [a]], [, [b]]) => (order.get(b) ?? 0) - (order.get(a) ?? 0));
    let last: AttributeStyle | undefined;
    for (const place of written.attributes) {
      const own = kept.get(place);
      // This declaration has no event, so no stage can have removed it.
      if (place.name === "xmlns:xml" && !originals.has(place.name)) {
        raw(tag.shift(place.space) + place.name + place.equals + place.quote + place.value + place.quote);
      }
      if (own === undefined) continue;
      const moved = own[0].kind === Kind.Attribute ? reordered.pop() : undefined;
      const attribute = moved?.[0] ?? place;
      const [part, token] = moved?.[1] ?? own;
      const { equals, quote } = attribute;
      last = { space: tag.shift(place.space), equals, quote };
      const name = this.registerPart(part);
      this.isLeftToDtd(name, "", 0);
      raw(last.space + name + equals + quote);
      const isSame =
        part.kind === Kind.Namespace
          ? part.code === token.code
          : part.value === token.value && (part.properties & DISABLE_ESCAPING) === 0;
      const value = this.textOf(part);
      const needsNoDtd = (): boolean => attribute.value === value || readsAs(attribute.value, value, true);
      if (isSame && (!tag.isStale(name !== attribute.name) || needsNoDtd())) {
        raw(attribute.value);
      } else this.writePart(part, quote, attribute.value.includes(">"));
      raw(quote);
    }
    const removed = written.attributes.at(0);
    this.addParts(
      added,
      last ?? (removed && { ...removed, space: tag.shift(removed.space) }),
      written.attributes.length,
      newPlace,
    );
    const close = written.end.endsWith("/>") ? "/>" : ">";
    return tag.shift(written.end.slice(0, -close.length)) + close;
  }

  /**
   * Writes a start tag that is not in the input, up to its end. `own` is its text in another document. Returns the
   * ends that the caller may write.
   */
  writeNewTag(
    place: TagPlace,
    locationId: number,
    properties: number,
    allParts: readonly TagPart[],
    own: TagText | undefined,
  ): { readonly end: string; readonly emptyEnd: string } {
    this.startElement(place.nameCode, -1, locationId, properties);
    const parts = allParts.filter((part) => this.isWritable(part));
    const moved = own === undefined ? null : movedTag(own, place);
    if (moved === null) {
      const style = styleOfNew(parts.length, place);
      this.addInStyle(parts, (index) => style.attributeAt(index));
      return style;
    }
    const added = new Map(parts.map((part) => [this.qNameOf(part), part]));
    let last: AttributeStyle | undefined;
    for (const attribute of moved.attributes) {
      const part = added.get(attribute.name);
      if (part === undefined) continue;
      added.delete(attribute.name);
      if (this.addPart(part, attribute, attribute.value)) last = attribute;
    }
    this.addParts([...added.values()], last, moved.attributes.length, place);
    return moved;
  }

  /** Writes text as another document had it, and returns true; or returns false if that would read differently here. */
  tryWriteAs(written: string, text: string): boolean {
    this.closeOpenMarkup();
    if (!readsAs(written, text, false) || this.couldEndCdata(written)) return false;
    this.output.raw(this.withOwnLineEnds(written));
    return true;
  }

  /** Whether unescaped text that starts like this could form `]]>` with the output so far. */
  couldEndCdata(start: string): boolean {
    return this.output.lastByte === CLOSING_BRACKET && /^\]?>|^\]$/.test(start);
  }

  private withOwnLineEnds(text: string): string {
    return text.replace(/\r\n?|\n/g, this.lineEnd);
  }

  /** Writes a tag's last attributes, after `count` others, each spaced like `last`. Without one, they are written like those of a new tag. */
  private addParts(
    parts: readonly TagPart[],
    last: AttributeStyle | undefined,
    count: number,
    place: TagPlace,
  ): void {
    this.addInStyle(parts, (index) =>
      last ? styleAfter(last, count, place) : styleOfNew(parts.length, place).attributeAt(index),
    );
  }

  private addInStyle(parts: readonly TagPart[], styleAt: (index: number) => AttributeStyle): void {
    let count = 0;
    for (const part of parts) if (this.addPart(part, styleAt(count))) count++;
    if (this.unmetDefaults !== null) this.overrideDefaults(this.unmetDefaults);
  }

  /** Writes an attribute or a declaration, unless the DTD supplies it, and returns whether it did. `written` is its value in another document. */
  private addPart(part: TagPart, { space, equals, quote }: AttributeStyle, written?: string): boolean {
    this.locationId = part.ownLocation;
    const name = this.registerPart(part);
    const value = this.textOf(part);
    if (this.isLeftToDtd(name, value, part.properties)) return false;
    const isKept =
      written !== undefined && (part.properties & DISABLE_ESCAPING) === 0 && readsAs(written, value, true);
    // A person would sooner change the quotes than write &apos;.
    if (!isKept && value.includes("'") && !value.includes('"')) quote = '"';
    this.output.raw(space + name + equals + quote);
    if (isKept) this.output.raw(this.withOwnLineEnds(written));
    else this.writePart(part, quote);
    this.output.raw(quote);
    return true;
  }

  private bindingOf(namespaceCode: number): [prefix: string, uri: string] {
    return [
      this.names.getPrefixFromNamespaceCode(namespaceCode),
      this.names.getURIFromNamespaceCode(namespaceCode),
    ];
  }

  private qNameOf({ kind, code }: Pick<TagPart, "kind" | "code">): string {
    return kind === Kind.Namespace
      ? declarationName(this.bindingOf(code)[0])
      : this.names.getDisplayName(code);
  }

  private textOf({ kind, code, value }: TagPart): string {
    return kind === Kind.Namespace ? this.bindingOf(code)[1] : value;
  }

  /** XML 1.0 cannot undeclare a prefix, and leaving it in scope changes no name. */
  private isWritable({ kind, code }: TagPart): boolean {
    if (kind !== Kind.Namespace || this.escapes.isXml11 === true) return true;
    const [prefix, uri] = this.bindingOf(code);
    return prefix === "" || uri !== "";
  }

  /** Checks and returns the name of an attribute or namespace declaration. A declaration is also bound in the scope. */
  private registerPart(part: TagPart): string {
    if (part.kind === Kind.Attribute) return this.nameOf(part.code).text;
    const [prefix, uri] = this.bindingOf(part.code);
    this.checkDeclaration(prefix, uri);
    this.scope.bind(prefix, uri);
    return declarationName(prefix);
  }

  /** With `keepsGreaterThan`, a `>` is not escaped. */
  private writePart(part: TagPart, quote: string, keepsGreaterThan = false): void {
    const { attribute } = this.escapes;
    const escapes =
      quote === '"'
        ? attribute
        : (this.inApostrophes ??= withEscape(withEscape(attribute, '"', null), "'", "&apos;"));
    this.locationId = part.ownLocation;
    this.writeValue(
      this.textOf(part),
      part.ownLocation,
      part.properties,
      keepsGreaterThan ? withEscape(escapes, ">", null) : escapes,
    );
  }
}

const isWrittenAttribute = ({ kind, properties }: Token): boolean =>
  kind === Kind.Attribute && (properties & DEFAULTED_ATTRIBUTE) === 0;
