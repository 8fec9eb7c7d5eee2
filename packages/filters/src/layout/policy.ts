// The one answer to "is this white space layout, or is it content?". The README in this folder explains it.
import { BOOLEAN, isWhitespace, type OptionKinds, STRINGS } from "@xmlpipe/core";
import { INTERNAL, type PipelineConfiguration, ReceiverOptions } from "@xmlpipe/receiver";
import { Role } from "./text-elements";

const { DISABLE_ESCAPING, REFERENCED_SPACE, USE_CDATA, WHITESPACE } = ReceiverOptions;

/** Where edits may add and remove white space. */
export interface LayoutOptions {
  /** More elements whose white space is text, and so is left alone: `name`, `p:name` or `{uri}name`. Default: none. */
  readonly mixedContent?: readonly string[];
  /** With false, edits add and remove no white space at all. Default: true. */
  readonly layout?: boolean;
}

export const LAYOUT_OPTIONS: OptionKinds<LayoutOptions> = { mixedContent: STRINGS, layout: BOOLEAN };

/** A stage's options, together with those that the run's output was given. */
export function layoutIn(
  pipe: PipelineConfiguration,
  { layout, mixedContent }: LayoutOptions,
): LayoutOptions {
  const { outputLayout } = pipe[INTERNAL];
  return {
    layout: layout ?? outputLayout.layout,
    mixedContent: [...(mixedContent ?? []), ...(outputLayout.mixedContent ?? [])],
  };
}

/** The bits that say why the white space in an element is content. Its descendants inherit them, but for the last. */
export const Keep = {
  /** The white space between its children is layout. */
  Nothing: 0,
  /** It is mixed content. */
  Mixed: 1,
  /** `xml:space="preserve"` is in force. */
  Preserved: 2,
  /**
   * It is the root, and one of its lines starts with a skipped entity. That is how a file is included, so the entity
   * may be text, but the root's descendants are not part of it. They do not inherit this bit.
   */
  Including: 4,
} as const;

/** A set of those bits. */
export type Keep = number;

/** The bits of an element, as far as its name and its parent's bits tell. */
export function keepByName(outer: Keep, role: Role): Keep {
  const inherited = outer & ~Keep.Including;
  const keep = (role & (Role.HoldsText | Role.Inline)) === 0 ? inherited : inherited | Keep.Mixed;
  return (role & Role.PreservesSpace) === 0 ? keep : keep | Keep.Preserved;
}

/** The bits of an element whose attribute `xml:space` has this value. */
export function keepByXmlSpace(keep: Keep, value: unknown): Keep {
  if (value === "preserve") return keep | Keep.Preserved;
  return value === "default" ? keep & ~Keep.Preserved : keep;
}

/** Whether text was written as plain characters. CDATA and references are content, even if they are only white space. */
export const isPlainText = (properties: number): boolean =>
  (properties & (USE_CDATA | DISABLE_ESCAPING | REFERENCED_SPACE)) === 0;

/** Whether a piece of text is plain white space. Any other text makes its element mixed content. */
export function isPlainSpace(text: string, properties: number): boolean {
  return isPlainText(properties) && ((properties & WHITESPACE) !== 0 || isWhitespace(text));
}

/**
 * Whether white space between children certainly separates words: it is content, and has no line break. Objects make a
 * string of an element only then, since whole lines also stand in each entry of a .resx file, or around an image.
 */
export const separatesWords = (space: string, keep: Keep): boolean =>
  keep !== Keep.Nothing && space !== "" && !space.includes("\n");
