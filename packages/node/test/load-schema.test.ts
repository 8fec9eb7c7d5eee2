import { BaseReceiver, parse, parseDocument } from "xmlpipe";
import { catalogResolver, fileResolver, loadSchema } from "xmlpipe/node";
import { compileSchema, validate } from "xmlpipe/validator";
import { errorOf } from "../../../test/support";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const xsd = (body, namespace = "") =>
  `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns:b="urn:b" ${namespace && `targetNamespace="${namespace}"`}>${body}</s:schema>`;
const imports = (address, namespace = "urn:b") =>
  `<s:import namespace="${namespace}" ${address && `schemaLocation="${address}"`}/>`;
const number = (name) => `<s:element name="${name}" type="s:int"/>`;
const LAX = '<s:element name="a"/>';
const catalog = (body) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${body}</catalog>`;
const wsdl = (body) =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:c="urn:c"><documentation>Text</documentation>${body}</definitions>`;

const path = temporaryFolder({
  "my types/x.xsd": xsd(number("x"), "urn:b"),
  "x.xsd": xsd(number("x"), "urn:b"),
  "y.xsd": xsd(number("y"), "urn:b"),
  "xy.xsd": xsd(number("x") + number("y"), "urn:b"),
  "other.xsd": xsd(number("x"), "urn:other"),
  "faulty.xsd": xsd('<s:element name="y" type="none"/>', "urn:b"),
  "space.xsd": xsd(imports("my%20types/x.xsd") + LAX),
  "typo.xsd": xsd(imports("none.xsd") + imports("none.xsd") + LAX),
  "include.xsd": xsd(`<s:include schemaLocation="none.xsd"/>${LAX}`),
  "bare.xsd": xsd(imports("") + LAX),
  "two.xsd": xsd(imports("x.xsd") + imports("y.xsd") + LAX),
  "copies.xsd": xsd(
    imports("x.xsd") + imports("my types/x.xsd") + imports("http://example.org/none/x.xsd") + LAX,
  ),
  "versions.xsd": xsd(imports("x.xsd") + imports("xy.xsd") + LAX),
  "unfit.xsd": xsd(imports("x.xsd") + imports("faulty.xsd") + LAX),
  "web.xsd": xsd(imports("https://example.org/2020/x?v=1") + LAX),
  "wrong.xsd": xsd(imports("https://example.org/other.xsd") + LAX),
  "part.xsd": xsd(`${imports("y.xsd")}<s:element name="a" substitutionGroup="b:y"/>`),
  "main.wsdl": wsdl(
    `<import location="types.wsdl"/><types>${xsd('<s:element name="a" type="c:T"/>')}</types>`,
  ),
  "types.wsdl": wsdl(
    `<import location="main.wsdl"/><types>${xsd(number("x"), "urn:b")}${xsd('<s:complexType name="T"><s:sequence><s:any processContents="lax" maxOccurs="2"/></s:sequence></s:complexType>', "urn:c")}</types>`,
  ),
  "catalog.xml": catalog(`<uri name="urn:b" uri="y.xsd"/><nextCatalog catalog="next.xml"/>
    <system systemId="http://example.org/é b.dtd" uri="dtd/main/a.dtd"/>
    <public publicId="-//X//First//EN" uri="dtd/main/a.dtd"/>
    <group prefer="system"><public publicId="-//X//DTD A::1/2//EN" uri="dtd/main/a.dtd"/></group>`),
  "next.xml": catalog('<system systemId="http://example.org/later" uri="x.xsd"/>'),
  "dtd/main/a.dtd": '<!ENTITY % hook "">%hook;<!ENTITY % m SYSTEM "../common/m.ent">%m;',
  "dtd/common/m.ent": '<!ENTITY e "shared">',
  "dtd/main/secret.txt": "secret",
  "docs/d.xml": '<!DOCTYPE a SYSTEM "../dtd/main/a.dtd"><a>&e;</a>',
});

