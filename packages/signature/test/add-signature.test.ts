import { generateKeyPairSync, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { parseDocument, xml } from "xmlpipe";
import { addSignature, verifySignature } from "xmlpipe/signature";
import { errorOf } from "../../../test/support";
import { documentWithoutDtd, forAll } from "../../../test/support/documents";
import { C14N11, ec, ENVELOPED, MORE, RESPONSE, rsa, textOf } from "../../../test/support/signing";

const key = ec.privateKey;
const SIGNATURE = /<ds:Signature\s.*?<\/ds:Signature>/s;
const verify = (input, options = {}) => verifySignature(input, { key: ec.publicKey, ...options });
const failure = (input, options) => errorOf(() => addSignature(input, { key, ...options }));
const marked = (input, options = {}) => addSignature(input, { key, ...options }).replace(SIGNATURE, "$$");

let warn;
beforeEach(() => (warn = jest.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

test.each([
  ["<a>\n  <b/>\n</a>\n", {}, "<a>\n  <b/>\n$</a>\n", ""],
  ["<a/>", {}, "<a>$</a>", ""],
  ['<a id="1"><b/></a>', {}, '<a id="1"><b/>$</a>', ""],
  ['<a id="1"><b/></a>', { target: "/a" }, '<a id="1"><b/>$</a>', "#1"],
  ["<a><b/></a>", { target: "a" }, "<a><b/>$</a>", ""],
  ["<a><b/>\n<c><b/></c></a>", { after: "b" }, "<a><b/>$\n<c><b/></c></a>", ""],
  ["<a><b/><b/></a>", { after: "b[last()]" }, "<a><b/><b/>$</a>", ""],
  [
    '<a><b Id="x"><i/></b><b Id="y"><i/><n/></b></a>',
    { target: "b[n]", after: "i" },
    '<a><b Id="x"><i/></b><b Id="y"><i/>$<n/></b></a>',
    "#y",
  ],
  ['<ds:a xmlns:ds="urn:other"><ds:b/></ds:a>', {}, '<ds:a xmlns:ds="urn:other"><ds:b/>$</ds:a>', ""],
])("the signature's place in %j with %j", (input, options, expected, uri) => {
  expect(marked(input, options)).toBe(expected);
  expect(verify(addSignature(input, { key, ...options }))[0].uri).toBe(uri);
});

test.each(["exc-c14n", "c14n", "c14n11"])(
  "any document keeps its text, and verifies as its %s form",
  (method) => {
    forAll(
      [documentWithoutDtd],
      (document) => {
        const inner = document.replace(/^\uFEFF?(<\?xml .*?\?>)?/s, "");
        const input = `<r xmlns:z="urn:z" xml:lang="fi" xml:base="a/" xml:id="r"><t ID='t'>${inner}</t></r>`;
        const output = addSignature(input, { key, target: "/r/t", canonicalization: method });
        expect(output.replace(SIGNATURE, "")).toBe(input);
        expect(verify(output).map(textOf)).toEqual([parseDocument(input).elements[0].toXml({ method })]);
      },
      60,
    );
  },
);

test.each([
  ["UTF-8", "\uFEFF"],
  ["ISO-8859-1", ""],
  ["UTF-16BE", "\uFEFF"],
  ["Shift_JIS", ""],
])("bytes in %s with CRLF keep every byte", (encoding, mark) => {
  const text = `${mark}<?xml version='1.0' encoding='${encoding}'?>\r\n<a  k = '§'>\r\n<![CDATA[§]]>&#x20AC;</a >\r\n`;
  const objects = [{ content: xml`<note id="n">€${"\r\n"}😀</note>`, sign: { id: "n" } }];
  const output = addSignature(iconv.encode(text, encoding), { key, objects });
  expect(iconv.decode(Buffer.from(output), encoding, { stripBOM: false }).replace(SIGNATURE, "")).toBe(text);
  expect(verify(output).map(({ element }) => element.text)).toEqual(["\n§€", "€\r\n😀"]);
  expect(addSignature(text, { key }).replace(SIGNATURE, "")).toBe(text);
});

test("a Buffer gives a Buffer, and other bytes give a Uint8Array", () => {
  expect(addSignature(Buffer.from("<a/>"), { key }).toString()).toMatch(/^<a><ds:Signature /);
  expect(Buffer.isBuffer(addSignature(Uint8Array.of(60, 97, 47, 62), { key }))).toBe(false);
});

test("a namespace that other verifiers refuse gives a warning", () => {
  addSignature('<a xmlns="urn:a"><b xmlns=""/></a>', { key });
  expect(warn).not.toHaveBeenCalled();
  addSignature('<a xmlns="samples"/>', { key });
  addSignature('<?xml version="1.1"?><a xmlns:p="urn:p"><b xmlns:p=""/></a>', { key });
  expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringContaining("is not an absolute URI")]));
});

