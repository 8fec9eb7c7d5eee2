import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { collectMatches, countMatches, drop, transformString, XmlDocument } from "xmlpipe";
import { feed } from "../support";
import { documents, paths, prefixes, values, variables } from "../support/expressions";

const SEED = Number(process.env.XPATH_SEED ?? 12);
const quiet = { onWarning() {} };

/** From an attribute, libxml2's `following` axis leaves out the content of the attribute's element. */
const isComparable = (text) => text.length < 600 && !/(@|attribute::)[^/]*\)\[.*following::/.test(text);

/** For some documents, expressions with libxml2's answers. Its binding has no variables, and cannot give the document node. */
function cases(documents, expressions, wrap = (expression) => expression) {
  const jobs = fc
    .sample(documents, { seed: SEED, numRuns: 60 })
    .map((xml, i) => [
      xml,
      fc.sample(expressions, { seed: 100 * SEED + i, numRuns: 100 }).filter(isComparable),
    ]);
  const literals = { $s: "string('x')", $one: "1", $yes: "true()" };
  const input = JSON.stringify(
    jobs.map(([xml, list]) => [
      xml,
      list.map((text) => wrap(text).replace(/\$\w+/g, (name) => literals[name])),
    ]),
  );
  const answers = JSON.parse(
    execFileSync(process.execPath, [join(__dirname, "libxml2-xpath.mjs")], {
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    }),
  );
  return jobs.flatMap(([xml, list], i) => list.map((expression, k) => [xml, expression, answers[i][k]]));
}

const shown = (node) =>
  node.kind === "element" ? `<${node.attributes.n}>` : (node.text ?? node.data ?? node);

function streamed(xml, expression, options) {
  const found = [];
  const size = fc.sample(fc.integer({ min: 1, max: 40 }), { seed: expression.length, numRuns: 5 });
  feed(
    xml,
    collectMatches(expression, (match) => found.push(match), options),
    { size, ...quiet },
  );
  return found;
}

/** Each `c` starts a default namespace, in which only a strict path's plain names match nothing. */
const withDefaults = documents.map((xml) => xml.replaceAll("<c ", '<c xmlns="urn:d" xmlns:q="urn:q" '));

describe.each([
  ["by default", documents, { prefixes, variables }],
  ["under strictPaths", withDefaults, { prefixes, variables, strictPaths: true }],
])("as libxml2 does, %s", (_, inputs, options) => {
  const all = cases(inputs, paths, (path) => `(${path})[..]`);

  function compare(select, list = all) {
    const wrong = list.flatMap(([xml, path, nodes]) => {
      const ours = select(xml, path, nodes);
      return JSON.stringify(ours) === JSON.stringify(nodes) ? [] : [{ xml, path, nodes, ours }];
    });
    const size = ({ xml, path }) => xml.length + 10 * path.length;
    expect([wrong.length, ...wrong.sort((a, b) => size(a) - size(b)).slice(0, 5)]).toEqual([0]);
    expect(list.filter(([, , nodes]) => nodes.length > 0).length).toBeGreaterThan(list.length / 4);
  }

  test("a stream selects, wherever it is cut", () => {
    compare((xml, path) => streamed(xml, path, options).map(shown));
  });

  test("a stream counts and drops", () => {
    compare((xml, path, nodes) => {
      const { count } = feed(xml, countMatches(path, options), quiet);
      const rest = transformString(xml, [drop(path, options)], quiet);
      const left = nodes.filter((node) => node[0] === "<" && rest.includes(` n="${node.slice(1, -1)}"`));
      return count === nodes.length && left.length === 0 ? nodes : { count, left };
    });
  });

  test("a stream and a tree give single values", () => {
    const asText = (answer) => answer.replace(/^\w+ /, "");
    const wrong = cases(inputs, values).filter(([xml, expression, answer]) => {
      const [text, ...others] = streamed(xml, expression, options);
      const value = XmlDocument.parse(xml, { ...options, ...quiet }).evaluate(expression);
      const inStream = answer.startsWith("number") ? String(Number(text)) : text;
      return inStream !== asText(answer) || others.length > 0 || `${typeof value} ${value}` !== answer;
    });
    expect([wrong.length, ...wrong.sort((a, b) => a[1].length - b[1].length).slice(0, 5)]).toEqual([0]);
  });

  test("a tree selects", () => {
    compare((xml, path) => {
      const document = XmlDocument.parse(xml, { ...options, ...quiet });
      const found = document.findAll(path);
      return document.find(path) === found[0] ? found.map(shown) : "find is not the first of findAll";
    });
  });
});
