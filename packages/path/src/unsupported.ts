// The parts of XPath that paths lack, with another way to write each where there is one.

const IN_CODE = "select the records, and do that in code";
const SIBLINGS = "select the parent, and go through its children";

const INSTEAD: Readonly<Record<string, string | undefined>> = {
  "child::": "write the name alone",
  "attribute::": "write @name",
  "descendant::": "write .//name",
  "descendant-or-self::": "write //",
  "parent::": "write .., or ancestor::name[1]",
  "ancestor-or-self::": "write ancestor::name | .",
  "self::": "write ., or the predicate [local-name()='name']",
  "following-sibling::": SIBLINGS,
  "preceding-sibling::": SIBLINGS,
  "position()": "write [3] for the third, and [last()] in a record for the last",
  "node()": "write * | text()",
  "boolean()": "a path or a string counts as true if it is not empty",
  "true()": "compare with the text 'true'",
  "false()": "compare with the text 'false'",
  "namespace-uri()": "write Q{uri}*",
  "substring()": "use starts-with, ends-with or contains",
  "substring-before()": "use starts-with",
  "substring-after()": "use ends-with",
  "concat()": "compare each part, joined by and",
  "matches()": "use starts-with, ends-with or contains",
  "id()": "write *[@id='…']",
  "lang()": "write starts-with(@xml:lang, '…')",
  "sum()": IN_CODE,
  "translate()": IN_CODE,
  arithmetic: IN_CODE,
  "a variable": "put its value in the path",
  "a step or predicate after brackets": "write it inside them, or take a match from findAll",
};

/** The reason for refusing `what`, which is `name::`, `name()` or a few words. */
export function unsupported(what: string): string {
  const kind = what.endsWith("::") ? "the axis " : what.endsWith("()") ? "the function " : "";
  const instead = Object.hasOwn(INSTEAD, what) ? `; ${INSTEAD[what] ?? ""}` : "";
  return `${kind}${what} is not supported${instead}`;
}
