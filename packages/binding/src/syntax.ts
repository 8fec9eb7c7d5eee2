// All text from a schema goes through one of these functions on its way into the generated source, so that it cannot
// inject code.
import { printable } from "@xmlpipe/core";

const WIDTH = 110;

/** Words that cannot name a type, or that the source uses itself. */
const RESERVED =
  "Roots XmlElement abstract any arguments as asserts await bigint boolean break case catch class const continue debugger declare " +
  "default delete do else enum eval export extends false finally for function globalThis if implements import in infer instanceof " +
  "interface intrinsic is keyof let namespace never new null number object package private protected public readonly return static " +
  "string super switch symbol this throw true try type typeof undefined unique unknown var void while with yield";

/** A string literal. */
export const literal = (text: string): string =>
  JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`,
  );

/** A property's name. */
export const property = (key: string): string => (/^[a-z_]\w*$/i.test(key) ? key : literal(key));

/** A doc comment with its line end, or nothing. */
export function comment(text: string, indent: string): string {
  const paragraphs = text
    .split(/\n\s*\n/)
    .map((paragraph) => printable(paragraph.replace(/\s+/g, " ").trim()));
  // An @ could start a tag or a directive of the compiler.
  const safe = paragraphs
    .filter(Boolean)
    .map((paragraph) => paragraph.replace(/\*(?=\/)/g, "*\\").replace(/(?<![\p{L}\d])@/gu, "&#64;"));
  const lines = safe.flatMap((paragraph) => ["", ...wrap(paragraph, WIDTH - indent.length)]).slice(1);
  if (lines.length <= 1) return lines.map((line) => `${indent}/** ${line} */\n`).join("");
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join("\n")}\n${indent} */\n`;
}

function wrap(paragraph: string, width: number): string[] {
  const lines = [""];
  for (const word of paragraph.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== "" && last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return lines;
}

/**
 * A union type, with each alternative on its own line if it is long. `indent` is the indentation of the line where it
 * starts.
 */
export function union(alternatives: readonly string[], indent: string): string {
  const distinct = [...new Set(alternatives)];
  const line = distinct.join(" | ") || "never";
  return line.length <= WIDTH - 30 || distinct.length < 2
    ? line
    : distinct.map((each) => `\n${indent}  | ${each}`).join("");
}

/** An array type whose items are a union of the alternatives. */
export function arrayOf(alternatives: readonly string[], indent: string): string {
  const items = union(alternatives, indent);
  return /^[^ ]+$/.test(items) ? `${items}[]` : `(${items}${items.includes("\n") ? `\n${indent}` : ""})[]`;
}

/** Hands out identifiers, each once. */
export class Identifiers {
  private readonly taken = new Set(RESERVED.split(" "));

  has(identifier: string): boolean {
    return this.taken.has(identifier);
  }

  /**
   * Returns and reserves the first free identifier of `name`, `qualifier_name`, `qualifier_name2` and so on. Without a
   * qualifier, the second is `name_`.
   */
  take(name: string, qualifier: string): string {
    // Not every compiler knows the letters that Unicode has added lately.
    const clean = (text: string): string =>
      text.replace(/[^\wÀ-ÖØ-öø-ʸΑ-Ρα-ωЀ-ҁぁ-ゔァ-ヺ一-龥가-힣]/g, "_").replace(/^\d/, "_$&");
    const qualified = clean(qualifier === "" ? `${name}_` : `${qualifier}_${name}`);
    let identifier = this.taken.has(clean(name)) ? qualified : clean(name);
    for (let n = 2; this.taken.has(identifier); n++) identifier = `${qualified}${n}`;
    this.taken.add(identifier);
    return identifier;
  }
}
