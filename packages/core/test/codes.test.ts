import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGES = join(__dirname, "../..");
const quoted = (text) => [...text.matchAll(/"([a-z]+(?:-[a-z]+)+|invalid)"/g)].map(([, code]) => code);
/** Where a code is given: the first arguments of what makes an error, or a default or field of that name. */
const USE =
  /\b(?:XmlError|errorAt\w*|pathError|wrongValue|fail\w*|warn\w*)\((?:[^"();]|\([^()"]*\))*(?:"[^"]*"[^"();]*){1,3}|\b(?:code|reason\]) ?[:=][^;]*/g;

test("XmlErrorCode lists the codes that the library gives, and no others", () => {
  const listed = quoted(readFileSync(join(PACKAGES, "core/src/errors/codes.ts"), "utf8"));
  const source = readdirSync(PACKAGES)
    .filter((name) => name !== "cli")
    .flatMap((name) =>
      readdirSync(join(PACKAGES, name, "src"), { recursive: true }).map((file) =>
        join(PACKAGES, name, "src", file),
      ),
    )
    .filter((file) => file.endsWith(".ts") && !/[/\\]codes\.ts$/.test(file))
    .map((file) => readFileSync(file, "utf8"))
    .join("");
  expect([...new Set(quoted(source.match(USE).join(" ")))].sort()).toEqual(listed);
});
