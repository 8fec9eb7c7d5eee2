import { asText } from "@xmlpipe/errors";
import { repairNamespaces } from "@xmlpipe/filters";
import { setAttribute } from "@xmlpipe/filters/internal";
import { describePath, parseElementPath, parsePath, type Path, type PathOptions } from "@xmlpipe/path";
import { type Receiver, ReceiverOptions, type Stage } from "@xmlpipe/receiver";
import { errorAt } from "@xmlpipe/receiver/internal";
import { inFrontOf } from "./lookahead";
import type { OpenTag } from "./open-tag";
import { type Onward, PathFilter } from "./path-filter";

/** Sets the attributes that the path selects, or with a `name` that attribute of the elements that it selects. */
class AttributeSetter extends PathFilter {
  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly name: string | null,
    private readonly value: string,
  ) {
    super(repairNamespaces()(next), path, options);
  }

  protected override onward(): Onward {
    return this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { name, value } = this;
    if (name === null) {
      for (const index of this.selectedAttributes(tag)) tag.attributes.replaceAttribute(index, value);
    } else if (selected) {
      const index = tag.attributes.findIndex(({ displayName }) => displayName === name);
      if (index >= 0) tag.attributes.replaceAttribute(index, value);
      else setAttribute(tag, name, value);
    }
    tag.sendTo(this.next);
  }

  protected leave(): void {
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return true;
  }
}

/** Puts a text in the place of an element's first, and removes its other text and its elements. */
class TextSetter extends PathFilter {
  /** The depth of the element being set, or 0. */
  private setAt = 0;
  private isDue = false;
  private hasWarned = false;

  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly value: string,
  ) {
    super(next, path, options);
  }

  override open(): void {
    this.setAt = 0;
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.setAt === 0) this.next.characters(text, locationId, properties);
    else if (this.setAt === this.depth) this.sendValue(locationId, properties & ReceiverOptions.USE_CDATA);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.setAt === 0) this.next.skippedEntity(name, locationId);
  }

  protected override onward(): Onward | null {
    return this.setAt === 0 ? this.next : null;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (this.setAt !== 0) return this.warnOfChild(tag);
    tag.sendTo(this.next);
    if (selected) [this.setAt, this.isDue, this.hasWarned] = [this.depth, true, false];
  }

  protected leave(): void {
    if (this.setAt === this.depth) {
      this.sendValue(0, 0);
      this.setAt = 0;
    }
    if (this.setAt === 0) this.next.endElement();
  }

  protected passesContent(): boolean {
    return this.setAt === 0 || this.setAt === this.depth;
  }

  private sendValue(locationId: number, properties: number): void {
    if (this.isDue && (this.value !== "" || properties !== 0)) {
      this.next.characters(this.value, locationId, properties);
    }
    this.isDue = false;
  }

  private warnOfChild({ locationId, name }: OpenTag): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const fault = `the new text of <${this.tags[this.setAt - 1].name.displayName}> replaces the elements in it, such as <${name.displayName}>`;
    this.getPipelineConfiguration().warn(errorAt(this, locationId, "replaced-by-text", fault));
  }
}

const NAMED_ATTRIBUTE = /^(.*[^/\s])\s*\/\s*@((?:\{[^}]*\})?[^\s/*[\]{}]+)$/s;

function setterFor(
  text: string,
  selectsValues: boolean,
  value: string,
  options: PathOptions,
): (next: Receiver) => PathFilter {
  const elements = text.replace(/(?<=[^/\s])\s*\/\s*text\(\s*\)$/, "");
  if (!selectsValues || elements.endsWith(")") || elements !== text) {
    const path = parseElementPath(elements, "setValue");
    return (next) => new TextSetter(next, path, options, value);
  }
  const [, owner = text, given = null] = (NAMED_ATTRIBUTE.exec(text) ?? []) as (string | undefined)[];
  const uri = new Map(Object.entries(options.prefixes ?? {})).get(/^([^{:]+):/.exec(given ?? "")?.[1] ?? ":");
  const [path, name] = [parsePath(owner), uri === undefined ? given : `{${uri}}${given}`];
  return (next) => new AttributeSetter(next, path, options, name, value);
}

/**
 * Sets the text of the elements that a path selects, or the attributes that it selects. With `a/@name`, an `a` that lacks
 * the attribute gets it. No element is held in memory, so the path may select the root of any file.
 */
export function setValue(path: string, value: string | number | boolean, options: PathOptions = {}): Stage {
  const text = asText(value, "the second argument of setValue");
  const setters = describePath(path).map((side, branch) => {
    const { onStep } = options;
    return setterFor(side.text, side.selectsValues, text, {
      ...options,
      onStep: onStep && ((step) => onStep({ ...step, branch })),
    });
  });
  return (last) => setters.reduceRight((next, setter) => inFrontOf(setter(next)), last);
}
