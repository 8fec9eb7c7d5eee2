import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { breaksOf } from "./compare-api";

const RELEASED = join(__dirname, "../released");
const read = (release, file) => readFileSync(join(RELEASED, release, file), "utf8");

/** Types that a release had without exporting them. Their members are held to it all the same. */
const NAMED_LATER = {
  MatchOptions: "xmlpipe",
  UpdateOptions: "xmlpipe",
  DtdOptions: "xmlpipe/validator",
  SchemaOptions: "xmlpipe/validator",
};

test.each(readdirSync(RELEASED))("nothing that %s exported is gone or narrowed", (release) => {
  const [api, exported] = [read(release, "api.d.ts"), JSON.parse(read(release, "exports.json"))];
  for (const [name, entry] of Object.entries(NAMED_LATER)) {
    if (api.includes(`interface ${name} `) && !exported[entry].includes(name)) exported[entry] += ` ${name}`;
  }
  expect(breaksOf(api, exported)).toEqual([]);
});

test("the comparison notices each kind of break", () => {
  const api = `
    declare function vanished(): void;
    declare function drop(path: string | string[]): Stage;
    declare function chain(stages: Stage[]): Receiver;
    declare class NamePool { forget(): void; getURI(code: number | null): string; getPrefix(code: number): "p"; }
    declare class XmlError { constructor(code: string); code: string; }
    interface EntityRequest { readonly publicId: string | null; }
    interface OutputOptions { readonly method?: "html"; }`;
  const names = "vanished drop chain NamePool XmlError EntityRequest OutputOptions Stage Receiver";
  expect(breaksOf(api, { xmlpipe: names })).toEqual([
    expect.stringContaining("no exported member 'vanished'"),
    "drop has changed",
    "chain has changed",
    "NamePool.forget is gone",
    "NamePool.getURI has changed",
    "NamePool.getPrefix has changed",
    "XmlError.new has changed",
    "XmlError.code has changed",
    "EntityRequest.systemId is now required",
    "OutputOptions.method has changed",
  ]);
});
