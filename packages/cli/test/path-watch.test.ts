import { readFileSync } from "node:fs";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const XML = '<r xmlns:x="urn:x"><email kind="a">e</email><x:link/><link/></r>';
const path = temporaryFolder({ "with.xml": "<r><a/></r>", "without.xml": "<r/>", "out.xml": "old" });
const warningsOf = async (command) =>
  (await runCommand(command.split(" "), XML)).stderr.replaceAll("xmlpipe: warning: ", "");

test.each([
  ["select r/emial", "the path r/emial matched nothing; the nearest name to emial is email\n"],
  ["select EMAIL --count", "the path EMAIL matched nothing; the nearest name to EMAIL is email\n"],
  [
    "select r --field k=email/@knid",
    "--field k=email/@knid matched nothing; the nearest name to @knid is @kind\n",
  ],
  [
    "select link/email --field k=@k --exact-names",
    "the path link/email matched nothing, though its names are in the document\n",
  ],
  ["filter --drop email|@kin", "--drop @kin matched nothing; the nearest name to @kin is @kind\n"],
  ["filter --keep email --keep lnk", "--keep lnk matched nothing; the nearest name to lnk is link\n"],
  ["filter --unwrap mail", "--unwrap mail matched nothing; the nearest name to mail is email\n"],
  ["filter --rename @kynd=k", "--rename @kynd matched nothing; the nearest name to @kynd is @kind\n"],
  ["filter --drop something", "--drop something matched nothing\n"],
  ["filter --drop kinds", "--drop kinds matched nothing\n"],
  ["filter --drop @email", "--drop @email matched nothing\n"],
  [
    "filter --drop //@xmlns:n",
    "--drop //@xmlns:n matched nothing; in a path, a namespace declaration does not count as an attribute\n",
  ],
  [
    "filter --set r[1]/Version=1",
    "xmlpipe: --set r[1]/Version matched nothing; to create what is missing, use --put\n",
  ],
  [
    "filter --rename email=mail --drop mail/r",
    "--drop mail/r matched nothing, though its names are in the document\n",
  ],
  ["select email|zzz --limit 1", ""],
])("xmlpipe %s warns: %j", async (command, expected) => {
  expect(await warningsOf(command)).toBe(expected);
});

test.each(["select link", "filter --drop link", "filter --rename link=l", "select r --field l[]=link"])(
  "xmlpipe %s warns of two namespaces, unless names are exact",
  async (command) => {
    expect(await warningsOf(command)).toMatch(
      /^the name link matched in urn:x and in no namespace.*--exact-names\n$/,
    );
    expect(await warningsOf(`${command} --exact-names`)).toBe("");
  },
);

test("a path that matches in one of several files is no mistake", async () => {
  expect(
    await runCommand(["select", "a", path("without.xml"), path("with.xml"), path("without.xml")]),
  ).toMatchObject({ stderr: "" });
});

test("--rename takes both prefixes from --ns", async () => {
  const args = "filter --ns p=urn:x --ns q=urn:q --rename p:link=q:l --rename @kind=p:kind".split(" ");
  expect((await runCommand(args, XML)).stdout).toBe(
    '<r xmlns:x="urn:x"><email xmlns:p="urn:x" p:kind="a">e</email><q:l xmlns:q="urn:q"/><link/></r>\n',
  );
});

test("the first few warnings of a kind are shown and the rest counted, and --strict leaves the output unwritten", async () => {
  const xml = `<!DOCTYPE r SYSTEM "r.dtd"><r>${'<a k="&e;"/>'.repeat(8)}</r>`;
  const args = ["filter", "--skip-entities", "-o", path("out.xml")];
  expect([
    (await runCommand([...args, "--strict"], xml)).status,
    readFileSync(path("out.xml"), "utf8"),
  ]).toEqual([1, "old"]);
  const { status, stderr } = await runCommand(args, xml);
  expect([status, ...stderr.trimEnd().split("\n")]).toEqual([
    0,
    ...Array(5).fill(expect.stringMatching(/^<stdin>:1:\d+: warning: .*--load-external/)),
    "xmlpipe: warning: 3 more of the kind unread-entity, 8 in all",
  ]);
});
