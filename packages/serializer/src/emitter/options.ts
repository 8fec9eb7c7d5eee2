import { BOOLEAN, type Kind, oneOf, type OptionKinds, STRING, STRINGS, unicodeName } from "@xmlpipe/core";

/** Options for writing output. */
export interface OutputOptions {
  /** XML, only the text, Canonical XML 1.0 or 1.1, or Exclusive XML Canonicalization 1.0. Default: `"xml"`. */
  readonly method?: "xml" | "text" | "c14n" | "c14n11" | "exc-c14n";
  /**
   * Copy whatever no stage changed byte for byte from the input, in the input's encoding. It works in `transform`,
   * `transformString` and `transformStream`, and does not combine with `indent` or another `method`. Default: false,
   * but true for an `XmlDocument`.
   *
   * Apart from removed lines, the result means the same as without this option. So if a stage removes the DOCTYPE or
   * a namespace declaration, the tags and references that relied on it are rewritten. A copied character keeps its
   * bytes, even if the encoding has two ways to write it. If your filter sends an event twice, the repeat is
   * rewritten.
   */
  readonly preserve?: boolean;
  /**
   * The output encoding. A character that it lacks is written as a character reference, or is an error where XML
   * allows no reference. Default: UTF-8.
   */
  readonly encoding?: string;
  /** Write an XML declaration. Default: if the source had one. XML 1.1 and other encodings than UTF-8 always get one. */
  readonly declaration?: boolean;
  /**
   * Indent by this many spaces or this white space; true is two spaces. Mixed content and preserved space stay as
   * they are. Default: false.
   *
   * To recognise mixed content, indenting holds events back; they are not written after an error in the input. An
   * edit holds events back for at most 50 ms of waiting for the source, so that a live stream still flows.
   */
  readonly indent?: boolean | number | string;
  /**
   * Additional elements whose white space is text, which `indent`, `preserve` and the stages leave alone: `name`,
   * `p:name` or `{uri}name`.
   *
   * These always count as mixed content, with or without this option:
   *
   * - an element with text, a CDATA section, a skipped entity or a reference such as `&#32;`, or with only white
   *   space;
   * - an element that has `xml:space="preserve"`, or that the DTD declares with `#PCDATA`;
   * - the text elements of XHTML and SVG, the paragraphs, titles and verbatim elements of DocBook and TEI, and any
   *   parent of an inline element of those four, such as `b`, `emphasis` or `hi`;
   * - XLIFF's `source` and `target`, TMX's `seg`, Android's `string` and `item`, and ODF's paragraphs;
   * - the top level of a fragment, although an element that has a line to itself there is still indented inside.
   *
   * Most vocabularies are recognised by their namespace, and so not under `namespaces: false`. A root without a
   * namespace is recognised by its name, such as `html` or `resources`. A skipped entity that starts a line of the
   * root counts as an included file: the root's own white space is left alone, but its elements are laid out as
   * usual.
   */
  readonly mixedContent?: readonly string[];
  /** With false, the stages add and remove no white space, and under `preserve` a removed node leaves its line. Default: true. */
  readonly layout?: boolean;
  /** Give each top-level node a line of its own, and end the last line. Default: when indenting, but not for a fragment. */
  readonly newlines?: boolean;
  /** Keep comments. Default: true for XML, false for the canonical forms. */
  readonly comments?: boolean;
  /** For `"exc-c14n"`: the prefixes to treat as `"c14n"` does, with `#default` for the default namespace. */
  readonly inclusivePrefixes?: readonly string[];
  /**
   * What to do with a character that XML forbids; `"replace"` writes U+FFFD. Default: `"error"`.
   *
   * A carriage return in a comment or an instruction counts as forbidden, because it would be read back as a line
   * feed.
   */
  readonly invalidCharacters?: "error" | "drop" | "replace";
}

const INDENT: Kind = {
  name: "true, false, a whole number from 0 to 64, or spaces and tabs",
  test: (value) =>
    typeof value === "string"
      ? /^[ \t]*$/.test(value)
      : typeof value === "boolean" || (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 64),
};

export const OUTPUT_OPTIONS: OptionKinds<OutputOptions> = {
  method: oneOf("xml", "text", "c14n", "c14n11", "exc-c14n"),
  preserve: BOOLEAN,
  encoding: STRING,
  declaration: BOOLEAN,
  indent: INDENT,
  mixedContent: STRINGS,
  layout: BOOLEAN,
  newlines: BOOLEAN,
  comments: BOOLEAN,
  inclusivePrefixes: STRINGS,
  invalidCharacters: oneOf("error", "drop", "replace"),
};

/** The white space for one level, or null for no indentation. */
export function indentUnit(options: OutputOptions): string | null {
  const indent = options.indent ?? false;
  if (typeof indent === "boolean") return indent ? "  " : null;
  return typeof indent === "number" ? " ".repeat(indent) : indent;
}

/** The encoding to write, or null for UTF-8. */
export function nonUtf8Encoding({ encoding }: OutputOptions): string | null {
  return typeof encoding === "string" && unicodeName(encoding) !== "UTF-8" ? encoding : null;
}
