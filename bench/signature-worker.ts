// Verifies a signed file with one contender, and prints the result as JSON.
import { createPublicKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { verifySignature } from "xmlpipe/signature";
import { bestSpeed } from "./measure";
import { load } from "./peers";

/** The parts of the peers that are used. Their own types need the DOM's. */
interface XmlCrypto {
  SignedXml: new (options: object) => {
    loadSignature(node: unknown): void;
    checkSignature(xml: string): boolean;
    getSignedReferences(): string[];
  };
}
interface Xmldom {
  DOMParser: new () => {
    parseFromString(
      xml: string,
      type: string,
    ): { getElementsByTagNameNS(uri: string, name: string): unknown[] };
  };
}

const [name, file, keyFile] = process.argv.slice(2);
const key = createPublicKey(readFileSync(keyFile));

/** Each makes a function that verifies a document, and returns the length of what is signed. */
const CONTENDERS: Record<string, () => (xml: string) => number> = {
  xmlpipe: () => (xml) => verifySignature(xml, { key })[0].bytes.length,
  "xml-crypto"() {
    const [{ SignedXml }, { DOMParser }] = [load<XmlCrypto>("xml-crypto"), load<Xmldom>("@xmldom/xmldom")];
    return (xml) => {
      const document = new DOMParser().parseFromString(xml, "text/xml");
      const verifier = new SignedXml({ publicCert: key });
      verifier.loadSignature(
        document.getElementsByTagNameNS("http://www.w3.org/2000/09/xmldsig#", "Signature")[0],
      );
      if (!verifier.checkSignature(xml)) throw new Error("xml-crypto refuses the signature");
      return Buffer.byteLength(verifier.getSignedReferences()[0]);
    };
  },
};

if (name === "once") verifySignature(readFileSync(file), { key });
else {
  const [xml, verify] = [readFileSync(file, "utf8"), CONTENDERS[name]()];
  console.log(JSON.stringify({ speed: bestSpeed(xml.length, () => verify(xml)), content: verify(xml) }));
}
