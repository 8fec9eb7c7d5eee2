import { HTML_NAMES } from "./html-names.generated";

let characters: Map<string, string> | undefined;

function unpack(): Map<string, string> {
  const table = new Map<string, string>();
  // The script, Fraktur and double-struck alphabets are generated. Where Unicode has a letter elsewhere, HTML_NAMES
  // overrides it.
  for (const [style, first] of Object.entries({ scr: 0x1d49c, fr: 0x1d504, opf: 0x1d538 })) {
    for (let i = 0; i < 52; i++) {
      table.set(String.fromCodePoint(i + (i < 26 ? 65 : 71)) + style, String.fromCodePoint(first + i));
    }
  }
  let code = 0;
  let names = "";
  for (const entry of HTML_NAMES.split(" ")) {
    const [given, step = "", second = ""] = entry.split(":");
    names = given || names.toLowerCase();
    code += Number(step || 1);
    const text = String.fromCodePoint(code) + (second && String.fromCodePoint(Number(second)));
    for (const name of names.split(",")) table.set(name, text);
  }
  return table;
}

/** The text of one of HTML's named characters, such as `nbsp`. */
export function htmlCharacter(name: string): string | undefined {
  return (characters ??= unpack()).get(name);
}
