import fc from "fast-check";
import { forAll } from "../../../test/support/documents";
import { JsonWriter, toJson } from "../src/json/writer";

const writer = new JsonWriter();
const written = (value) => Buffer.concat(writer.write(value)).toString();

test("the bytes are those of toJson", () => {
  const text = fc.oneof(
    fc.constantFrom("\u2028", "\u2029", "\x7F", "\x85", "\\", "\uD800"),
    fc.string({ unit: "binary" }),
  );
  const value = fc.oneof(fc.jsonValue({ stringUnit: "binary-ascii" }), fc.dictionary(text, fc.array(text)));
  forAll([value], (each) => expect(written(each)).toBe(toJson(each)));
});

test("a long text and many keys are written whole", () => {
  const value = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`k${i}`, i]));
  expect(JSON.parse(written([value, "🌲\n".repeat(100_000)]))).toEqual([value, "🌲\n".repeat(100_000)]);
});
