import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BaseReceiver, parse, parseDocument, XmlError } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { roundTrip } from "../support/binding";
import { attempt, resolveEntity, XSD_SUITE } from "./xsd-suite";

/** Each instance of the W3C XML Schema suite that is valid, by its label and by us, with the schemas of its group and its hints. */
export function* validInstances() {
  const quiet = { resolveEntity, onWarning() {} };
  for (const group of JSON.parse(readFileSync(join(XSD_SUITE, "cases.json"), "utf8"))) {
    const sources = group.schemas.map((file) => ({
      content: readFileSync(join(XSD_SUITE, file)),
      systemId: join(XSD_SUITE, file),
    }));
    const instances = group.instances.filter(({ valid }) => valid);
    const own = instances.length > 0 ? attempt(() => compileSchema(sources, quiet)) : null;
    for (const { id, file } of own instanceof XmlError ? [] : instances) {
      const [systemId, hinted] = [join(XSD_SUITE, file), []];
      const content = readFileSync(systemId);
      const hints = (request) => {
        const found = resolveEntity(request);
        if (found !== null) hinted.push({ content: found, systemId: request.systemId });
        return found;
      };
      const check = () =>
        parse(content, validate(own, { hints })(new BaseReceiver()), { ...quiet, systemId });
      if (attempt(check) instanceof XmlError) continue;
      const schema = hinted.length > 0 ? compileSchema([...sources, ...hinted], quiet) : own;
      // Only an element can bring what an external DTD supplies.
      const input =
        attempt(() => parse(content, new BaseReceiver())) instanceof XmlError
          ? parseDocument(content, { ...quiet, systemId })
          : content;
      yield { id, schema, input };
    }
  }
}

/** How many instances there are, and for each that breaks the binding's law, why. */
export function runBindingSuite() {
  let total = 0;
  const misses = [];
  for (const { id, schema, input } of validInstances()) {
    total++;
    const result = attempt(() => roundTrip(schema, input));
    const why = result instanceof XmlError ? result.fault : result.breach;
    if (why !== null) misses.push({ id, why });
  }
  return { total, misses };
}
