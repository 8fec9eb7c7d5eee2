import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PACKAGES = join(__dirname, "../packages");

// XmlElement's methods are written in other files, which need the class in turn. None uses it while it loads.
const MAY_BE_IMPORTED_BACK = "xml-element.ts";

test.each(readdirSync(PACKAGES))("no file of %s imports itself through others", (name) => {
  const source = join(PACKAGES, name, "src");
  const importsOf = (file) =>
    [...readFileSync(join(source, file), "utf8").matchAll(/from "(\.[^"]+)"/g)].map(
      ([, target]) => `${join(dirname(file), target)}.ts`,
    );
  const left = new Map(
    readdirSync(source, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".ts") && file !== MAY_BE_IMPORTED_BACK)
      .map((file) => [file, importsOf(file)]),
  );
  // Files that import nothing that is left are taken away, until only cycles and their users remain.
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const [file, imports] of left) if (!imports.some((target) => left.has(target))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
