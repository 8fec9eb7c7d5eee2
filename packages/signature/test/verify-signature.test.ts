import { createHash, createSecretKey, generateKeyPairSync } from "node:crypto";
import { addSignature, verifySignature } from "xmlpipe/signature";
import { errorOf, utf8 } from "../../../test/support";
import {
  C14N,
  DSIG,
  ec,
  ENVELOPED,
  EXCLUSIVE,
  MORE,
  reference,
  RESPONSE,
  rsa,
  SHA256,
  signatureOf,
  textOf,
} from "../../../test/support/signing";

const key = rsa.publicKey;
const signed = addSignature(RESPONSE, { key: rsa.privateKey, target: "Assertion", after: "Issuer" });
const [SIGNATURE] = /<ds:Signature.*<\/ds:Signature>/s.exec(signed);
const failure = (xml, options = {}) => errorOf(() => verifySignature(xml, { key, ...options }));
const sha256 = (data) => createHash("sha256").update(data).digest("base64");

/** Signs `expected` as what a reference gives, puts the Signature in place of `$`, and verifies that. */
function expectSigned(xml, uri, transforms, expected, options = {}) {
  const signature = signatureOf([reference(uri, transforms, sha256(expected))]);
  const references = verifySignature(xml.replace("$", signature), { key, ...options });
  expect(references.map(textOf)).toEqual([expected]);
  return references[0];
}

test("the result has the digested bytes, and an element that knows nothing of the input", () => {
  const [result, ...others] = verifySignature(signed, { key });
  expect(others).toEqual([]);
  expect(result).toMatchObject({
    uri: "#a1",
    type: null,
    digestMethod: SHA256,
    transforms: [ENVELOPED, EXCLUSIVE],
  });
  expect(signed).toContain(`<ds:DigestValue>${sha256(result.bytes)}<`);
  const { element } = result;
  expect([element.name, element.parent, element.ancestors, element.find("//Signature")]).toEqual([
    "a:Assertion",
    null,
    [],
    undefined,
  ]);
  expect(result.element).toBe(element);
});

test("a comment that splits a text is not in the result", () => {
  const [{ element }] = verifySignature(signed.replace("example.com", "$&<!---->"), { key });
  expect(element.findAll("Subject/NameID/text()")).toEqual(["ann@example.com.example.org"]);
});

test("a forged element in the signed one's place is not in the result", () => {
  const [assertion] = /<a:Assertion.*<\/a:Assertion>/s.exec(signed);
  const forged = signed.replace(assertion, `<a:Assertion ID="f">admin</a:Assertion><x>${assertion}</x>`);
  expect(verifySignature(forged, { key }).map(textOf)).toEqual(verifySignature(signed, { key }).map(textOf));
});

