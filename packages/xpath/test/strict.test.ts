import { collectMatches, parse, parseDocument, XmlDocument } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { runCommand } from "../../../test/support/command";

const many = "<m>1</m>".repeat(10);
const XML = `<r xmlns:p="urn:p"><s xmlns="urn:d"><n>d</n></s><p:n><n>first</n></p:n><t><n>2e1</n></t>${many}<m>5e0</m></r>`;
const STRICT = { strictPaths: true, prefixes: { x: "urn:p" } };

test.each([
  ["count(//n)", "2", "4"],
  ["count(//x:n)", "1", "1"],
  ["string(/r/*/n)", "first", "d"],
  ["string(/r/*[position() > 1]/n)", "first", "2e1"],
  ["'b' > 'a'", "false", "true"],
  ["count(//n[. >= 'e'])", "0", "2"],
  ["number(//t)", "NaN", "20"],
  ["sum(//m)", "NaN", "15"],
  ["count(//t[sum(../m) > 0])", "0", "1"],
  ["//m = 5", "false", "true"],
  ["count(//t[../m = 5 or ../m > 2])", "0", "1"],
])("%s is %s under strictPaths and else %s, in a tree and in a stream", (expression, strict, lenient) => {
  for (const [options, expected] of [
    [STRICT, strict],
    [{ prefixes: STRICT.prefixes }, lenient],
  ]) {
    const values = [String(XmlDocument.parse(XML, { ...options, onWarning() {} }).evaluate(expression))];
    parse(
      XML,
      collectMatches(expression, (value) => values.push(value), options),
      { onWarning() {} },
    );
    expect(values).toEqual([expected, expected]);
  }
});

test.each([
  ["//p:n", /uses the prefix p, and a strict path does not look/],
  ["nothing[@p:k]", /uses the prefix p/],
])("%s is refused before it is evaluated", (path, message) => {
  expect(errorOf(() => parseDocument(XML, STRICT).find(path)).message).toMatch(message);
  expect(errorOf(() => collectMatches(path, () => {}, STRICT)).message).toMatch(message);
});

test("the prefix xml needs no binding", () => {
  expect(parseDocument('<r xml:lang="fi"/>', STRICT).evaluate("lang('fi') and @xml:lang")).toBe(true);
});

test("ensure makes what a strict path finds again", () => {
  const root = parseDocument('<r xmlns="urn:d"/>', STRICT);
  expect(root.ensure("a[c='1']/b")).toBe(root.ensure("a[c='1']/b"));
  expect(root.toXml()).toBe('<r xmlns="urn:d"><a xmlns=""><c>1</c><b/></a></r>');
});

test.each([
  ["select n --as text", "first\n2e1\n"],
  ["select /r --field n=*/n --as csv", "n\nfirst\n"],
  ["filter --keep n --rename n=z", '<r xmlns:p="urn:p"><p:n><z>first</z></p:n><t><z>2e1</z></t></r>'],
])("%s takes --strict-paths", async (command, output) => {
  const { stdout, stderr } = await runCommand([...command.split(" "), "--strict-paths"], XML);
  expect([stdout.replaceAll("\r", "").trim(), stderr]).toEqual([output.trim(), ""]);
});
