// How a new tag is spelt: like its own text in another document, else like its nearest namesake, else like the nearest
// tag that shows the habit. All white space is made anew from the model's, so that no model can make the output wrong.
import { declaredPrefix } from "@xmlpipe/core";
import type { TagText } from "@xmlpipe/receiver";
import { ANY_NAME, Shows, showsByCount } from "./models";
import { lineIndentOf, readTag, type WrittenAttribute } from "./tag-text";

/** What stands around an attribute's name and value. */
export type AttributeStyle = Pick<WrittenAttribute, "space" | "equals" | "quote">;

export interface TagStyle {
  attributeAt(index: number): AttributeStyle;
  /** What ends the start tag if content follows, and what ends the element if none does. */
  readonly end: string;
  readonly emptyEnd: string;
}

/** Where a new tag goes. */
export interface TagPlace {
  readonly name: string;
  readonly nameCode: number;
  /** A line end with the tag's indentation; null if the tag does not start a line, so that it gets no lines. */
  readonly lineStart: string | null;
  nearest(nameCode: number, shows: Shows): TagText | undefined;
}

type Model = Omit<TagText, "text"> & ReturnType<typeof readTag>;

const models = new WeakMap<TagText, Model>();

function modelOf(tag: TagText | undefined): Model | undefined {
  if (tag === undefined) return undefined;
  const known = models.get(tag);
  if (known !== undefined) return known;
  const { name, attributes, end } = readTag(tag.text);
  const model = { name, attributes, end, column: tag.column, isEmptyPair: tag.isEmptyPair };
  models.set(tag, model);
  return model;
}

/** A model's line break, moved to the new tag's indentation; null if `space` has none, or the new tag gets no lines. */
function lineBreakLike(space: string, model: Model, { lineStart }: TagPlace): string | null {
  const indent = lineIndentOf(space);
  return indent === null || lineStart === null ? null : lineStart + indent.slice(model.column - 1);
}

/** The space before the attribute at an index, by a model with another name. It has lines only if each attribute has one. */
function spaceByOther(model: Model, index: number, place: TagPlace): string {
  const { attributes, column, name } = model;
  const hasLine = ({ space }: WrittenAttribute): boolean => lineIndentOf(space) !== null;
  // The long declarations of a root often get lines in a file where nothing else does.
  if (!attributes.slice(1).every(hasLine) || attributes.some((each) => declaredPrefix(each.name) !== null)) {
    return " ";
  }
  const { space } = attributes[Math.min(index, attributes.length - 1)];
  const isAligned = !hasLine(attributes[0]) && lineIndentOf(space)?.length === column + name.length + 1;
  if (isAligned && place.lineStart !== null) return place.lineStart + " ".repeat(`<${place.name} `.length);
  return lineBreakLike(space, model, place) ?? " ";
}

const plainEquals = (equals: string): string => (/^[ \t]*=[ \t]*$/.test(equals) ? equals : "=");

/** The end of an empty element, by the model for that habit. `lineBreak` is what the tag has in front of its `>`. */
function emptyEndLike(model: Model | undefined, lineBreak: string, name: string): string {
  if (model?.isEmptyPair === true) return `${lineBreak}></${name}>`;
  return `${lineBreak || (model === undefined || model.end === "/>" ? "" : " ")}/>`;
}

/** The style of a new tag with `count` attributes and declarations. */
export function styleOfNew(count: number, place: TagPlace): TagStyle {
  const find = (nameCode: number, shows: Shows): Model | undefined => {
    const model = modelOf(place.nearest(nameCode, shows));
    return shows === Shows.EmptyElement || model?.attributes.length !== 0 ? model : undefined;
  };
  const { name, nameCode } = place;
  const alike = showsByCount(count);
  const unlike = alike === Shows.OneAttribute ? Shows.SeveralAttributes : Shows.OneAttribute;
  const namesake = count === 0 ? undefined : (find(nameCode, alike) ?? find(nameCode, unlike));
  const other = count === 0 ? undefined : (find(ANY_NAME, alike) ?? find(ANY_NAME, unlike));
  // A namesake with one attribute does not show how several are spaced, nor the reverse.
  const isAlike = (model: Model | undefined): boolean =>
    showsByCount(model?.attributes.length ?? 0) === alike;
  const spacing = namesake !== undefined && (isAlike(namesake) || !isAlike(other)) ? namesake : other;
  const attributeAt = (index: number): AttributeStyle => {
    const at = ({ attributes }: Model): WrittenAttribute =>
      attributes[Math.min(index, attributes.length - 1)];
    if (spacing === undefined) return { space: " ", equals: "=", quote: '"' };
    const { equals, quote } = at(namesake ?? spacing);
    let space = " ";
    if (spacing === namesake) space = lineBreakLike(at(spacing).space, spacing, place) ?? " ";
    else if (count > 1 || isAlike(spacing)) space = spaceByOther(spacing, index, place);
    return { space, equals: plainEquals(equals), quote };
  };
  const hasLines = spacing !== undefined && attributeAt(count - 1).space !== " ";
  const lineBreak = (hasLines ? lineBreakLike(spacing.end.replace(/\/?>$/, ""), spacing, place) : null) ?? "";
  const emptyOther = find(ANY_NAME, Shows.EmptyElement);
  // A browser reads `<br></br>` as two line breaks, and `<script></script>` may be a page's only empty element.
  const followsOther = emptyOther?.isEmptyPair !== true || name !== "br";
  const empty = find(nameCode, Shows.EmptyElement) ?? (followsOther ? emptyOther : undefined);
  return { attributeAt, end: `${lineBreak}>`, emptyEnd: emptyEndLike(empty, lineBreak, name) };
}

/** The tag of an element from another document, with its lines moved to the new place. Null if it has another name now. */
export function movedTag(
  tag: TagText,
  place: TagPlace,
): (Omit<TagStyle, "attributeAt"> & Pick<Model, "attributes">) | null {
  const model = modelOf(tag) as Model;
  if (model.name !== place.name) return null;
  const moved = (space: string): string =>
    lineBreakLike(space, model, place) ?? (/^[ \t]*$/.test(space) ? space : " ");
  const attributes = model.attributes.map((each) => ({
    ...each,
    space: moved(each.space),
    equals: plainEquals(each.equals),
  }));
  const space = moved(model.end.replace(/\/?>$/, ""));
  if (model.end.endsWith("/>")) {
    return { attributes, end: lineIndentOf(space) === null ? ">" : `${space}>`, emptyEnd: `${space}/>` };
  }
  return { attributes, end: `${space}>`, emptyEnd: `${space}></${place.name}>` };
}

/**
 * The style of an attribute that is added after `last`, to a tag that had `count`. A lone attribute beside the tag's
 * name does not show where a second one goes, so the namesake decides that.
 */
export function styleAfter(last: AttributeStyle, count: number, place: TagPlace): AttributeStyle {
  const indent = lineIndentOf(last.space);
  const model =
    indent === null && count === 1
      ? modelOf(place.nearest(place.nameCode, Shows.SeveralAttributes))
      : undefined;
  const second = model?.attributes.at(1);
  let space = " ";
  if (indent !== null) space = (/\r\n?|\n/.exec(last.space)?.[0] ?? "") + indent;
  else if (model && second) space = lineBreakLike(second.space, model, place) ?? " ";
  return { space, equals: plainEquals(last.equals), quote: last.quote };
}
