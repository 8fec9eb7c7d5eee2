import fc from "fast-check";
import * as x from "xmlpipe";
import { compileSchema, validate, validateDtd } from "xmlpipe/validator";
import { numbers } from "./fuzz/cases";
import { chainFor, STAGES } from "./fuzz/chains";
import { collect, cut, utf8 } from "./support";
import { anyDocument } from "./support/documents";

class Replayer extends x.Recorder {
  constructor(private readonly next) {
    super();
  }
  close() {
    super.close();
    this.replay(this.next);
  }
}

const IDLE = {
  update: (path) => x.update(path, () => {}),
  "async update": (path) => x.update(path, async () => {}, { concurrency: 2 }),
  predicate: (path) => x.drop(`${path}[none]`),
  // With the DOCTYPE, the branch would warn of the DTD's defaults in its own output.
  tee: () => x.tee(x.stripDoctype()(new x.XmlSerializer(() => {}, { invalidCharacters: "drop" }))),
  saxFilter: () => x.saxFilter(new x.XMLFilterImpl()),
  replay: () => (next) => new Replayer(next),
};

// sendContent asks the later stages for the namespaces in scope, and its elements have no position until a stage gives them one.
const STAGE_NAMES = Object.keys(STAGES).filter((name) => name !== "sendContent");

const SCHEMA = compileSchema({
  content: `<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <element name="a"><complexType mixed="true">
      <choice minOccurs="0" maxOccurs="unbounded"><any processContents="lax"/></choice>
      <attribute name="n" type="int" default="1"/><attribute name="k" type="int"/><anyAttribute processContents="lax"/>
    </complexType></element>
    <element name="b"><complexType><sequence><element name="a" minOccurs="0"/></sequence></complexType></element>
    <element name="c" type="int" default="0"/>
  </schema>`,
});

/** All that a run gives. A stage that holds events changes when a warning comes, so their order does not count. */
async function outcome(input, makeStages, options) {
  const told = [];
  const tell = ({ message }) => told.push(message);
  try {
    const chunks = await collect(x.transform(input, makeStages(tell), { ...options, onWarning: tell }));
    return { output: Buffer.concat(chunks).toString(), told: told.sort() };
  } catch (error) {
    if (!(error instanceof x.XmlError)) throw error;
    return { error: error.code };
  }
}

test.each(Object.keys(IDLE))("%s that does nothing changes no output, warning or verdict", async (kind) => {
  const seen = { outputs: 0, faults: 0 };
  const property = fc.asyncProperty(
    fc.array(anyDocument, { minLength: 1, maxLength: 2 }),
    fc.nat(),
    async (documents, number) => {
      const below = numbers(number);
      const { stages, output } = chainFor(below, STAGE_NAMES);
      const makers = stages.map(
        ([name, ...args]) =>
          () =>
            STAGES[name](x, ...args),
      );
      for (const validator of [
        (onError) => validateDtd({ onError }),
        (onError) => validate(SCHEMA, { onError }),
      ]) {
        if (below(2)) makers.splice(below(makers.length + 1), 0, validator);
      }
      const idle = IDLE[kind](["*", "b", "/*/*", "/*"][below(4)]);
      const withIdle = makers.toSpliced(below(makers.length + 1), 0, () => idle);
      // New text gets the file's first line end, which a stream must have met by then.
      const input = cut(
        utf8(documents.join("").replace(/^(<\?xml.*?\?>)?/, "$&\n")),
        [7, Infinity][below(2)],
      );
      const run = (list) =>
        outcome(input, (tell) => list.map((make) => make(tell)), { output, multipleDocuments: true });
      const expected = await run(makers);
      expect(await run(withIdle)).toEqual(expected);
      seen.outputs += Number(expected.output !== undefined);
      seen.faults += Number(expected.told?.some((message) => message.includes(": in /")) === true);
    },
  );
  await fc.assert(property, { seed: 20261221, numRuns: 400 });
  expect(Math.min(seen.outputs, 2 * seen.faults)).toBeGreaterThan(200);
});
