// Jobs whose memory can be far more than their input. At every size, each must give its result or `limit-exceeded`.
import { spawnSync } from "node:child_process";
import { BIN } from "../support/command";

const HEAP = "--max-old-space-size=96";
const nested = (depth, text = "") => `<a>${text}`.repeat(depth) + "</a>".repeat(depth);
const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="l"><xs:complexType><xs:sequence>
  <xs:element name="i" type="xs:int" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element></xs:schema>`;

/** Each runs in a process of its own, at a size from 1 to 100. */
const LIBRARY_JOBS = {
  "faultsOf with very many faults"(size, _, validator) {
    const { compileSchema, faultsOf } = validator;
    const last = faultsOf(compileSchema({ content: SCHEMA }), `<l>${"<i/>".repeat(5000 * size)}</l>`).at(-1);
    if (last.code !== "invalid") throw last;
  },
  "saving a document"(size, x) {
    const item = '  <item id="1"><name>abc</name><v>12</v></item>\n';
    x.XmlDocument.parse(`<r>\n${item.repeat(3000 * size)}</r>`).toBytes();
  },
  "comparing the text of nested elements"(size, x) {
    x.parseDocument(nested(50 * size, "t".repeat(100))).evaluate("//a='q'");
  },
  "joining the text of nested elements"(size, x) {
    x.parseDocument(nested(20 * size, "名".repeat(100))).evaluate("string-join(//a, '')");
  },
  "picking the text of nested elements"(size, x) {
    x.parseDocument(nested(50 * size, "t".repeat(100))).pick({ all: [".//a"] });
  },
  "keeping the XML of nested elements"(size, x) {
    x.parseDocument(nested(10 * size, "t".repeat(500)))
      .findAll("//a")
      .map((a) => a.toXml());
  },
  "fromObject of a wide value"(size, x) {
    x.XmlElement.fromObject("r", { a: Array(20_000 * size).fill("") });
  },
};

/** Each gives the command's arguments and its input. */
const COMMANDS = {
  "from-json of a wide value": (size) => [
    ["from-json", "--root", "r"],
    `{"a":[${Array(30_000 * size).fill("{}")}]}`,
  ],
  "--all-fields of nested text": (size) => [
    ["select", "/a", "--all-fields"],
    nested(30 * size, "t".repeat(100)),
  ],
  "a field with all nested text": (size) => [
    ["select", "/a", "--field", "x[]=.//a"],
    nested(30 * size, "t".repeat(100)),
  ],
};

const SIZES = [1, 10, 15, 20, 30, 45, 70, 100];

function outcomeOf(args, input = "") {
  const options = { input, encoding: "utf8", stdio: ["pipe", "ignore", "pipe"] };
  const { status, stderr } = spawnSync(process.execPath, [HEAP, ...args], options);
  if (status === 0) return "fits";
  return status === 1 && /does not fit in Node's heap|too long: the limit is/.test(stderr)
    ? "refused"
    : stderr.slice(0, 500);
}

test.each(Object.keys(LIBRARY_JOBS))("%s fits or is refused", (name) => {
  const start = `const nested = ${nested}, SCHEMA = ${JSON.stringify(SCHEMA)}; Object.values({ ${LIBRARY_JOBS[name]} })[0]`;
  const outcomes = SIZES.map((size) =>
    outcomeOf(["-e", `${start}(${size}, require("xmlpipe"), require("xmlpipe/validator"))`]),
  );
  expect([...new Set(outcomes)]).toEqual(["fits", "refused"]);
});

test.each(Object.keys(COMMANDS))("%s fits or is refused", (name) => {
  const outcomes = SIZES.map(COMMANDS[name]).map(([args, input]) => outcomeOf([BIN, ...args], input));
  expect([...new Set(outcomes)]).toEqual(["fits", "refused"]);
});

test.each([
  ["sorting", ["filter", "--sort", "a=name()"]],
  ["dropping repeats", ["filter", "--unique", "a=count(*)"]],
  ["a predicate on their text", ["select", "a[contains(., 'q')]", "--count"]],
  ["their text", ["select", "a", "--as", "text"]],
  ["the sum of their text", ["select", "sum(//a)"]],
  ["their joined text", ["select", "string-join(//a, '')"]],
  ["sorting by their text", ["filter", "--sort", "a=."]],
  ["dropping repeats by their text", ["filter", "--unique", "a=."]],
  ["their text as objects", ["select", "/a", "--mixed", "text"]],
])("with deeply nested elements, %s fits or is refused", (_, args) => {
  expect(["fits", "refused"]).toContain(outcomeOf([BIN, ...args], nested(3000, "t".repeat(100))));
});
