import { drop, parseDocument, transformString } from "xmlpipe";

const XML = '<r><a v="2023-12-31"/><a v="2024-01-01"/><a v="1.0E7"/><a v=" -2e-1 "/><a v="9"/><a/></r>';

test.each([
  ["@v >= '2024-01-01'", ["2024-01-01", "9"]],
  ["'2024-01-01' > @v", ["2023-12-31", "1.0E7", " -2e-1 "]],
  ["@v > '2023-12-31' and @v <= '2024-01-01'", ["2024-01-01"]],
  ["@v > 0", ["1.0E7", "9"]],
  ["@v > '10'", ["1.0E7"]],
  ["@v = 1e7", ["1.0E7"]],
  ["@v = -0.2", [" -2e-1 "]],
  ["@v >= @v", ["1.0E7", " -2e-1 ", "9"]],
])("[%s] holds for the same elements in a tree and in a stream", (predicate, values) => {
  expect(parseDocument(XML).findAll(`a[${predicate}]/@v`)).toEqual(values);
  expect(parseDocument(transformString(XML, [drop(`a[not(${predicate})]`)])).findAll("a/@v")).toEqual(values);
});

test("text is compared by code points", () => {
  expect(parseDocument("<r><a>🌲</a></r>").findAll("a[. > '\uFF21']")).toHaveLength(1);
});
