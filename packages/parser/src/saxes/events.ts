import { detach, encodeUtf8, isName, isSpace, isWhitespace } from "@xmlpipe/core";
import { packLocation, ReceiverOptions } from "@xmlpipe/receiver";
import { readDoctype } from "../dtd/doctype";
import { expandAttribute } from "../entities/attribute-value";
import { findEntity } from "../entities/entities";
import { referencedTextProperties } from "../entities/references";
import { checkTarget } from "../run/instructions";
import type { Run } from "../run/run";
import { EntityExpander } from "../scanner/entity-expander";
import { supplyDtd } from "../scanner/supplied-dtd";
import { TokenEnd } from "../scanner/token-end";
import type { Elements } from "../tags/elements";
import { looksLikeUri, type Name } from "../tags/names";
import {
  type Handlers,
  interceptReferences,
  setHandlers,
  MARKER,
  previewEndTags,
  type Saxes,
  takeAttributes,
} from "./driver";
import { HandlerEntities } from "./handler-entities";
import type { RawInput } from "./raw-input";
import type { SharedParser } from "./shared-parser";

const { CHECKED, SELF_CLOSING, USE_CDATA } = ReceiverOptions;

/** Thrown through saxes to stop it at a token that may be malformed. The scanner then takes over at that token. */
export class SaxesStopped extends Error {}

interface PendingAttribute {
  name: string;
  /** Null if it refers to an entity, and must be read again from the input. */
  value: string | null;
  /** The offset after its closing quote, and the line of that. */
  end: number;
  line: number;
  lineStart: number;
}

/** Hands saxes' events to the code that both tokenizers share. */
export class SaxesEvents {
  /** Whether saxes has been told that the input is over. */
  ending = false;
  private readonly run: Run;
  private readonly entities: EntityExpander;
  private readonly attributes: PendingAttribute[] = [];
  private attributeCount = 0;
  /** The offset after the last reference that saxes replaced by itself. */
  private knownReferenceAt = -1;
  /** The references whose markers are in the text or value that saxes is buffering. */
  private references: { name: string; location: number; after: number; end: number }[] = [];

  /** Null if we created the SaxesParser, so that it has no user's handlers. */
  private shared: SharedParser | null = null;
  private readonly handlerEntities: HandlerEntities;

  constructor(
    private readonly saxes: Saxes,
    private readonly raw: RawInput,
    private readonly elements: Elements,
  ) {
    this.run = elements.run;
    this.entities = new EntityExpander(elements);
    this.handlerEntities = new HandlerEntities(this.run);
  }

  /** Installs our handlers. `shared` is null if we created the SaxesParser. */
  attach(shared: SharedParser | null): void {
    this.shared = shared;
    const handlers: Handlers = {
      textHandler: (text) => this.text(text),
      cdataHandler: (text) => this.cdata(text),
      commentHandler: (text) => this.comment(text),
      doctypeHandler: () => this.doctype(),
      piHandler: ({ target, body }) => this.instruction(target, body),
      attributeHandler: ({ name, value }) => this.attribute(name, value),
      openTagHandler: (tag) => this.startTag(tag.name, tag.isSelfClosing),
      closeTagHandler: () => this.elements.end(),
      errorHandler: stopSaxes,
    };
    if (shared !== null) shared.listen(handlers);
    else {
      setHandlers(this.saxes, handlers);
      takeAttributes(this.saxes, (name, value) => this.attribute(name, value));
    }
    previewEndTags(this.saxes, (name) => this.endTag(name));
    interceptReferences(this.saxes, (body, known) => this.reference(body, known));
  }

  /** Ends the construct that started at the mark, and returns its location. */
  private finishToken(end = this.saxes.position): number {
    const { raw, run } = this;
    const location = raw.markLocation;
    if (end - raw.mark > run.limits.maxTokenLength) run.failTokenTooLong(location);
    raw.moveMark(end);
    return location;
  }

  private reference(name: string, known: boolean): string | null {
    if (known) this.knownReferenceAt = this.saxes.position;
    if (known || !isName(name)) return null;
    // Only the scanner can repair a reference.
    const { run } = this;
    if (run.recovers && run.recovery?.attempt(() => findEntity(run, name, false, this.raw.markLocation))) {
      stopSaxes();
    }
    const { line, lineStart } = this.raw;
    const after = this.saxes.position - lineStart + 1;
    const location = packLocation(line, after - name.length - 2);
    this.references.push({ name, location, after: packLocation(line, after), end: this.saxes.position });
    // A value is read again from the input, so only text needs the marker.
    const inTag = this.raw.codeAt(this.raw.mark) === 0x3c;
    return inTag && this.shared !== null ? this.handlerEntities.textOf(name, true) : MARKER;
  }

  private textForHandlers(name: string, location: number): string {
    const text = this.handlerEntities.textOf(name, false);
    if (text === MARKER) this.handlerEntities.warnOfMarker(name, location);
    return text;
  }

  /** Returns the text for the user's handler. */
  private text(text: string): string {
    const { raw, run, references } = this;
    const { position } = this.saxes;
    // saxes reports text once it has read the next <, or at the end.
    const end = this.ending ? position : position - 1;
    if (this.elements.depth === 0) {
      const source = raw.slice(raw.mark, end);
      if (run.fragment ? source.includes("]]>") : !isWhitespace(source)) stopSaxes();
      if (!run.fragment) {
        raw.moveMark(end);
        return text;
      }
    }
    const hasKnownReference = this.knownReferenceAt > raw.mark;
    let location = this.finishToken(end);
    if (references.length === 0) {
      run.receiver.characters(text, location, hasKnownReference ? referencedTextProperties(text) : 0);
      return text;
    }
    this.forgetReferences();
    let handlerText = "";
    text.split(MARKER).forEach((piece, i) => {
      handlerText += piece;
      raw.lag = i < references.length ? end - references[i].end + references[i].name.length + 2 : 0;
      if (piece !== "") {
        run.receiver.characters(piece, location, hasKnownReference ? referencedTextProperties(piece) : 0);
      }
      if (i >= references.length) return;
      raw.lag = end - references[i].end;
      this.entities.expand(references[i].name, references[i].location);
      location = references[i].after;
      if (this.shared?.hasListeners === true) {
        handlerText += this.textForHandlers(references[i].name, references[i].location);
      }
    });
    return handlerText;
  }

