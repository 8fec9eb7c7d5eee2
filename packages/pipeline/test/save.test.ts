import fc from "fast-check";
import * as x from "xmlpipe";
import { numbers } from "../../../test/fuzz/cases";
import { collect } from "../../../test/support";
import { anyDocument, laidOutDocument } from "../../../test/support/documents";
import { LatestModels } from "../../preserve/src/models";

// A document also knows the tags that come after a new one, and a stream does not. So here neither gets any models.
jest.mock("../src/document/logged-models", () => ({
  modelsIn: () => ({ nearest() {} }),
  elementTextOf() {},
}));
jest.spyOn(LatestModels.prototype, "nearest").mockReturnValue(undefined);

/** Each edit gets two elements below the root, which may be the same one, and a source of random numbers. */
const EDITS = [
  (a) => (a.attributes.k = "<'"),
  (a) => delete a.attributes[Object.keys(a.attributes)[0]],
  (a) => (a.name = "c"),
  (a) => (a.uri = "urn:moved"),
  (a) => (a.attributes["xmlns:p"] = "urn:2"),
  (a) => (a.attributes.xmlns = "urn:2"),
  (a) => a.parent && a.remove(),
  (a) => a.append(x.xml`<n><m/></n>`),
  (a) => a.prepend("]]"),
  (a, b) => b.parent && b.after(a.clone()),
  (a, b) => !holds(a, b) && b.append(a),
  (a, b) => !holds(a, b) && b.parent && b.before(x.xml`<w xmlns="urn:w">${a}</w>`),
  (a, b) => !holds(a, b) && b.children.push(a),
  (a) => a.children.reverse(),
  (a, b, below) => a.children.splice(below(a.children.length + 1), 1),
  (a) => a.children.filter((child) => child.kind === "comment").forEach((comment) => (comment.text = "new")),
];

const holds = (outer, inner) => outer === inner || outer.elements.some((child) => holds(child, inner));

function editAtRandom(root, seed) {
  const below = numbers(seed);
  const all = root.findAll(".//*");
  for (let count = below(4); count > 0 && all.length > 0; count--) {
    const pick = () => (below(8) === 0 ? root : all[below(all.length)]);
    const [a, b] = [pick(), all[below(all.length)]];
    EDITS[below(EDITS.length)](a, b, below);
  }
}

function outcome(write) {
  try {
    return { bytes: Buffer.from(write()).toString("latin1") };
  } catch (error) {
    if (!(error instanceof x.XmlError)) throw error;
    return { error: error.code };
  }
}

/** A document whose unchanged stretches are copied whole. */
const saved = (input, seed, options) =>
  outcome(() => {
    const document = x.XmlDocument.parse(input, options);
    editAtRandom(document.root, seed);
    return document.toBytes();
  });

/** The same edits in a stream, where `preserve` compares every event. */
async function streamed(input, seed, { layout, ...options }) {
  const stage = x.update("/*", (root) => editAtRandom(root, seed), { layout });
  const chunks = await collect(
    x.transform(input, [stage], { ...options, output: { preserve: true, layout } }),
  ).catch((error) => error);
  return outcome(() => {
    if (chunks instanceof Error) throw chunks;
    return Buffer.concat(chunks);
  });
}

const damaged = fc
  .tuple(anyDocument, fc.nat(), fc.constantFrom("&", "<", "</b>", "<b>", ""))
  .map(([xml, at, junk]) => {
    const index = xml.length - (at % 60);
    return xml.slice(0, index) + junk + xml.slice(index + 1);
  });
const inShiftJis = laidOutDocument.map((xml) =>
  Buffer.from(
    `<?xml version="1.0" encoding="Shift_JIS"?>${xml.replace(/x|words/g, "\x87\x90\x81\xe0")}`,
    "latin1",
  ),
);

test.each([
  ["entities and DTD defaults", anyDocument, {}],
  ["lines", laidOutDocument, {}],
  ["lines and layout: false", laidOutDocument, { layout: false }],
  ["repairs", damaged, { recover: true }],
  ["a legacy encoding", inShiftJis, {}],
])("with %s, a document is saved as a stream with the same edits is written", async (_, documents, given) => {
  const options = { ...given, onWarning() {} };
  let changed = 0;
  const property = fc.asyncProperty(documents, fc.nat(), async (input, seed) => {
    const result = saved(input, seed, options);
    expect(result).toEqual(await streamed(input, seed, options));
    if (result.bytes !== undefined && result.bytes !== Buffer.from(input).toString("latin1")) changed++;
  });
  await fc.assert(property, { seed: 20261225, numRuns: 300 });
  expect(changed).toBeGreaterThan(75);
});

test("saving does not read the input, or ask the resolver, again", () => {
  const [resolveEntity, parser] = [jest.fn(() => "<b/>"), jest.fn(x.createParser)];
  const document = x.XmlDocument.parse('<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>', {
    resolveEntity,
    parser,
  });
  document.root.attributes.k = "1";
  expect(document.toXml()).toMatch(/<a k="1">&e;<\/a>$/);
  expect([resolveEntity.mock.calls.length, parser.mock.calls.length]).toEqual([1, 1]);
});

test("a document can be saved with more namespaces over its life than one pool holds", () => {
  const document = x.XmlDocument.parse("<r/>");
  for (let round = 0; round < 7; round++) {
    document.root.children = Array.from(
      { length: 10_000 },
      (_, i) => new x.XmlElement("n", { xmlns: `urn:${round}:${i}` }),
    );
    expect(document.toXml()).toContain(`urn:${round}:9999`);
  }
});
