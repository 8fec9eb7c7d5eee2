import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { typesOf } from "xmlpipe/binding";
import { loadSchema } from "xmlpipe/node";
import { placeOf } from "../../scripts/outside-material";
import { roundTrip, sourceOf, typeErrors } from "../support/binding";
import { describeWithMaterial } from "../support/external";
import { temporaryFolder } from "../support/folder";

const ORACLE = placeOf("XERCES_ORACLE");
const SCHEMAS = placeOf("REAL_SCHEMAS");
const INDEX = join(SCHEMAS, "index.json");

describeWithMaterial("REAL_SCHEMAS", "XERCES_ORACLE")("with real schemas", () => {
  // Xerces has no xml: attributes of its own.
  const path = temporaryFolder({
    "imports/xml.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
        <attribute name="lang" type="language"/><attribute name="space" type="NCName"/></schema>`,
  });

  test.each(Object.entries<string>(JSON.parse(readFileSync(INDEX, "utf8"))))(
    "the types of %s compile and fit its samples, which come back valid",
    async (name, main) => {
      const [file, folder] = [join(SCHEMAS, main), join(SCHEMAS, name, "samples")];
      const onWarning = jest.fn();
      const schema = await loadSchema(file, { onWarning });
      const trips = readdirSync(folder).map((sample) =>
        roundTrip(schema, readFileSync(join(folder, sample))),
      );
      expect(onWarning).not.toHaveBeenCalled();
      expect(trips.map(({ breach }) => breach)).toEqual(trips.map(() => null));
      const uses = trips.map(({ root, value }) => [root, sourceOf(value)]);
      for (const exact of [false, true]) expect(typeErrors(typesOf(schema, { exact }), uses)).toEqual([]);

      const outputs = trips.map((_, i) => path(`${name}-${i}.xml`));
      trips.forEach(({ written }, i) => writeFileSync(outputs[i], written));
      const imports = name === "xliff" ? path("imports") : dirname(file);
      const verdicts = execFileSync(ORACLE, ["validate", "--imports", imports, file, ...outputs], {
        encoding: "utf8",
      });
      expect(verdicts.trimEnd().split("\n")).toEqual(trips.map(() => expect.stringMatching(/^valid/)));
    },
  );
});