test("an object cannot take the id that an earlier signature refers to", () => {
  const first = addSignature('<r><e ID="x"/><f ID="y"/></r>', { key, target: "e" });
  expect(failure(first, { target: "f", objects: [{ content: xml`<o Id="x"/>` }] }).code).toBe("duplicate-id");
});

test("a large document is signed and verified", () => {
  const input = `<list>${'<item k="1">text</item>\n'.repeat(100_000)}</list>`;
  expect(verify(addSignature(Buffer.from(input), { key })).map(textOf)).toEqual([input]);
});

test("an algorithm is chosen by its name or its URI", () => {
  const options = {
    key: rsa.privateKey,
    method: "rsa-sha512",
    digest: `${MORE}sha384`,
    canonicalization: C14N11,
  };
  const output = addSignature("<a/>", options);
  expect(output).toContain(`"${MORE}rsa-sha512"`);
  expect(verify(output, { key: rsa.publicKey })).toMatchObject([
    { digestMethod: options.digest, transforms: [ENVELOPED, C14N11] },
  ]);
  expect(addSignature("<a/>", { key })).toContain(`"${MORE}ecdsa-sha256"`);
});

test.each([
  { method: "ecdsa-sha1" },
  { digest: "sha1" },
  { method: "rsa-sha256" },
  { canonicalization: "xml" },
])("%j is refused for an EC key", (options) => {
  expect(failure("<a/>", options)).toMatchObject({
    code: "algorithm-refused",
    message: expect.stringContaining("must be one of"),
  });
});

test("objects are added, and XAdES's pointers get their ids", () => {
  const content = xml`<x:QualifyingProperties xmlns:x="urn:x" Target="#sig"><x:SignedProperties Id="p"><x:DataObjectFormat ObjectReference="#ref"/><plain/></x:SignedProperties></x:QualifyingProperties>`;
  const before = content.toXml();
  const objects = [{ content: xml`<unsigned/>` }, { content, sign: { id: "p", type: "urn:type" } }];
  const output = addSignature('<a xmlns="urn:a"/>', { key, objects });
  const [, properties] = verify(output);
  expect([properties.uri, properties.type, properties.element.find("plain").uri]).toEqual([
    "#p",
    "urn:type",
    "",
  ]);
  expect(parseDocument(output).findAll(".//@Id")).toEqual(["sig", "ref", "p"]);
  expect([content.toXml(), content.parent]).toEqual([before, null]);
  for (const id of ["sig", "ref", "p"])
    expect(failure(`<a id="${id}"/>`, { objects }).code).toBe("duplicate-id");
});

test("a certificate goes into KeyInfo with its chain, if it is the key's", () => {
  const [certificate, pem] = ["demo.crt", "demo.key"].map((name) =>
    readFileSync(join(__dirname, "../../../examples/data", name), "utf8"),
  );
  const output = addSignature("<a/>", { key: pem, certificate: certificate + certificate });
  const der = new X509Certificate(certificate).raw.toString("base64");
  expect(parseDocument(output).findAll("Signature/KeyInfo/X509Data/X509Certificate/text()")).toEqual([
    der,
    der,
  ]);
  expect(verify(output, { key: certificate })).toHaveLength(1);
  expect(errorOf(() => verify(output)).code).toBe("wrong-key");
  expect(failure("<a/>", { certificate }).message).toMatch(/not the certificate of/);
});

