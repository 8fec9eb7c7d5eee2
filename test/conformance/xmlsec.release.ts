// xmlsec1 is the oracle both ways: we verify what it signs, and it verifies what we sign.
import { spawnSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { parseDocument, xml } from "xmlpipe";
import { addSignature, verifySignature } from "xmlpipe/signature";
import { describeWith } from "../support/external";
import { temporaryFolder } from "../support/folder";
import {
  C14N,
  C14N11,
  DSIG,
  ec,
  ENVELOPED,
  EXCLUSIVE,
  reference,
  RESPONSE,
  rsa,
  template,
  textOf,
} from "../support/signing";

const XMLSEC = "/usr/bin/xmlsec1";
const path = temporaryFolder({});
const IDS = ["ID Response", "ID Assertion", "ID part", "Id SignedProperties"].flatMap((pair) =>
  `--id-attr:${pair}`.split(" "),
);

function xmlsec(command, key, input, ...more) {
  writeFileSync(
    path("key.pem"),
    key.export({ type: key.type === "public" ? "spki" : "pkcs8", format: "pem" }),
  );
  writeFileSync(path("in.xml"), input);
  const keyFlag = key.type === "public" ? "--pubkey-pem" : "--privkey-pem";
  // Without this list, xmlsec1 would take a key from KeyInfo.
  const onlyOurKey = ["--enabled-key-data", "key-name"];
  return spawnSync(XMLSEC, [
    command,
    keyFlag,
    path("key.pem"),
    ...onlyOurKey,
    ...IDS,
    ...more,
    path("in.xml"),
  ]);
}

function theySign(input, { privateKey }, ...more) {
  const { status, stdout, stderr } = xmlsec("--sign", privateKey, input, ...more);
  expect([status, stderr.toString()]).toEqual([0, ""]);
  return stdout;
}

/** The text that xmlsec1 digested for each reference, or null if it does not verify the signature. */
function theyVerify(input, { publicKey }, ...more) {
  const { status, stdout } = xmlsec("--verify", publicKey, input, "--store-references", ...more);
  const buffers = stdout
    .toString()
    .matchAll(/== PreDigest data - start buffer:\n(.*?)\n== PreDigest data - end/gs);
  return status === 0 ? [...buffers].map(([, text]) => text) : null;
}

/** Both verify the input, and agree on what is signed. */
function expectAgreement(input, keys, signature?) {
  const node = signature ? ["--node-xpath", signature.replace(/\w+/g, "*[local-name()='$&']")] : [];
  const ours = verifySignature(input, { key: keys.publicKey, signature });
  expect(ours.map(textOf)).toEqual(theyVerify(input, keys, ...node));
  return ours;
}

/** `$` marks the signature's place. */
const NESTED = `<?xml version="1.0" encoding="UTF-8"?>
<?first?><!-- before -->
<root xmlns="urn:default" xmlns:p="urn:p" xmlns:q="urn:q" xml:lang="en" xml:id="top" xml:base="http://example.com/a/b">
  <middle xml:space="preserve" xml:base="../c/" xmlns:p="urn:p2">
    <p:part ID="x1" xml:base="d" z="q:name" p:a="a&#9;b
c">
      <!-- inside --><?pi data?>
      <plain xmlns="">café &#13; &amp; <![CDATA[<b>]]></plain><empty xmlns:p="urn:p2"/>
    $</p:part>
  </middle>
</root>
<?last?>
`;

const SPELLINGS = {
  "UTF-8": (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "Latin-1": (text) => Buffer.from(text.replace("UTF-8", "ISO-8859-1"), "latin1"),
};
const KEYS = [
  ["rsa-sha256", rsa],
  ["rsa-sha512", rsa],
  ["ecdsa-sha256", ec],
  ["ecdsa-sha384", generateKeyPairSync("ec", { namedCurve: "P-384" })],
  ["ecdsa-sha512", generateKeyPairSync("ec", { namedCurve: "P-521" })],
];

describeWith(XMLSEC, "install Debian's xmlsec1")("xmlsec1", () => {
  describe.each([C14N, C14N11, EXCLUSIVE])("with %s", (form) => {
    const withComments = form === EXCLUSIVE ? `${form}WithComments` : `${form}#WithComments`;

    describe.each(Object.entries(SPELLINGS))("in %s", (name, spell) => {
      test.each(["", "#x1", "#xpointer(/)", "#xpointer(id('x1'))"])("signs %j, and we verify it", (uri) => {
        const signature = template(
          [form, withComments].map((each) => reference(uri, [ENVELOPED, each])),
          { form: withComments },
        );
        const signed = theySign(
          spell(NESTED.replace("$", signature.replace("<Reference", "<!--c-->$&"))),
          rsa,
        );
        // xmlsec1 writes LF, whatever it has read.
        expectAgreement(name === "CRLF" ? spell(signed.toString()) : signed, rsa);
      });

      test.each([{}, { target: "part" }, { target: "part", after: "plain" }])(
        "verifies what we sign with %j",
        (options) => {
          const input = spell(NESTED.replace("$", ""));
          expectAgreement(
            addSignature(input, { key: rsa.privateKey, canonicalization: form, ...options }),
            rsa,
          );
        },
      );
    });
  });

  test.each(KEYS)("agrees on %s", (method, keys) => {
    expectAgreement(
      theySign(NESTED.replace("$", template([reference("", [ENVELOPED])], { method })), keys),
      keys,
    );
    expectAgreement(addSignature(RESPONSE, { key: keys.privateKey, method, digest: method.slice(-6) }), keys);
  });

  test("agrees on a prefix list, in a reference and for SignedInfo", () => {
    const list = `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="q #default absent"/>`;
    const signature = template([reference("#x1", [ENVELOPED, [EXCLUSIVE, list]])]).replace(
      "/>",
      `>${list}</CanonicalizationMethod>`,
    );
    const [signed] = expectAgreement(theySign(NESTED.replace("$", signature), rsa), rsa);
    expect(textOf(signed)).toMatch(/^<p:part xmlns="urn:default" xmlns:p="urn:p2" xmlns:q="urn:q" /);
  });

  test("agrees on base64 in an enveloping signature", () => {
    const signature = template([reference("#o", [`${DSIG}base64`])], {
      rest: '<Object Id="o">aGVs\nbG8=</Object>',
    });
    expect(expectAgreement(theySign(signature, rsa), rsa).map(textOf)).toEqual(["hello"]);
  });

  test("agrees on a signed response with a signed assertion in it", () => {
    const signatureFor = (id) => `$&${template([reference(id, [ENVELOPED, EXCLUSIVE])])}`;
    const inner = theySign(RESPONSE.replace("</a:Subject>", signatureFor("#a1")), rsa).toString();
    const theirs = theySign(inner.replace("</a:Issuer>", signatureFor("#r1")), rsa);
    const ours = ["Assertion", "/Response"].reduce(
      (text, target) => addSignature(text, { key: rsa.privateKey, target, after: "Issuer" }),
      RESPONSE,
    );
    for (const response of [theirs, ours]) {
      expect(
        expectAgreement(response, rsa, "/Response/Signature")[0].element.find("Assertion/Signature"),
      ).toBeDefined();
      expect(expectAgreement(response, rsa, "/Response/Assertion/Signature")[0].uri).toBe("#a1");
    }
  });

  test.each(["c14n", "exc-c14n"])("agrees on the shape of XAdES-BES, with %s", (canonicalization) => {
    const type = "http://uri.etsi.org/01903#SignedProperties";
    const content = xml`<x:QualifyingProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" Target="#s">
      <x:SignedProperties Id="p"><x:SigningTime>2026-01-01T00:00:00Z</x:SigningTime></x:SignedProperties>
    </x:QualifyingProperties>`;
    const certificate = readFileSync(`${__dirname}/../../examples/data/demo.crt`, "utf8").split("-----")[2];
    const form = canonicalization === "c14n" ? C14N : EXCLUSIVE;
    const references = [
      reference("", [ENVELOPED, form]),
      reference("#p", [form]).replace(" URI", ` Type="${type}"$&`),
    ];
    const signature = template(references, { form, rest: `<Object>${content.toXml()}</Object>` }).replace(
      ">",
      ' Id="s">',
    );
    const theirs = theySign(NESTED.replace("$", signature), rsa).toString();
    const objects = [{ content, sign: { id: "p", type } }];
    const ours = addSignature(NESTED.replace("$", ""), { key: rsa.privateKey, canonicalization, objects });
    const keyInfo = `$&<KeyInfo><X509Data><X509Certificate>${certificate}</X509Certificate></X509Data></KeyInfo>`;
    for (const signed of [theirs.replace("</SignatureValue>", keyInfo), ours]) {
      expect(expectAgreement(signed, rsa).map((each) => each.type)).toEqual([null, type]);
      expect(parseDocument(signed).find(".//Signature/@Id")).toBe("s");
    }
  });

  test("refuses what we have signed once it is changed, or with another key", () => {
    const signed = addSignature(RESPONSE, { key: rsa.privateKey });
    expect(theyVerify(signed.replace("ann@", "bob@"), rsa)).toBeNull();
    expect(theyVerify(signed, generateKeyPairSync("rsa", { modulusLength: 2048 }))).toBeNull();
  });
});
