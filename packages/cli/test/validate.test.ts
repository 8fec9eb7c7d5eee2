import { catalogResolver } from "xmlpipe/node";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const xsd = (body) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">${body}</schema>`;
const catalog = (body) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${body}</catalog>`;
const hinted = (address, text) =>
  `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="${address}">${text}</a>`;
const path = temporaryFolder({
  "schemas/main.xsd": xsd('<include schemaLocation="../docs/a.xsd"/>'),
  "docs/a.xsd": xsd('<element name="a" type="int"/>'),
  "bad.xsd": xsd("<element/>"),
  "docs/good.xml": hinted("a.xsd", 1),
  "docs/bad.xml": hinted("a.xsd", "x"),
  "docs/remote.xml": hinted("http://example.org/s/a.xsd", 1),
  "docs/dtd.xml": '<!DOCTYPE a PUBLIC "-//X//DTD  A//EN" "http://example.org/a.dtd"><a k="1" j="2"/>',
  "dtd/a.dtd": '<!ENTITY % more SYSTEM "more.ent">%more;',
  "dtd/more.ent": "<!ELEMENT a EMPTY>",
  "catalog.xml": catalog(
    '<rewriteURI uriStartString="http://example.org/s/" rewritePrefix="docs/"/><nextCatalog catalog="catalog.xml"/><nextCatalog catalog="none.xml"/><delegatePublic publicIdStartString="-//X//" catalog="other.xml"/>',
  ),
  "other.xml": catalog('<group xml:base="dtd/"><public publicId="-//X//DTD A//EN" uri="a.dtd"/></group>'),
});
const check = (...args) =>
  runCommand(["check", ...args.map((arg) => (arg.startsWith("--") ? arg : path(arg)))]);

test.each([
  [["--schema", "schemas/main.xsd", "docs/good.xml"], 0, /: valid\n$/, /^$/],
  [
    ["--schema", "schemas/main.xsd", "docs/bad.xml", "docs/good.xml"],
    1,
    /: 1 fault\n.*: valid\n$/,
    /bad\.xml:1:1: in \/a: found "x"/,
  ],
  [["--schema", "bad.xsd", "docs/good.xml"], 2, /^$/, /bad\.xsd:1:50: /],
  [["--validate", "docs/good.xml"], 0, /valid/, /^$/],
  [["--validate", "docs/bad.xml"], 1, /1 fault/, /whole number/],
  [["--validate", "docs/remote.xml"], 1, /1 fault/, /a\.xsd, which was not read/],
  [["--validate", "--catalog", "catalog.xml", "docs/remote.xml"], 0, /valid/, /^$/],
  [
    ["--validate", "--catalog", "catalog.xml", "docs/dtd.xml"],
    1,
    /2 faults/,
    /attribute k .*\n.*attribute j /,
  ],
  [["--validate", "--root=b", "docs/good.xml"], 1, /1 fault/, /the root is <a>, but must be <b>/],
  [["--validate", "--root=a", "--catalog", "catalog.xml", "docs/dtd.xml"], 1, /2 faults/, /attribute k/],
  [["--validate", "--root=p:a", "docs/good.xml"], 2, /^$/, /as name or \{uri\}name/],
  [["--root=a", "docs/good.xml"], 2, /^$/, /needs --schema/],
  [["--schema", "none.xsd", "docs/good.xml"], 2, /^$/, /cannot read .*none.xsd/],
  [["--catalog", "none.xml", "docs/good.xml"], 2, /^$/, /cannot read/],
])("check %j", async (args, status, stdout, stderr) => {
  expect(await check(...args)).toEqual({
    status,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(stderr),
  });
});

test.each([["http://example.org/s/../bad.xsd"], ["http://example.org/other"], [null]])(
  "a catalog does not read %s",
  (address) => {
    expect(
      catalogResolver(path("catalog.xml"))({ publicId: null, systemId: address ?? path("bad.xsd") }),
    ).toBeNull();
  },
);

test("--validate chooses anew for each document", async () => {
  const xml =
    '<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/><!DOCTYPE b [<!ENTITY e "">]><b/><!DOCTYPE c [<!ELEMENT c EMPTY>]><c>x</c>';
  const { stdout, stderr } = await runCommand(["check", "--validate", "--multiple-documents"], xml);
  expect([stdout, ...stderr.trim().split("\n")]).toEqual([
    "<stdin>: 2 faults\n",
    expect.stringContaining("the schema does not declare <b>"),
    expect.stringContaining("must be empty"),
  ]);
});
