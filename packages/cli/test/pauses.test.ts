import { inBatches } from "../src/pauses";

test("lines of text and of bytes, short and long, come in order and in few batches", () => {
  const long = "é".repeat(70_000);
  const texts = Array.from({ length: 20_000 }, (_, i) => (i % 4999 === 0 ? long : `line ${i} 名`));
  const batches = [...inBatches(texts.keys(), (i) => (i % 3 === 0 ? texts[i] : [Buffer.from(texts[i])]))];
  expect(batches.map((batch) => Buffer.from(batch).toString()).join("")).toBe(`${texts.join("\n")}\n`);
  expect(batches.length).toBeLessThan(20);
});