  private forgetReferences(): void {
    this.references = [];
    this.handlerEntities.reset();
  }

  private cdata(text: string): void {
    if (this.elements.depth === 0 && !this.run.fragment) stopSaxes();
    this.run.receiver.characters(text, this.finishToken(), USE_CDATA);
  }

  private comment(text: string): void {
    // saxes reports a comment at --, before it has seen whether > follows.
    const { position } = this.saxes;
    if (this.raw.codeAt(position) !== 0x3e) stopSaxes();
    this.run.receiver.comment(text, this.finishToken(position + 1), CHECKED);
  }

  private instruction(target: string, data: string): void {
    const { raw, run } = this;
    // saxes takes <?a?b?> for an instruction.
    if (data !== "" && !isSpace(raw.codeAt(raw.mark + 2 + target.length))) stopSaxes();
    const location = this.finishToken();
    checkTarget(run, target, location);
    run.receiver.processingInstruction(target, data, location, CHECKED);
  }

  private doctype(): void {
    const source = this.raw.slice(this.raw.mark, this.saxes.position);
    // saxes ends an instruction in the subset at the first > after any ?, and so may have cut the DOCTYPE wrongly.
    if (source.includes("<?") && !isOneToken(source)) stopSaxes();
    const location = this.finishToken();
    this.elements.checkDoctype(location);
    readDoctype(this.run, source, location);
  }

  private attribute(name: string, value: string): void {
    const { attributes, raw } = this;
    if (this.attributeCount > this.run.limits.maxAttributes) stopSaxes();
    if (this.attributeCount === attributes.length) {
      attributes.push({ name, value, end: 0, line: 0, lineStart: 0 });
    }
    const attribute = attributes[this.attributeCount++];
    attribute.name = name;
    attribute.value = this.references.length === 0 ? value : null;
    attribute.end = this.saxes.position;
    attribute.line = raw.line;
    attribute.lineStart = raw.lineStart;
    if (attribute.value === null) this.forgetReferences();
  }

  private startTag(qName: string, empty: boolean): void {
    const { elements, raw } = this;
    let name = elements.expected;
    if (name?.qName !== qName) {
      if (this.run.recovers && looksLikeUri(qName)) stopSaxes();
      supplyDtd(elements, qName, raw.markLocation);
      name = elements.learn(
        elements.names.get(detach(qName), packLocation(raw.markLine, raw.markColumn + 1)),
      );
    }
    if (this.run.recovers) this.checkNestingRules(name);
    elements.attributes.reset();
    if (this.attributeCount > 0) {
      if (this.run.recovers) this.addAttributesOrStop(name);
      else this.addAttributes(name);
    }
    elements.start(name, this.finishToken(), empty ? SELF_CLOSING : 0);
  }

  /** Leaves the tag to the scanner if `neverNested` or `alwaysEmpty` applies to it. */
  private checkNestingRules(element: Name): void {
    const { recovery } = this.run;
    if (recovery?.attempt(() => recovery.beforeTag(element, this.raw.markLocation))) stopSaxes();
  }

  /** Adds the attributes, or leaves the tag to the scanner if one needs a repair. */
  private addAttributesOrStop(element: Name): void {
    if (this.run.recovery?.attempt(() => this.addAttributes(element))) stopSaxes();
  }

  /**
   * saxes gives no start position for an attribute, so it is found by skipping the white space after the previous one.
   */
  private addAttributes(element: Name): void {
    const { elements, raw } = this;
    let offset = raw.mark + 1 + element.qName.length;
    let previous: Name | null = null;
    let line = raw.markLine;
    let lineStart = raw.markLineStart;
    for (let i = 0; i < this.attributeCount; i++) {
      const attribute = this.attributes[i];
      for (let code = raw.codeAt(offset); code <= 0x20; code = raw.codeAt(offset)) {
        offset++;
        if (code !== 0x0a && (code !== 0x0d || raw.codeAt(offset) === 0x0a)) continue;
        line++;
        lineStart = offset;
      }
      const location = packLocation(line, offset - lineStart + 1);
      let name: Name | null = element.attributeAfter(previous);
      if (name?.qName !== attribute.name) {
        name = element.learnAttribute(previous, elements.names.get(detach(attribute.name), location));
      }
      previous = name;
      elements.attributes.add(
        name,
        attribute.value ?? this.expand(raw.slice(offset, attribute.end - 1), location),
        location,
      );
      ({ end: offset, line, lineStart } = attribute);
    }
    this.attributeCount = 0;
  }

  private expand(source: string, location: number): string {
    return expandAttribute(this.run, source, source.search(/["']/) + 1, location);
  }

  private endTag(qName: string): void {
    const { depth, open } = this.elements;
    if (depth === 0 || open[depth - 1].qName !== qName) stopSaxes();
    this.finishToken();
  }
}

function isOneToken(text: string): boolean {
  const token = new TokenEnd();
  const bytes = encodeUtf8(text);
  return token.find(bytes, 0, bytes.length) && token.bytes === bytes.length;
}

function stopSaxes(): never {
  throw new SaxesStopped();
}
