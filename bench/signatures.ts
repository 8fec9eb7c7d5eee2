import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addSignature } from "xmlpipe/signature";
import { inWorker, isInstalled, type Result, wholeCommand } from "./measure";
import { median, memory, type Plan, printComparisons, printTable, spread } from "./table";

const SAML = "urn:oasis:names:tc:SAML:2.0";

const attribute = (i: number): string => `
      <saml:Attribute Name="urn:oid:2.5.4.${i}" NameFormat="${SAML}:attrname-format:uri">
        <saml:AttributeValue xsi:type="xs:string">value ${i}</saml:AttributeValue>
      </saml:Attribute>`;

/** 10 kB once it is signed. */
const RESPONSE = `<samlp:Response xmlns:samlp="${SAML}:protocol" xmlns:saml="${SAML}:assertion" ID="r" Version="2.0">
  <saml:Issuer>https://idp.example</saml:Issuer>
  <saml:Assertion xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ID="a">
    <saml:Issuer>https://idp.example</saml:Issuer>
    <saml:Subject><saml:NameID>ann@example.com</saml:NameID></saml:Subject>
    <saml:AttributeStatement>${Array.from({ length: 39 }, (_, i) => attribute(i)).join("")}
    </saml:AttributeStatement>
  </saml:Assertion>
</samlp:Response>`;

const entity = (i: number): string => `
  <md:EntityDescriptor entityID="https://idp${i}.example/saml">
    <md:IDPSSODescriptor protocolSupportEnumeration="${SAML}:protocol">
      <md:KeyDescriptor use="signing">
        <ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
          <ds:X509Data><ds:X509Certificate>${Buffer.alloc(800, String(i)).toString("base64")}</ds:X509Certificate></ds:X509Data>
        </ds:KeyInfo>
      </md:KeyDescriptor>
      <md:NameIDFormat>${SAML}:nameid-format:transient</md:NameIDFormat>
      <md:SingleSignOnService Binding="${SAML}:bindings:HTTP-POST" Location="https://idp${i}.example/post"/>
      <md:SingleSignOnService Binding="${SAML}:bindings:HTTP-Redirect" Location="https://idp${i}.example/get"/>
    </md:IDPSSODescriptor>
    <md:Organization>
      <md:OrganizationName xml:lang="en">University ${i}</md:OrganizationName>
      <md:OrganizationName xml:lang="fr">Université ${i}</md:OrganizationName>
      <md:OrganizationURL xml:lang="en">https://www${i}.example/</md:OrganizationURL>
    </md:Organization>
    <md:ContactPerson contactType="technical"><md:EmailAddress>mailto:it@${i}.example</md:EmailAddress></md:ContactPerson>
  </md:EntityDescriptor>`;

function metadata(length: number): Buffer {
  const entities = Array.from({ length: Math.round(length / entity(10_000).length) }, (_, i) => entity(i));
  return Buffer.from(
    `<md:EntitiesDescriptor xmlns:md="${SAML}:metadata">${entities.join("")}\n</md:EntitiesDescriptor>`,
  );
}

/** Verifying a SAML response and a federation's metadata, both made up here and signed with RSA-2048. */
export function compareSignatures(plan: Plan): void {
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const [keyFile, response, large] = ["key.pem", "response.xml", "metadata.xml"].map((name) =>
      join(folder, name),
    );
    const { privateKey: key, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    writeFileSync(keyFile, publicKey.export({ type: "spki", format: "pem" }));
    writeFileSync(response, addSignature(RESPONSE, { key, target: "Assertion", after: "Issuer" }));
    const worker = (name: string) => (): Result => inWorker("signature-worker.js", name, response, keyFile);
    const job = "Verifying a 10 kB SAML response";
    printComparisons(plan, [
      {
        job,
        against: "xml-crypto",
        inputs: [response],
        ours: worker("xmlpipe"),
        theirs: worker("xml-crypto"),
        sameContent: true,
      },
    ]);
    const largeJob = "Verifying 50 MB of metadata";
    if (!largeJob.includes(plan.only) || !isInstalled("xmlsec1") || !isInstalled("time")) return;
    writeFileSync(large, addSignature(metadata(50e6), { key }));
    const rounds = Array.from({ length: plan.rounds }, () =>
      [
        [process.execPath, join(__dirname, "signature-worker.js"), "once", large, keyFile],
        ["xmlsec1", "--verify", "--pubkey-pem", keyFile, large],
      ].map((command) => wholeCommand(statSync(large).size, command)),
    );
    const peaks = [0, 1].map((side) => memory(median(rounds.map((round) => round[side].megabytes ?? 0))));
    printTable(
      ["Job", "Against", "Speed", "Our memory", "Their memory"],
      [[largeJob, "xmlsec1", spread(rounds.map(([ours, theirs]) => ours.speed / theirs.speed)), ...peaks]],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
