import { TagOrder } from "@xmlpipe/buffers";
import { errorAt, isWhitespace, shorten, trimSpace } from "@xmlpipe/core";
import {
  INTERNAL,
  type PipelineConfiguration,
  ProxyReceiver,
  type Receiver,
  ReceiverOptions,
  SUPPLIED,
  URI_IN_SCOPE,
} from "@xmlpipe/receiver";
import { ModelLimitError } from "../content/model";
import { quoted } from "../report/wording";
import { ANY_TYPE, type ElementDeclaration, textTypeOf, type Type } from "../schema/components";
import { declarationFor, hintsOf, isNil, typeFor } from "./assessment";
import { CheckedTag } from "./checked-tag";
import { Content, Frame } from "./frame";
import type { FieldValue } from "./identity";
import type { SchemaRun } from "./schema-run";

const NO_CONSTRAINTS: ElementDeclaration["constraints"] = [];

/** Checks events against a schema, and passes them on with types and defaults. */
export class SchemaValidator extends ProxyReceiver {
  private readonly order = new TagOrder(this);
  private run!: SchemaRun;
  private tag!: CheckedTag;
  /** By depth. The first stands for the document. */
  private readonly frames = [new Frame()];
  private frame = this.frames[0];
  private depth = 0;
  /** The text of the current element, if it is gathered. */
  private text = "";
  private longestText = 0;

  constructor(
    next: Receiver,
    private readonly startRun: (stage: Receiver) => SchemaRun,
  ) {
    super(next);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    // Set before any stage opens, so that later stages know that events will have types.
    pipe[INTERNAL].types ??= new Map();
    super.setPipelineConfiguration(pipe);
  }

  override open(): void {
    this.order.open();
    this.run = this.startRun(this);
    this.tag = new CheckedTag(this, this.run);
    this.depth = 0;
    this.frame = this.frames[0];
    this.longestText = this.getPipelineConfiguration().getLimits().maxTokenLength;
    super.open();
  }

