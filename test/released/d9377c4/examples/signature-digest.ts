// The DigestValue of an XML Signature Reference: an element by its id, in exclusive canonical form, under SHA-256.
// Usage: ts-node examples/signature-digest.ts [FILE ID]
import { createHash } from "node:crypto";
import { join } from "node:path";
import { records, XmlSerializer } from "xmlpipe";
import { openFile } from "xmlpipe/node";

async function digest(file: string, id: string): Promise<string> {
  if (id.includes("'")) throw new Error("an id cannot have a quote in it");
  const hash = createHash("sha256");
  let found = 0;
  for await (const element of records(openFile(file), `*[@id='${id}' or @Id='${id}' or @ID='${id}']`)) {
    element.sendTo(new XmlSerializer((chunk) => hash.update(chunk), { method: "exc-c14n" }));
    found++;
  }
  // A second element with the id is how a signed one gets swapped for a forged one.
  if (found !== 1) throw new Error(`${found} elements have the id ${id}`);
  return hash.digest("base64");
}

const [file = join(__dirname, "data/shop.xml"), id = "b1"] = process.argv.slice(2);
void digest(file, id).then(console.log);
