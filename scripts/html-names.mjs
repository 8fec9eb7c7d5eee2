// Packs HTML's named characters for the parser. As a plain table they would add 3 kB more to each app's bundle.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { URL } from "node:url";
import { characterEntities } from "character-entities";

const target = new URL("../packages/parser/src/entities/html-names.generated.ts", import.meta.url);
const licence = readFileSync(new URL("../node_modules/character-entities/license", import.meta.url), "utf8");

const namesByText = new Map();
for (const [name, text] of Object.entries(characterEntities)) {
  // The mathematical letters follow a rule, which the parser knows.
  if (text.codePointAt(0) > 0xffff) continue;
  namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
}
let last = 0;
let lastNames = "";
const entries = [...namesByText]
  .map(([text, names]) => ({ codes: [...text].map((character) => character.codePointAt(0)), names }))
  .sort((a, b) => a.codes[0] - b.codes[0])
  .map(({ codes: [first, second], names }) => {
    const step = first - last;
    last = first;
    // The longest first, which packs best.
    const joined = names.sort((a, b) => b.length - a.length).join();
    const isImplied = joined === lastNames.toLowerCase();
    lastNames = joined;
    return [isImplied ? "" : joined, step === 1 ? "" : step, second ?? ""].join(":").replace(/:+$/, "");
  });

const source = `// Made by scripts/html-names.mjs from the package character-entities, whose licence follows.
${licence.replace(/^/gm, "// ")}

/**
 * Entries in the order of their characters, each \`names:step:second\`: how far its code point is from the last one's
 * (1 if absent), and a second code point if there is one. Absent names are the last ones in small letters.
 */
export const HTML_NAMES: string = "${entries.join(" ")}";
`;
// Writing it again would make tsc build the parser again.
if (!existsSync(target) || readFileSync(target, "utf8") !== source) writeFileSync(target, source);