describe("a reference", () => {
  const xml = '<!--0--><r xmlns:p="urn:p" xml:lang="fi">$<e Id="e"><!--1-->t</e></r>';
  const whole = '<r xmlns:p="urn:p" xml:lang="fi"><e Id="e">t</e></r>';
  const comments = `${EXCLUSIVE}WithComments`;
  const prefixes = (list) => [EXCLUSIVE, `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${list}"/>`];

  test.each([
    ["", [ENVELOPED], whole],
    ["", [ENVELOPED, `${C14N}#WithComments`], whole],
    ["#xpointer(/)", [ENVELOPED], whole],
    ["#xpointer(/)", [ENVELOPED, comments], '<!--0-->\n<r xml:lang="fi"><e Id="e"><!--1-->t</e></r>'],
    ["#e", [], '<e xmlns:p="urn:p" Id="e" xml:lang="fi">t</e>'],
    ["#e", [ENVELOPED, comments], '<e Id="e">t</e>'],
    ["#xpointer(id('e'))", [comments], '<e Id="e"><!--1-->t</e>'],
    ["#xpointer(id(&quot;e&quot;))", [EXCLUSIVE], '<e Id="e">t</e>'],
    ["#e", [prefixes(" q&#9;p ")], '<e xmlns:p="urn:p" Id="e">t</e>'],
    ["#e", [C14N, EXCLUSIVE], '<e Id="e" xml:lang="fi">t</e>'],
  ])("%j with %j", (uri, transforms, expected) => void expectSigned(xml, uri, transforms, expected));

  test.each(["ID", "Id", "id", "xml:id", "u:Id"])("finds an id in %s", (name) => {
    const element = `<e xmlns:u="urn:u" ${name}="1"></e>`;
    expectSigned(`<r><d id="2"/><d id="2" iD="1"/>${element}$</r>`, "#1", [], element);
  });

  test("with base64 gives the decoded text, which need not be XML", () => {
    const result = expectSigned('<r><e id="e">aG\n<b>k</b><!--x-->=</e>$</r>', "#e", [`${DSIG}base64`], "hi");
    expect(errorOf(() => result.element).message).toMatch(/"#e" is verified, but .* use `bytes`/);
    expectSigned(`<r><e id="e">${btoa("<a  />")}</e>$</r>`, "#e", [`${DSIG}base64`, C14N], "<a></a>");
    const signature = signatureOf([reference("#e", [`${DSIG}base64`], sha256("hi"))]);
    expect(failure(`<r><e id="e">aG*k=</e>${signature}</r>`).code).toBe("changed-reference");
  });

  test("to anything else goes to resolve, whose bytes are copied", () => {
    const bytes = utf8("<a  />");
    const resolve = jest.fn(() => bytes);
    expectSigned("$", "part.xml", [C14N], "<a></a>", { resolve });
    const result = expectSigned("$", "file:///part.xml", [], "<a  />", { resolve });
    bytes.fill(0);
    expect([result.element.name, resolve.mock.calls]).toEqual(["a", [["part.xml"], ["file:///part.xml"]]]);
  });

  test("is not followed unless the signature's value holds", () => {
    const resolve = jest.fn();
    expect(failure(signatureOf([reference("a", [])]), { key: ec.publicKey, resolve }).code).toBe("wrong-key");
    expect(resolve).not.toHaveBeenCalled();
  });

  test.each([
    [undefined, "unresolved-reference", /set `resolve`/],
    [() => null, "unresolved-reference", /has no bytes/],
    [() => "text", "bad-argument", /must be a Uint8Array/],
    [async () => utf8("a"), "bad-argument", /a Promise/],
  ])("fails where resolve is %p", (resolve, code, message) => {
    expect(failure(signatureOf([reference(__filename, [])]), { resolve })).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test("cannot leave out the signature once it is bytes", () => {
    expect(failure(`<r>${signatureOf([reference("", [C14N, ENVELOPED])])}</r>`).code).toBe("bad-signature");
  });
});

test.each([
  ["no signature", RESPONSE, "no-signature", /no Signature/],
  ["a Signature of another namespace", signed.replace(DSIG, "urn:x"), "no-signature", /no Signature/],
  [
    "a second signature",
    signed.replace("</p:R", `${SIGNATURE}$&`),
    "several-signatures",
    /set `signature`.* \/Response\/Assertion\/Signature and \/Response\/Signature$/,
  ],
  [
    "changed text",
    signed.replace("ann@", "bob@"),
    "changed-reference",
    /^5:\d+: the reference "#a1" has changed/,
  ],
  ["changed white space", signed.replace("<a:Subject", " $&"), "changed-reference", /white space/],
  ["a changed SignedInfo", signed.replace("<ds:Reference", " $&"), "wrong-key", /SignedInfo has changed/],
  ["a second id before", signed.replace('"r1"', '"a1"'), "duplicate-id", /^4:3: .*"a1"/],
  ["a second id after", signed.replace("</p:R", '<x p:id="a1"/>$&'), "duplicate-id", /"a1"/],
  [
    "a second id in the Signature",
    signed.replace("</ds:Signature>", '<ds:Object Id="a1"/>$&'),
    "duplicate-id",
    /"a1"/,
  ],
  ["a missing id", signed.replace(' ID="a1"', ""), "unresolved-reference", /finds no element/],
  ["no URI", signed.replace(' URI="#a1"', ""), "unresolved-reference", /no URI/],
  ["a DOCTYPE", signed.replace("?>", "?><!DOCTYPE a>"), "doctype-refused", /^1:22: [^`]*DTD[^`]*$/],
  ["base64", btoa("<a/>"), "not-xml", /decode it first/],
  ["a second root", `${signed}<a/>`, "multiple-roots", /^[^`]*$/],
  ["HMAC", signed.replace("rsa-sha256", "hmac-sha256"), "algorithm-refused", /HMAC is refused/],
  ["DSA", signed.replace(`${MORE}rsa-sha256`, `${DSIG}dsa-sha1`), "algorithm-refused", /DSA is refused/],
  ["MD5", signed.replace(SHA256, `${MORE}md5`), "algorithm-refused", /DigestMethod.*md5.*not supported/],
  ["a SHA-1 digest", signed.replace(SHA256, `${DSIG}sha1`), "algorithm-refused", /SHA-1.*`allowSha1`/],
  ["a SHA-1 signature", signed.replace(`${MORE}rsa-sha256`, `${DSIG}rsa-sha1`), "algorithm-refused", /SHA-1/],
  [
    "XPath",
    signed.replace(ENVELOPED, "http://www.w3.org/TR/1999/REC-xpath-19991116"),
    "algorithm-refused",
    /XPath/,
  ],
  [
    "XPath Filter",
    signed.replace(ENVELOPED, "http://www.w3.org/2002/06/xmldsig-filter2"),
    "algorithm-refused",
    /XPath/,
  ],
  [
    "XSLT",
    signed.replace(ENVELOPED, "http://www.w3.org/TR/1999/REC-xslt-19991116"),
    "algorithm-refused",
    /XSLT/,
  ],
  [
    "a transform as the canonical form",
    signed.replace(EXCLUSIVE, ENVELOPED),
    "algorithm-refused",
    /CanonicalizationMethod/,
  ],
])("%s is an error", (_, xml, code, message) => {
  expect(failure(xml)).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([
  [
    /<ds:SignedInfo>.*<\/ds:SignedInfo>/s,
    "$&$&",
    /SignedInfo> is not allowed here; expected .* SignatureValue/,
  ],
  [/<ds:SignatureValue>.*<\/ds:SignatureValue>/s, "", /has no SignatureValue/],
  [/<ds:DigestValue>.*<\/ds:DigestValue>/s, "$&$&", /is not allowed here in Reference/],
  [/<ds:Reference.*<\/ds:Reference>/s, "", /has no Reference/],
  [/<ds:Transform .*(?=<\/ds:Transforms>)/s, "", /has no Transform$/],
  ["</ds:Signature>", "<ds:Object/><ds:KeyInfo/>$&", /KeyInfo> is not allowed/],
  ["</ds:Signature>", "<Object/>$&", /<Object> is not allowed/],
  ["</ds:Signature>", "text$&", /may not have text/],
  ["</ds:SignatureValue>", "<b/>$&", /<b> is not allowed/],
  ["</ds:SignatureValue>", "*$&", /base64/],
  [" URI=", ' a:URI="#r1"$&', /attribute a:URI/],
  [` Algorithm="${SHA256}"`, "", /has no Algorithm/],
])("a Signature breaks its schema if %s becomes %j", (part, replacement, message) => {
  expect(failure(signed.replace(part, replacement))).toMatchObject({
    code: "bad-signature",
    message: expect.stringMatching(message),
  });
});

test.each([
  `<InclusiveNamespaces xmlns="${EXCLUSIVE}"/>`.repeat(2),
  `<InclusiveNamespaces xmlns="${EXCLUSIVE}"><a/></InclusiveNamespaces>`,
  `<InclusiveNamespaces xmlns="${EXCLUSIVE}" a:k=""/>`,
  "<a:InclusiveNamespaces/>",
  "<a:other/>",
])("the parameter %s is refused in each algorithm, before SignedInfo is canonicalized", (parameter) => {
  const methods = [...signed.matchAll(/<(ds:\w+) Algorithm="[^"]*"\/>/g)];
  const codes = methods.map(
    ({ 0: tag, 1: name, index }) =>
      failure(
        `${signed.slice(0, index + tag.length - 2)}>${parameter}</${name}>${signed.slice(index + tag.length)}`,
      ).code,
  );
  expect(codes).toEqual(Array(5).fill("algorithm-refused"));
});

test("a prefix list in a transform that takes none is ignored", () => {
  const list = `<InclusiveNamespaces xmlns="${ENVELOPED}" PrefixList="p"/>`;
  expectSigned('<r xmlns:p="urn:p">$</r>', "", [[ENVELOPED, list], EXCLUSIVE], "<r></r>");
});

test("a long namespace URI cannot make the canonical form huge", () => {
  const changed = signed
    .replace("urn:unused", `urn:${"x".repeat(50_000)}`)
    .replace("<a:Subject>", `${"<unused:a/>".repeat(10_000)}$&`);
  expect(failure(changed)).toMatchObject({
    code: "limit-exceeded",
    message: expect.stringMatching(/^4:3: a namespace URI/),
  });
});

test("a signature verifies under thousands of ancestors that declare namespaces", () => {
  const tags = Array.from({ length: 9000 }, (_, i) => `<a xmlns:p${i}="urn:x">`);
  expectSigned(`<r><e id="e"/>${tags.join("")}$${"</a>".repeat(9000)}</r>`, "#e", [], '<e id="e"></e>');
});

test("a Signature may say where its schema is", () => {
  const hint = '$& xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="a b"';
  expect(verifySignature(signed.replace("<ds:Signature", hint), { key })).toHaveLength(1);
});

test("100 references and 5 transforms are the most", () => {
  const withCounts = (references, transforms) =>
    `<r><e id="e"/>${signatureOf(Array(references).fill(reference("#e", Array(transforms).fill(C14N), sha256('<e id="e"></e>'))))}</r>`;
  expect(verifySignature(withCounts(100, 5), { key })).toHaveLength(100);
  expect(failure(withCounts(101, 1))).toMatchObject({
    code: "limit-exceeded",
    reason: expect.stringContaining("101 references"),
  });
  expect(failure(withCounts(1, 6))).toMatchObject({
    code: "limit-exceeded",
    reason: expect.stringContaining("6 transforms"),
  });
});

test("the parser's limits apply", () => {
  expect(failure(signed, { limits: { maxDepth: 3 } }).message).toMatch(/raise `maxDepth`/);
});

test("a path chooses among signatures, and ignores elements that are none", () => {
  const both = addSignature(signed.replace("</p:R", "<Signature/>$&"), {
    key: ec.privateKey,
    target: "/Response",
    after: "Issuer",
  });
  const options = (signature) => ({ key: [key, ec.publicKey], signature });
  const [response] = verifySignature(both, options("/Response/Signature"));
  expect(verifySignature(both, options("Assertion[@ID='a1']/Signature"))[0].uri).toBe("#a1");
  expect([response.uri, verifySignature(response.bytes, { key })[0].uri]).toEqual(["#r1", "#a1"]);
  expect(["Signature", "Subject", "Signature/@Id"].map((path) => failure(both, options(path)).code)).toEqual([
    "several-signatures",
    "no-signature",
    "bad-path",
  ]);
});

describe("the key", () => {
  const pem = key.export({ type: "spki", format: "pem" });
  const p384 = generateKeyPairSync("ec", { namedCurve: "P-384" });

  test("may be PEM, a private key, or one of a list", () => {
    for (const each of [pem, rsa.privateKey, [ec.publicKey, pem]])
      expect(verifySignature(signed, { key: each })).toHaveLength(1);
  });

  test("of another signer is an error, whatever its type or size", () => {
    const other = generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey;
    const byEc = addSignature("<a/>", { key: ec.privateKey });
    const errors = [
      failure(signed, { key: [other, ec.publicKey] }),
      failure(byEc, { key: [key, p384.publicKey] }),
    ];
    expect(errors.map(({ code }) => code)).toEqual(["wrong-key", "wrong-key"]);
  });

  test.each([
    ["missing", undefined],
    ["an empty list", []],
    ["no PEM", "key.pem"],
    ["bytes", Buffer.from(pem)],
    ["two in one text", pem + pem],
    ["a secret", createSecretKey(Buffer.from(pem))],
    ["Ed25519", generateKeyPairSync("ed25519").publicKey],
  ])("is refused if it is %s", (_, given) => {
    expect(failure(signed, { key: given })).toMatchObject({
      code: "bad-option",
      message: expect.stringContaining("option key"),
    });
  });
});

test("wrong arguments are errors, and an unknown option gives a warning", () => {
  expect([
    failure({}).code,
    failure(signed, { allowSha1: "yes" }).code,
    errorOf(() => verifySignature(signed)).code,
  ]).toEqual(["bad-argument", "bad-option", "bad-option"]);
  const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
  verifySignature(signed, { key, path: "Signature" });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("path is ignored")]]);
  failure(signed, { signature: "x:Signature" });
  expect(warn.mock.lastCall).toEqual([
    expect.stringMatching(/the prefix x, which the document never declares$/),
  ]);
  warn.mockRestore();
});
