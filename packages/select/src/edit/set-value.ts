import { setAttribute } from "@xmlpipe/buffers";
import { asText, declaredPrefix, errorAt, addIfNew, shorten, XmlError } from "@xmlpipe/core";
import { isPlainSpace, repairNamespaces } from "@xmlpipe/filters";
import { type Receiver, ReceiverOptions, type Stage } from "@xmlpipe/receiver";
import {
  boundUri,
  type NameTest,
  parseEditPath,
  type Path,
  type PathNode,
  type StreamStep,
} from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { type EditOptions, PathFilter, type TagReceiver, Unmatched } from "../match/path-filter";
import { SetDeclarations } from "./set-declarations";

/** Returns the new value for a node, or for its attribute with this index or name. `locationId` is for warnings. */
type ValueSource = (
  stage: PathFilter,
  locationId: number,
  node: PathNode | null,
  attribute?: number | NameTest,
) => string;

/**
 * Whether a step is a final `@name` or `text()` without a predicate. Such a step creates the value if it is missing.
 */
const createsMissingValue = ({ axis, type, next, predicates }: StreamStep): boolean =>
  type === (axis === "attribute" ? "attribute" : "text") && !next && predicates.length === 0;

/**
 * Sets the values that a path selects. In a selected element, the value replaces the first text, and all other text
 * and child elements are removed.
 */
class ValueSetter extends PathFilter {
  /** The depth of the element whose text is being set, or 0. */
  private setDepth = 0;
  /** The text that has yet to be sent. */
  private pendingText: string | null = null;
  /**
   * Whether the current text node has been replaced already. Used when the path selects the node itself, as
   * `text()[2]` does.
   */
  private isTextReplaced = false;
  private hasWarned = false;
  /** The location of the white space that the element being set starts with, until the value has been sent. */
  private spaceAt: number | null = null;
  private declarations = new SetDeclarations();
  private readonly warnedTwins = new Set<string>();

  constructor(
    next: Receiver,
    path: Path,
    options: EditOptions,
    private readonly valueFor: ValueSource,
  ) {
    super(next, path, options);
  }

  override open(): void {
    this.setDepth = 0;
    this.spaceAt = null;
    this.isTextReplaced = false;
    this.declarations = new SetDeclarations();
    this.warnedTwins.clear();
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.setDepth === 0 && !this.selects("text")) {
      return this.next.characters(text, locationId, properties);
    }
    if (this.setDepth === 0) {
      // A text node may come in several pieces. The value replaces the first, and the others are dropped.
      this.pendingText = this.isTextReplaced ? null : this.chosenValue(locationId);
      this.isTextReplaced = true;
    } else if (this.setDepth !== this.depth) return;
    else if (isPlainSpace(text, properties)) {
      // CDATA may follow, and the value must then be CDATA too.
      this.spaceAt ??= locationId;
      return;
    }
    this.sendValue(locationId, properties & ReceiverOptions.USE_CDATA);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.endText();
    super.comment(this.selects("comment") ? this.chosenValue(locationId) : text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.endText();
    super.processingInstruction(
      target,
      this.selects("instruction", target) ? this.chosenValue(locationId) : data,
      locationId,
      properties,
    );
  }

  override skippedEntity(name: string, locationId: number): void {
    this.isTextReplaced = false;
    if (this.setDepth === 0) this.next.skippedEntity(name, locationId);
  }

  protected override bypassTarget(): TagReceiver | null {
    return this.setDepth === 0 && !this.declarations.isActive ? this.next : null;
  }

  protected override unmatched(): Unmatched {
    return this.bypassTarget() === null ? Unmatched.Read : Unmatched.PassedOn;
  }

  protected override neverReadsUnmatched(): boolean {
    return this.path.starts.every(setsPlainAttribute);
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    this.isTextReplaced = false;
    this.declarations.enter(tag);
    if (this.setDepth !== 0) return this.warnOfChild(tag);
    const valueOf = (attribute?: number | NameTest): string =>
      this.valueFor(this, tag.locationId, this.matcher.decided ?? tag, attribute);
    if (this.path.selectsValues) {
      for (const index of this.matcher.selectedAttributes(tag)) {
        tag.attributes.replaceAttribute(index, valueOf(index));
      }
      for (const step of this.matcher.activeSteps()) {
        if (!createsMissingValue(step)) continue;
        selected ||= step.type === "text";
        if (step.type === "text" || this.setByName(tag, step, valueOf)) this.matcher.noteMatch(step);
      }
      this.declarations.apply(tag);
    }
    tag.sendTo(this.next);
    if (!selected) return;
    this.pendingText = valueOf();
    this.setDepth = this.depth;
    this.hasWarned = false;
  }

  protected leave(): void {
    this.isTextReplaced = false;
    this.declarations.leave();
    if (this.setDepth === this.depth) {
      this.sendValue(this.spaceAt ?? 0, 0);
      this.setDepth = 0;
    }
    if (this.setDepth === 0) this.next.endElement();
  }