  override startDocument(properties: number): void {
    this.order.expectContent("startDocument");
    this.run.unparsedEntities.clear();
    this.next.startDocument(properties);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.run.unparsedEntities.add(name);
    this.next.setUnparsedEntity(name, systemId, publicId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.order.startElement();
    this.run.scope.enter();
    this.tag.start(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.order.expectTag("namespace");
    this.tag.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.order.expectTag("attribute");
    this.tag.add(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.order.startContent();
    const { run, tag } = this;
    const { identity } = run;
    if (tag.xsi !== null && this.frame.content !== Content.Skipped) run.follow(hintsOf(tag.xsi));
    const name = run.nameOf(tag.nameCode);
    const { count: faults } = run.reporter;
    let found;
    try {
      found = declarationFor(run, tag, name, this.depth === 0 ? null : this.frame);
    } catch (error) {
      throw error instanceof ModelLimitError
        ? errorAt(this, tag.locationId, "limit-exceeded", error.message)
        : error;
    }
    run.reporter.enter(tag.nameCode);
    const declaration = found === "skip" ? null : found;
    const type = found === "skip" ? null : typeFor(run, tag, declaration);
    const frame = this.enter(declaration, type);
    const constraints = type === null ? NO_CONSTRAINTS : (declaration?.constraints ?? NO_CONSTRAINTS);
    if (
      (identity.isActive || constraints.length > 0) &&
      identity.start(name, this.depth, tag.locationId, constraints)
    ) {
      frame.keepsText ||= frame.content === Content.Simple;
    }
    if (type !== null) {
      if (declaration !== null || type !== ANY_TYPE) tag.typeCode = run.tables.typeCodes.of(type);
      tag.check(type);
    } else if (run.reporter.count > faults) {
      identity.skip();
      tag.typeCode = -1;
    }
    tag.sendTo(this.next);
  }

  override characters(text: string, locationId: number, properties: number): void {
    const { frame } = this;
    if (frame.content === Content.Elements) {
      if ((properties & ReceiverOptions.WHITESPACE) === 0 && !isWhitespace(text)) {
        this.refuseText(text, locationId, "only elements are allowed here");
      }
    } else if (text !== "") {
      frame.hasText = true;
      if (frame.keepsText) this.gather(text);
      else if (frame.content >= Content.Empty) {
        this.refuseText(
          text,
          locationId,
          `the element ${frame.content === Content.Nil ? "is nil" : "must be empty"}`,
        );
      }
    }
    this.next.characters(text, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    const { frame } = this;
    if (frame.content !== Content.Skipped && !frame.hasFault) {
      frame.hasFault = true;
      this.run.reporter.report(
        locationId,
        `the content cannot be validated, because &${shorten(name)}; was not read`,
      );
    }
    this.next.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.order.endElement();
    const { frame, run } = this;
    if (frame.content === Content.Elements || frame.content === Content.Mixed) {
      const mismatch = frame.cursor.mismatchAtEnd();
      if (mismatch !== null) {
        run.reporter.report(frame.locationId, mismatch.fault, { expected: mismatch.expected });
      }
    }
    const value = frame.keepsText
      ? this.endText(frame)
      : frame.content === Content.Nil && frame.simple !== null
        ? "nil"
        : frame.content === Content.Skipped
          ? "faulty"
          : "complex";
    if (run.identity.isActive) run.identity.end(this.depth, value);
    run.reporter.leave();
    run.scope.leave();
    this.frame = this.frames[--this.depth];
    if (this.depth === 0) run.ids.finish();
    this.next.endElement();
  }

  [URI_IN_SCOPE](prefix: string): string {
    this.order.expectContent("sendContent");
    return this.run.scope.resolve(prefix);
  }

  private enter(declaration: ElementDeclaration | null, type: Type | null): Frame {
    const frame = (this.frame = this.frames[++this.depth] ??= new Frame());
    frame.declaration = declaration;
    this.run.types[this.depth] = type;
    frame.locationId = this.tag.locationId;
    frame.hasText = frame.hasChildren = frame.hasFault = frame.keepsText = false;
    const simple = (frame.simple = type && textTypeOf(type));
    // An element that is not checked may stand in the middle of its parent's text.
    if (type !== null) this.text = "";
    if (type === null) frame.content = Content.Skipped;
    else if (this.tag.xsi !== null && isNil(this.run, this.tag, declaration)) frame.content = Content.Nil;
    else {
      const model = type.kind === "complex" ? type.model : null;
      if (model !== null) frame.cursor.reset(model.start, this.run.start.reportsAll);
      const isMixed = type.kind === "complex" && type.isMixed;
      frame.content =
        simple !== null
          ? Content.Simple
          : type === ANY_TYPE
            ? Content.Lax
            : model === null
              ? Content.Empty
              : isMixed
                ? Content.Mixed
                : Content.Elements;
      frame.keepsText =
        (simple !== null && !simple.takesAnyText) ||
        ((declaration?.value ?? null) !== null && (simple !== null || isMixed));
    }
    return frame;
  }

  private gather(text: string): void {
    // Text that no check looks at is gathered only for its default, for which it is enough to know that there is some.
    if (this.frame.simple === null && this.frame.declaration?.value?.isFixed === false) return;
    this.text += text;
    if (this.text.length <= this.longestText) return;
    throw errorAt(
      this,
      this.frame.locationId,
      "limit-exceeded",
      "the element's text is too long to be validated",
      { option: "maxTokenLength", lead: "if the file is sound," },
    );
  }

  private refuseText(text: string, locationId: number, why: string): void {
    if (this.frame.hasFault) return;
    this.frame.hasFault = true;
    this.run.reporter.report(
      locationId,
      `found ${isWhitespace(text) ? "white space" : `the text ${quoted(trimSpace(text))}`}, but ${why}`,
    );
  }

  /** Supplies the element's default, and checks its text. */
  private endText({ declaration, hasChildren, hasFault, hasText, locationId, simple }: Frame): FieldValue {
    const { run } = this;
    const constraint = declaration?.value ?? null;
    const preset = hasText || hasChildren ? null : constraint;
    const text = preset?.text ?? this.text;
    if (hasFault) return "faulty";
    if (preset !== null && text !== "") this.next.characters(text, locationId, SUPPLIED);
    if (simple !== null) {
      const value = run.check(text, simple, constraint, locationId, -1, preset?.scope);
      return value === null ? "faulty" : { value, text };
    }
    if (constraint?.isFixed === true && (hasChildren || text !== constraint.text)) {
      run.reporter.report(
        locationId,
        `found ${hasChildren ? "elements" : quoted(text)}, but the value is fixed as ${quoted(constraint.text)}`,
      );
    }
    return "complex";
  }
}
