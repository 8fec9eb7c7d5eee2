import { readFileSync } from "node:fs";
import { htmlCharacter } from "../src/entities/html-characters";

test("the packed table has each of HTML's 2,125 names, and nothing else", () => {
  // The package is an ES module, which jest cannot load, and its table is nearly JSON.
  const source = readFileSync(require.resolve("character-entities"), "utf8");
  const table = Object.entries(new Function(`return ${source.slice(source.indexOf("= {") + 1)}`)());
  expect(table.length).toBe(2125);
  expect(table.filter(([name, text]) => htmlCharacter(name) !== text)).toEqual([]);
  expect(["", "constructor", "Nbsp"].map(htmlCharacter)).toEqual([undefined, undefined, undefined]);
});
