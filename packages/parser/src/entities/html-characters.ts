import { HTML_NAMES } from "./html-names.generated";

let characters: Map<string, string> | undefined;

function unpack(): Map<string, string> {
  const table = new Map<string, string>();
  let code = 0;
  for (const entry of HTML_NAMES.split(" ")) {
    const [names, step = "", second = ""] = entry.split(":");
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
