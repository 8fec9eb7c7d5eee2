import { BaseReceiver, parse, XmlError } from "xmlpipe";
import { errorOf } from "../../../test/support";

test("remedies are data, and part of the reason", () => {
  const remedies = [
    { option: "encoding", value: "UTF-8", lead: "so" },
    { option: "namespaces", value: false, lead: "or" },
    { option: "maxDepth", lead: "or" },
  ];
  expect(new XmlError("c", "it broke", { line: 2, remedies })).toMatchObject({
    message: "2: it broke; so set `encoding` to UTF-8; or turn `namespaces` off; or raise `maxDepth`",
    fault: "it broke",
    remedies,
  });
});

test.each(["<a/><a/>", "x<a/>", "<p:a/>", "<a:b:c/>", Uint8Array.of(60, 97, 62, 0xe9, 60, 47, 97, 62)])(
  "the remedy for %p gets past the fault",
  (input) => {
    const [{ option, value }] = errorOf(() => parse(input, new BaseReceiver())).remedies;
    expect(() => parse(input, new BaseReceiver(), { [option]: value })).not.toThrow();
  },
);
