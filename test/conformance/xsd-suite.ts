import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { BaseReceiver, parse, XmlError } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { placeOf } from "../../scripts/outside-material";

/** The suite's folder. One that is kept packed has a script that unpacks it and prints where. */
const UNPACK = join(placeOf("XSDTESTS"), "unpack");
export const XSD_SUITE = existsSync(UNPACK)
  ? execFileSync(UNPACK, { encoding: "utf8" }).trim()
  : placeOf("XSDTESTS");

export const resolveEntity = ({ systemId }) =>
  existsSync(systemId) && statSync(systemId).isFile() ? readFileSync(systemId) : null;

/** What an action gives, or the XmlError that it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof XmlError) return error;
    throw error;
  }
}

/** Runs the W3C XML Schema suite. Each miss has its id, and the error or that there was none. */
export function runXsdSuite() {
  const totals = { schemas: 0, instances: 0 };
  const misses = [];
  const judge = (kind, { id, suspect }, expected, result, file) => {
    totals[kind]++;
    if (result instanceof XmlError === expected)
      misses.push({ kind, id, suspect, file, why: expected ? result.message : "accepted" });
  };
  for (const group of JSON.parse(readFileSync(join(XSD_SUITE, "cases.json"), "utf8"))) {
    const sources = group.schemas.map((file) => ({
      content: readFileSync(join(XSD_SUITE, file)),
      systemId: join(XSD_SUITE, file),
    }));
    const schema = attempt(() => compileSchema(sources, { resolveEntity, onWarning() {} }));
    if (sources.length > 0) judge("schemas", group, group.schemaValid, schema, group.schemas[0]);
    for (const instance of group.instances) {
      const systemId = join(XSD_SUITE, instance.file);
      const run = () =>
        parse(readFileSync(systemId), validate(schema, { hints: resolveEntity })(new BaseReceiver()), {
          systemId,
          resolveEntity,
          onWarning() {},
        });
      judge(
        "instances",
        instance,
        instance.valid,
        schema instanceof XmlError ? schema : attempt(run),
        instance.file,
      );
    }
  }
  return { totals, misses };
}
