import { readFileSync } from "node:fs";
import { join } from "node:path";
import { verifySignature } from "xmlpipe/signature";
import { placeOf } from "../../scripts/outside-material";
import { errorOf } from "../support";
import { describeWithMaterial } from "../support/external";

describeWithMaterial("SIGNATURE_VECTORS")("the interoperability vectors of XML Signature", () => {
  const read = (file) => readFileSync(join(placeOf("SIGNATURE_VECTORS"), file));

  test("each verifies, needs allowSha1 only for SHA-1, and fails once its content is changed", () => {
    const cases = JSON.parse(read("cases.json").toString());
    expect(cases).toHaveLength(42);
    for (const { file, key } of cases) {
      const text = read(file).toString();
      const allowSha1 = /sha1"/.test(text);
      const [{ element }] = verifySignature(read(file), { key, allowSha1 });
      expect([file, element.text.trim()]).not.toEqual([file, ""]);
      if (allowSha1) expect(errorOf(() => verifySignature(text, { key })).code).toBe("algorithm-refused");
      const changed = text.replace(`</${element.name}>`, "x$&");
      expect([file, errorOf(() => verifySignature(changed, { key, allowSha1 })).code]).toEqual([
        file,
        "changed-reference",
      ]);
    }
  });
});