/** Which of two elements of `urn:b` the schema checks, and its warnings. */
async function outcome(files, options = {}) {
  const found = [];
  const schema = await loadSchema(
    [files].flat().map((file) => path(file)),
    { ...options, onWarning: (w) => found.push(w.reason) },
  );
  const checked = [];
  const stage = validate(schema, { onError: ({ details }) => checked.push(details.path.at(-4)) });
  parse('<a xmlns:b="urn:b"><b:x/><b:y/></a>', stage(new BaseReceiver()));
  return [checked.join(""), ...found];
}

test.each([
  ["space.xsd", "x"],
  ["two.xsd", "xy"],
  ["copies.xsd", "x"],
  ["web.xsd", "x"],
  ["main.wsdl", "x"],
  [["typo.xsd", "y.xsd"], "y"],
  [["bare.xsd", "x.xsd", "my types/../x.xsd"], "x"],
])("%s is read whole", async (files, checked) => {
  expect(await outcome(files)).toEqual([checked]);
});

test.each([
  ["typo.xsd", "", /^none.xsd, for the namespace urn:b, was not read, .* set `catalog`$/],
  ["include.xsd", "", /^none.xsd was not read/],
  ["bare.xsd", "", /urn:b, was not read/],
  ["wrong.xsd", "", /other.xsd, for the namespace urn:b, was not read/],
  ["versions.xsd", "x", /xy.xsd was left out/],
  ["unfit.xsd", "x", /^only the first import of each namespace was read/],
])("%s gets one warning", async (file, checked, warning) => {
  expect(await outcome(file)).toEqual([checked, expect.stringMatching(warning)]);
});

test("a namespace that is built in or given is not fetched", () => {
  const resolveEntity = jest.fn();
  const content = xsd(imports("x.xsd") + imports("xml.xsd", "http://www.w3.org/XML/1998/namespace"));
  compileSchema(
    [content, xsd("", "urn:b")].map((content) => ({ content, systemId: "same.wsdl" })),
    { resolveEntity },
  );
  expect(resolveEntity).not.toHaveBeenCalled();
});

test("but it is if the given file lacks something", async () => {
  await expect(loadSchema([path("part.xsd"), path("x.xsd")], { onWarning() {} })).resolves.toBeDefined();
});

describe("a catalog", () => {
  const file = path("catalog.xml");
  const read = (doctype) =>
    parseDocument(`<!DOCTYPE a ${doctype}><a>&e;</a>`, { resolveEntity: catalogResolver(file) }).text;

  test("supplies an import without a location", async () => {
    expect(await outcome("bare.xsd", { catalog: file })).toEqual(["y"]);
  });

  test.each([
    'SYSTEM "http://example.org/%c3%a9%20b.dtd"',
    'SYSTEM "urn:publicid:-:X:DTD+A;1%2F2:EN"',
    'PUBLIC "urn:publicid:-:X:First:EN" "none"',
    'PUBLIC "-//X//First//EN" "http://example.org/later"',
  ])("finds %s, and the files that the DTD names", (ids) => {
    expect(read(ids)).toBe("shared");
  });

  test.each([
    'PUBLIC "-//X//DTD A::1/2//EN" "none"',
    `PUBLIC "-//X//First//EN" "none" [<!ENTITY e SYSTEM "${path("dtd/main/secret.txt")}">]`,
    `PUBLIC "-//X//First//EN" "none" [<!ENTITY % hook '<!ENTITY e SYSTEM "secret.txt">'>]`,
  ])("gives a document nothing for %#", (doctype) => {
    expect(errorOf(() => read(doctype)).code).toBe("unread-entity");
  });
});

test("a DTD outside the folder gets a remedy, which works", async () => {
  const document = path("docs/d.xml");
  const resolveEntity = fileResolver(path("docs"));
  const refuse = () =>
    parseDocument('<!DOCTYPE a SYSTEM "../x.dtd"><a/>', { systemId: document, resolveEntity });
  expect(errorOf(refuse).message).toContain("a fileResolver for a folder that has it");
  const args = ["select", "a/text()", document, "--load-external"];
  expect((await runCommand(args)).stderr).toContain("if you trust it, pass --allow-folder FOLDER");
  expect((await runCommand([...args, "--allow-folder", path("dtd")])).stdout).toBe("shared\n");
});
