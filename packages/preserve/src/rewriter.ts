import { declarationName } from "@xmlpipe/core";
import { type DocumentType, ReceiverOptions } from "@xmlpipe/receiver";
import { type Escapes, Open, XML_10, XML_11, XmlEmitter } from "@xmlpipe/serializer";
import type { TagPart } from "./tag-parts";
import { readTag, type WrittenAttribute } from "./tag-text";
import { Kind, type Token } from "./token";

const { DEFAULTED_ATTRIBUTE, DISABLE_ESCAPING, XML_1_1 } = ReceiverOptions;

/** A start tag of the input. */
export interface WrittenTag {
  readonly text: string;
  readonly location: number;
  /** The tag's namespace and attribute tokens. */
  readonly parts: readonly Token[];
  /** Whether an attribute's source text could now be read as another value, because a name or the DTD has changed. */
  readonly isStale: (isRenamed: boolean) => boolean;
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
    let quote = '"';
    for (const place of written.attributes) {
      const own = kept.get(place);
      // This declaration has no event, so no stage can have removed it.
      if (place.name === "xmlns:xml" && !originals.has(place.name)) {
        raw(place.space + place.name + place.equals + place.quote + place.value + place.quote);
      }
      if (own === undefined) continue;
      const moved = own[0].kind === Kind.Attribute ? reordered.pop() : undefined;
      const attribute = moved?.[0] ?? place;
      const [part, token] = moved?.[1] ?? own;
      quote = attribute.quote;
      const name = this.registerPart(part);
      this.isLeftToDtd(name, "", 0);
      raw(place.space + name + attribute.equals + quote);
      const isSame =
        part.kind === Kind.Namespace
          ? part.code === token.code
          : part.value === token.value && (part.properties & DISABLE_ESCAPING) === 0;
      if (isSame && (!tag.isStale(name !== attribute.name) || attribute.value === this.textOf(part))) {
        raw(attribute.value);
      } else this.writePart(part, quote);
      raw(quote);
    }
    for (const part of added) {
      const name = this.registerPart(part);
      if (this.isLeftToDtd(name, this.textOf(part), part.properties)) continue;
      raw(` ${name}=${quote}`);
      this.writePart(part, quote);
      raw(quote);
    }
    if (this.unmetDefaults !== null) this.overrideDefaults(this.unmetDefaults);
    return written.end;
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

  private writePart(part: TagPart, quote: string): void {
    const { attribute } = this.escapes;
    const escapes =
      quote === '"'
        ? attribute
        : (this.inApostrophes ??= withEscape(withEscape(attribute, '"', null), "'", "&apos;"));
    this.locationId = part.ownLocation;
    this.writeValue(this.textOf(part), part.ownLocation, part.properties, escapes);
  }
}

const isWrittenAttribute = ({ kind, properties }: Token): boolean =>
  kind === Kind.Attribute && (properties & DEFAULTED_ATTRIBUTE) === 0;