test("a signature inside what is signed already gives a warning, and one around it does not", () => {
  const [inner, outer] = [
    { key, target: "Assertion" },
    { key, target: "/*", after: "Issuer" },
  ];
  const both = addSignature(addSignature(RESPONSE, inner), outer);
  expect(
    ["/*/Signature", "Assertion/Signature"].map((signature) => verify(both, { signature })[0].uri),
  ).toEqual(["#r1", "#a1"]);
  expect(warn).not.toHaveBeenCalled();
  addSignature(addSignature(RESPONSE, outer), inner);
  addSignature(addSignature("<a/>", { key }), { key });
  expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringContaining("no longer verify")]));
});

test.each([
  ["<a/>", { target: "b" }, "bad-option", /selects no element/],
  ['<a><b id="1"/><b id="2"/></a>', { target: "b" }, "bad-option", /^1:15: .*more than one element/],
  ["<a><b/></a>", { target: "b" }, "unresolved-reference", /needs an attribute ID/],
  ['<a><b id="x y"/></a>', { target: "b" }, "unresolved-reference", /not a name/],
  ['<a><b id="1"/><c ID="1"/></a>', { target: "b" }, "duplicate-id", /^1:15:/],
  [
    '<a id="1"/>',
    { target: "a", objects: [{ content: xml`<o Id="1"/>` }] },
    "duplicate-id",
    /^with the signature added/,
  ],
  ["<a><b><c/></b></a>", { after: "c" }, "bad-option", /no child/],
  ["<a><b/><b/></a>", { after: "b" }, "bad-option", /more than one child/],
  [
    "<a/>",
    { objects: [{ content: xml`<o id="a(b)"/>`, sign: { id: "a(b)" } }] },
    "unresolved-reference",
    /not a name/,
  ],
  [
    "<a/>",
    { objects: [{ content: xml`<SignatureProperty Target="#"/>` }] },
    "unresolved-reference",
    /not a name/,
  ],
  [
    Buffer.from('<?xml version="1.0" encoding="ISO-2022-JP"?><a/>'),
    {},
    "bad-option",
    /^xmlpipe cannot write the encoding ISO-2022-JP$/,
  ],
  [
    "<a/>",
    { key: key.export({ type: "pkcs8", format: "pem", cipher: "aes-128-cbc", passphrase: "p" }) },
    "bad-option",
    /createPrivateKey/,
  ],
  ["<!DOCTYPE a><a/>", {}, "doctype-refused", /DOCTYPE/],
  [
    '<a id="1"/>',
    { objects: [{ content: xml`<o/>`, sign: { id: "1" } }] },
    "unresolved-reference",
    /no element of the object/,
  ],
  ["<a/>", { objects: [{ content: "<o/>" }] }, "bad-argument", /XmlElement/],
  ["<a/>", { objects: [{ content: xml`<o id="1"/>`, id: "1" }] }, "bad-argument", /sign left out/],
  ["<a/>", { key: ec.publicKey }, "bad-option", /public key/],
  ["<a/>", { key: undefined }, "bad-option", /option key/],
  ["<a/>", { key: "key.pem" }, "bad-option", /PEM text/],
  ["<a/>", { key: generateKeyPairSync("ed25519").privateKey }, "bad-option", /rsa or ec/],
  ["<a/>", { certificate: "cert.pem" }, "bad-option", /PEM text of a certificate/],
])("signing %j fails, case %#", (input, options, code, message) => {
  expect(failure(input, options)).toMatchObject({ code, message: expect.stringMatching(message) });
});