  protected passesContent(): boolean {
    return this.setDepth === 0 || this.setDepth === this.depth;
  }

  protected override passesEntityBoundaries(): boolean {
    return this.setDepth === 0;
  }

  /**
   * Sets or adds the attribute or namespace declaration that a step names, and returns true if it did. Nothing is
   * added for a wildcard, or for a step after `//`.
   */
  private setByName(
    tag: OpenTag,
    { descendant, test }: StreamStep,
    valueOf: (name: NameTest) => string,
  ): boolean {
    const { uri, prefix, localName } = test;
    if (localName === null || (uri ?? prefix) === null) return false;
    const written = prefix === null ? localName : `${prefix}:${localName}`;
    const bound = prefix === null ? uri : boundUri(prefix, this.options);
    const name = bound === null || bound === "" ? written : `{${bound}}${written}`;
    const index = tag.attributes.findIndex(({ displayName }) => displayName === name);
    const declared = index < 0 ? declaredPrefix(name) : null;
    if (descendant && (declared === null || !tag.namespaces.has(declared))) return false;
    if (declared !== null) this.declarations.set(tag, declared, valueOf(test));
    else if (index >= 0) tag.attributes.replaceAttribute(index, valueOf(test));
    else {
      if (name === localName) this.warnOfTwin(tag, name);
      setAttribute(tag, name, valueOf(test));
    }
    return true;
  }

  private chosenValue(locationId: number): string {
    return this.valueFor(this, locationId, this.matcher.chosen);
  }

  private sendValue(locationId: number, properties: number): void {
    const { pendingText } = this;
    if (pendingText !== null && (pendingText !== "" || properties !== 0)) {
      this.next.characters(pendingText, locationId, properties);
    }
    this.pendingText = this.spaceAt = null;
  }

  /** Called before a comment or an instruction. The value replaces the first text, even if that was only white space. */
  private endText(): void {
    this.isTextReplaced = false;
    if (this.spaceAt !== null && this.setDepth === this.depth) this.sendValue(this.spaceAt, 0);
  }

  /** Warns when `id` is added to an element that has `p:id`, since the user may have meant that attribute. */
  private warnOfTwin({ attributes, locationId }: OpenTag, name: string): void {
    const index = attributes.findIndex(
      ({ localName }) => localName === name || localName.endsWith(`:${name}`),
    );
    const twin = index < 0 ? undefined : attributes.getNodeName(index)?.displayName;
    if (twin === undefined || !addIfNew(this.warnedTwins, twin)) return;
    const message = `${shorten(name)} is added beside ${shorten(twin)}, since a plain attribute name is in no namespace; to set that one, write @${shorten(twin)}`;
    this.getPipelineConfiguration().warn(errorAt(this, locationId, "twin-attribute", message));
  }

  private warnOfChild({ locationId, name }: OpenTag): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const message = `the new text of <${this.tags[this.setDepth - 1].name.displayName}> replaces the elements in it, such as <${name.displayName}>; to keep them, select text()[1] in it`;
    this.getPipelineConfiguration().warn(errorAt(this, locationId, "replaced-by-text", message));
  }
}

/** Returns a stage that sets each value that the path selects to the result of `valueFor`. */
export const valueSettingStage = (path: Path, options: EditOptions, valueFor: ValueSource): Stage =>
  editingStage(
    (next) => new ValueSetter(path.selectsValues ? repairNamespaces()(next) : next, path, options, valueFor),
  );

export const lastStep = (step: StreamStep): StreamStep => (step.next === null ? step : lastStep(step.next));

/** Whether a path ends in an attribute that is no namespace declaration. */
function setsPlainAttribute(start: StreamStep): boolean {
  const { test, type } = lastStep(start);
  return type === "attribute" && (test.prefix ?? test.localName) !== "xmlns";
}

/** Whether a path ends in a plain `text()` with no element step right before it, as `text()` and `a//text()` do. */
function selectsTextOfNoElement(start: StreamStep): boolean {
  const last = lastStep(start);
  return last.type === "text" && last.predicates.length === 0 && (last.descendant || last === start);
}

/**
 * Sets the text of the elements that a path selects, or the attributes that it selects. With `a/@name`, an `a` that lacks
 * the attribute gets it. No element is held in memory, so the path may select the root of any file.
 *
 * If `a` has `p:name` instead, the attribute is added beside it, with a warning. `a/@xmlns` and `a/@xmlns:p` declare
 * a namespace. When an element's text is set, its comments and instructions stay, and its child elements are removed
 * with a warning.
 */
export function setValue(path: string, value: string | number | boolean, options: EditOptions = {}): Stage {
  const text = asText(value, "the second argument of setValue");
  const parsed = parseEditPath(path, "setValue");
  if (parsed.starts.some(selectsTextOfNoElement)) {
    throw new XmlError(
      "bad-path",
      `setValue needs elements, and ${shorten(path)} selects text without naming its element`,
    );
  }
  return valueSettingStage(parsed, options, () => text);
}
