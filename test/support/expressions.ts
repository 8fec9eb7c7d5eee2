// Generators of XPath 1.0 expressions over every axis, node test, function and type, and of documents to try them on.
// They stay clear of the differences that docs/paths.md lists.
import fc from "fast-check";

const { constantFrom: any, oneof, tuple } = fc;
const join = (...parts) =>
  tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((list) =>
    list.join(""),
  );
const often = (weight, arbitrary) => ({ weight, arbitrary });
const name = any("a", "a", "b", "b", "c", "p:d");
const word = any("x", "y", "xy", "1", "2", "10", " 1 ", "1.5", "é🌲", "n0 n9");
const attributes = oneof(
  fc.constant(""),
  join(' k="', word, '"'),
  any(' xml:lang="en-GB"', ' xml:lang="fi" p:k="2"', ' k="1" j="2"'),
);

const { content } = fc.letrec((tie) => ({
  content: fc
    .array(
      oneof({ maxDepth: 5 }, word, any("<!--1-->", "<!--x-->", "<?t 2?>", "<?u?>"), often(5, tie("element"))),
      {
        maxLength: 4,
        size: "max",
      },
    )
    .map((parts) => parts.join("")),
  element: tuple(name, attributes, tie("content")).map(
    ([tag, more, inner]) => `<${tag} n="#"${more}>${inner}</${tag}>`,
  ),
}));

/** Each element has its number as the attribute `n`, which is an ID in `a` and `b`. */
export const documents = join(
  any("", "<!--0-->"),
  "<!DOCTYPE a [<!ATTLIST a n ID #IMPLIED><!ATTLIST b n ID #IMPLIED>]>",
  '<a n="#" xmlns:p="urn:p">',
  content,
  content,
  "</a>",
  any("", "<?t end?>"),
).map((xml) => {
  let count = 0;
  return xml.replace(/"#"/g, () => `"n${count++}"`);
});

export const prefixes = { p: "urn:p" };
export const variables = { s: "x", one: 1, yes: true };

const axis = oneof(
  often(2, fc.constant("")),
  often(
    3,
    any(
      ...["child", "self", "parent", "ancestor", "ancestor-or-self", "descendant", "descendant-or-self"],
      ...[
        "following",
        "preceding",
        "following-sibling",
        "following-sibling",
        "preceding-sibling",
        "preceding-sibling",
      ],
    ).map((text) => `${text}::`),
  ),
);
const nodeTest = oneof(
  often(3, name),
  often(2, any("*", "*", "*", "p:*")),
  any("node()", "node()", "text()", "comment()", "processing-instruction()", "processing-instruction('t')"),
);
const slash = any("/", "/", "//");
const call = (names, ...operands) =>
  tuple(any(...names.split(" ")), ...operands).map(([callee, ...list]) => `${callee}(${list.join(", ")})`);

/** The grammar. Outside a predicate there is no position, and a relative path starts as `inside` says. */
function grammar(tie, inside) {
  const own = (rule) => tie(inside ? rule : `top ${rule}`);
  const limited = (...choices) => oneof({ maxDepth: 3, depthIdentifier: "xpath" }, ...choices);
  const [nodes, string, number, truth] = ["nodes", "string", "number", "truth"].map(own);
  const value = oneof(often(2, nodes), string, number, truth);
  // libxml2 writes a fraction or a large number with fewer digits than XPath asks for.
  const text = oneof(often(2, nodes), often(2, string), truth, join("round(", number, ") mod 1000"));
  const bracketed = (operand) => join("(", operand, ")");
  const ordered = oneof(often(2, nodes), bracketed(number), bracketed(truth), call("string", text));
  const path = inside
    ? oneof(
        often(5, tie("steps")),
        join(any("/a/", "//", "/"), tie("steps")),
        any(".", "..", "@k", "../@k", "/a/@k", "(/)"),
      )
    : join(any("//", "//", "//", "//*/", "/a/", "/"), tie("steps"));
  return {
    nodes: limited(
      often(8, path),
      join(nodes, " | ", nodes),
      join("(", nodes, ")", tie("predicate")),
      join(
        "(",
        nodes,
        ")",
        oneof(fc.constant(""), tie("predicate")),
        slash,
        any("a", "*", "@k", "..", "text()"),
      ),
      call("id", oneof(any("'n1 n2'", "'n3'"), nodes)),
    ),
    string: limited(
      oneof(join("'", word, "'"), any("''", "$s")),
      inside ? any("string()", "name()", "local-name()", "namespace-uri()", "normalize-space()") : any("'a'"),
      call("name local-name namespace-uri", nodes),
      call("string normalize-space", text),
      call("concat substring-before substring-after", text, text),
      call("concat translate", text, text, text),
      oneof(call("substring", text, number), call("substring", text, number, number)),
    ),
    number: limited(
      any("0", "1", "2", "3", "1.5", ".5", "$one"),
      inside ? any("position()", "position()", "last()", "number()", "string-length()") : any("2"),
      call("count count sum", nodes),
      call("string-length", text),
      call("number floor ceiling round", value),
      join("-", bracketed(value)),
      join(bracketed(value), any(" + ", " - ", " * ", " div ", " mod "), number),
    ),
    truth: limited(
      any("true()", "false()", "$yes", ...(inside ? ["lang('en')", "lang('FI')"] : [])),
      often(2, join(bracketed(value), any("=", "=", "!="), bracketed(value))),
      join(ordered, any(" < ", " <= ", " > ", " >= "), ordered),
      call("contains starts-with", text, text),
      call("not boolean", value),
      join(value, any(" and ", " or "), value),
    ),
  };
}

const rules = fc.letrec((tie) => ({
  ...grammar(tie, true),
  ...Object.fromEntries(
    Object.entries(grammar(tie, false)).map(([rule, arbitrary]) => [`top ${rule}`, arbitrary]),
  ),
  predicate: join(
    "[",
    oneof(
      { maxDepth: 3, depthIdentifier: "xpath" },
      often(3, any("1", "2", "last()", "position() < 3", "position() > 1", "@k", ". = 1", "b")),
      often(2, tie("nodes")),
      any(
        "namespace::q",
        "count(namespace::*) = 2",
        "namespace::*[. = 'urn:p']/../@k",
        "name(namespace::p) = 'p'",
      ),
      often(3, tie("truth")),
      tie("number"),
      tie("string"),
    ),
    "]",
  ),
  predicates: oneof(
    often(3, fc.constant("")),
    often(3, tie("predicate")),
    join(tie("predicate"), tie("predicate")),
  ),
  step: oneof(often(8, join(axis, nodeTest, tie("predicates"))), any("..", ".")),
  steps: join(
    fc.array(join(tie("step"), slash), { maxLength: 2 }).map((list) => list.join("")),
    oneof(
      often(5, tie("step")),
      join(
        any("@k", "@*", "attribute::p:k"),
        any("", "", "[1]", "[. = 1]", "[last()]", "[../b]", "/..", "/ancestor::b"),
      ),
    ),
  ),
}));

/** Paths that start at the root. */
export const paths = rules["top nodes"];

/** Expressions with a single value. */
export const values = oneof(rules["top string"], often(2, rules["top number"]), rules["top truth"]);
