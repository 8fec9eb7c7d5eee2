import { deepStrictEqual } from "node:assert";
import { cut } from "../support";
import { withinSteps } from "../support/counted-build";

const PATHS = ["/*/*", "b", "c", "/*//a", "/*//*[not(*)]", "/*//*[.='']", "/*//*[b]", "/*"];
const PLACES = ["start", "end", "before", "after"];
const KEYS = ["name()", ".", "-count(*)", "count(../*)", "@k", (e) => e.text];
const CHANGES = [
  () => {},
  (e) => (e.text = ""),
  (e) => (e.text = "x]]"),
  (e) => (e.attributes.k = ""),
  (e) => e.children.reverse(),
  (e) => e.children.push("", ...e.clone().children),
];
export const STAGES = {
  drop: (x, path) => x.drop(path),
  dropText: (x, path) => x.drop(`${path}/text()`),
  keep: (x, path) => x.keep(path),
  unwrap: (x, path) => x.unwrap(path),
  split: (x, path, n) => x.split(path, 1 + (n % 2)),
  setText: (x, path, n) => x.setValue(path, ["", "x", "]]>"][n % 3]),
  setAttribute: (x, path, n) => x.setValue(`${path}/@k`, ["", "'"][n % 2]),
  update: (x, path, n) => x.update(path, CHANGES[n]),
  edit: (x, path, n) => x.edit(path, (e) => [null, [""], e.children, [e, e]][n % 4]),
  insert: (x, path, n) => x.insert(path, n < 4 ? x.xml`<n><m/></n>` : "]]", { at: PLACES[n % 4] }),
  sortBy: (x, path, n) => x.sortBy(path, KEYS[n]),
  unique: (x, path, n) => x.unique(path, KEYS[n]),
  rename: (x) => x.renameElements({ b: "c" }),
  joinText: (x) => x.joinText(),
  stripComments: (x) => x.stripComments(),
  stripWhitespace: (x) => x.stripWhitespace(),
  stripDoctype: (x) => x.stripDoctype(),
  removeNamespaces: (x) => x.removeNamespaces(),
  saxFilter: (x) => x.saxFilter(new x.XMLFilterImpl()),
  sendContent: (x, _, n) => (next) =>
    Object.assign(new x.ProxyReceiver(next), {
      endElement() {
        x.sendContent(next, n % 2 === 0 ? x.xml`<n k="1"/>` : "]]");
        next.endElement();
      },
    }),
};
const OUTPUTS = [
  {},
  { preserve: true },
  { preserve: true },
  { preserve: true, comments: false },
  { preserve: true, encoding: "UTF-16" },
  { preserve: true, encoding: "US-ASCII" },
  { indent: true },
  { newlines: true, declaration: true },
  { encoding: "Shift_JIS" },
  { method: "c14n" },
  { method: "c14n11" },
  { preserve: true, layout: false },
  { method: "text" },
];

/** Some stages and output options, as plain JSON. `below` gives a random whole number. */
export function chainFor(below, names = Object.keys(STAGES)) {
  const pick = (list) => list[below(list.length)];
  const stage = () => [pick(names), pick(PATHS), below(CHANGES.length)];
  return { stages: Array.from({ length: 1 + below(3) }, stage), output: pick(OUTPUTS) };
}

/** Throws unless a chain ends within a bound on steps, with an XmlError or with output, wherever the chunks are cut, and whether or not elements are skipped. */
export function checkChain(input, options, sizes, { stages, output }) {
  const run = (size, maySkip = false) =>
    withinSteps(1e6 + 2000 * input.length, (x) => {
      const parser = (receiver, settings) => {
        const inner = x.createParser(receiver, settings);
        return {
          write: (chunk) => cut(chunk, size).forEach((piece) => inner.write(piece)),
          end: () => inner.end(),
        };
      };
      // The checker wants every event, and so turns skipping off.
      const checker = maySkip ? [] : [x.checkEvents()];
      const chain = stages.flatMap(([name, ...args]) => [STAGES[name](x, ...args), ...checker]);
      try {
        // New text gets the file's first line end, which small chunks may not have reached.
        return x.transformString(input, chain, { ...options, parser, output }).replace(/\r\n?/g, "\n");
      } catch (error) {
        if (!(error instanceof x.XmlError) || error.code === "broken-contract") throw error;
        return error.code;
      }
    });
  const chain = JSON.stringify({ stages, output });
  const whole = run(Infinity);
  deepStrictEqual([run(sizes), chain], [whole, chain]);
  deepStrictEqual([run(Infinity, true), "with skipping", chain], [whole, "with skipping", chain]);
}
