import fc from "fast-check";
import { anyDocument } from "../support/documents";
import { chainFor } from "./chains";

const TOKENS = [
  ..."<>&;\"'=/?!-[]%#:()|,*+ \t\n\rxX0é名🌲\0\x01\x7f\x85\u2028\uFEFF\uFFFE\uFFFF",
  ...[
    "\ud83c",
    "\udf32",
    "\r\n",
    "<a>",
    "</a>",
    "<b/>",
    "<!--",
    "-->",
    "--",
    "<?p ",
    "?>",
    "<![CDATA[",
    "]]>",
    "&amp;",
    "&quot;",
    "&apos;",
    "&gt;",
    "&#xe9;",
    "&#",
    "&#x",
    "&#1;",
    "&#60;",
    "&#38;",
    "&#37;",
    "&#13;",
  ],
  ...[
    "&word;",
    "&markup;",
    "&ext;",
    "&logo;",
    "&none;",
    "%more;",
    "%out;",
    "xmlns",
    ' xmlns=""',
    ' xmlns:p=""',
    ' xmlns:xml="u"',
    ' p:k="1"',
    ' q:k="1"',
    "xml:",
    " k='v'",
  ],
  ...[
    '<?xml version="1.0"?>',
    '<?xml version="1.1" standalone="yes"?>',
    ' encoding="latin1"',
    ' encoding="Shift_JIS"',
    ' encoding="UTF-16"',
    "<!DOCTYPE a>",
    ' SYSTEM "a.dtd"',
  ],
  ...[
    '<!ENTITY ext SYSTEM "e.xml">',
    '<!ENTITY % out SYSTEM "a.dtd">%out;',
    '<!ENTITY word "&markup;">',
    '<!ATTLIST a xmlns:q CDATA "u" q:d CDATA "&word;">',
    "<![INCLUDE[",
    "<![IGNORE[",
    "#FIXED",
    "#PCDATA",
    "NDATA",
  ],
  "n".repeat(70),
];
const SUBSET = `<?xml encoding="UTF-8"?><!ENTITY % t "CDATA"><!ENTITY % on "INCLUDE"><![%on;[<!ATTLIST c o %t; "out"><![IGNORE[ <![ ]]> ]]>]]>
<!ENTITY ext SYSTEM "e.xml"><!ENTITY % v "%t; &#37;on;"><!ENTITY none "%v;"><!ELEMENT c (%t;|b)*>`;
const ENTITY = '<?xml version="1.0" encoding="UTF-8"?>t\r\n<b k="&word;">é</b><!--c-->';
const PATH_TOKENS = [
  ..."//|*[]()@'\", .:0123ab=",
  "//",
  "a",
  "b",
  "p:",
  "*:",
  "Q{",
  "urn:1",
  "}",
  "@k",
  "[1]",
  "[2]",
  "[@k]",
  "[@t!='x']",
  " and ",
  " or ",
  "not(",
  "contains(@k,",
  "starts-with(",
  "text()",
  "名前",
  "/b",
  "//*",
];

/** A small seeded generator of whole numbers below a bound. */
export function numbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

/** The cases for one seed: a generated document, and mutations of it with options. Each case is plain JSON. */
export function* casesFor(seed) {
  const below = numbers(seed);
  const pick = (list) => list[below(list.length)];
  function mutate(text) {
    for (let edits = below(4); edits > 0; edits--) {
      // Half the edits land just after a >, where a whole token can be well-formed.
      const at = below(2) ? below(text.length + 1) : text.indexOf(">", below(text.length + 1)) + 1;
      const from = below(text.length + 1);
      const inserted = pick([pick(TOKENS), pick(TOKENS), "", text.slice(from, from + below(40))]);
      text =
        text.slice(0, at) +
        inserted +
        text.slice(at + pick([0, 0, 0, 1, below(12), below(20) ? 0 : Infinity]));
    }
    return text;
  }
  const [document] = fc.sample(anyDocument, { seed, numRuns: 1 });
  for (let i = 0; i < 20; i++) {
    const text = mutate(
      below(3)
        ? document
        : document
            .replace("<!DOCTYPE a", '<!DOCTYPE a SYSTEM "a.dtd"')
            .replace(/<\/a>(?!.*<\/a>)/s, "&ext;&none;</a>"),
    );
    const form = pick(["text", "text", "utf8", "utf8", "utf8", "utf16le"]);
    const bytes = form === "text" ? null : Buffer.from(form === "utf8" ? text : `\uFEFF${text}`, form);
    if (bytes?.length && !below(8)) bytes[below(bytes.length)] = below(256);
    yield {
      ...(bytes ? { hex: bytes.toString("hex") } : { text }),
      sizes: Array.from({ length: 1 + below(3) }, () => pick([1, 1, 2, 3, 7, 70])),
      options: {
        namespaces: below(6) > 0,
        fragment: !below(8),
        skipEntities: !below(2),
        ...(!below(6) && {
          limits: {
            [pick([
              "maxDepth",
              "maxAttributes",
              "maxNameLength",
              "maxEntityDepth",
              "maxNames",
              "maxTokenLength",
            ])]: pick([1, 3, 12, 80]),
          },
        }),
      },
      files: below(2)
        ? { "a.dtd": below(2) ? SUBSET : mutate(SUBSET), "e.xml": below(2) ? ENTITY : mutate(ENTITY) }
        : {},
      path: `/${Array.from({ length: 1 + below(5) }, () => pick(PATH_TOKENS)).join("")}`,
      chains: Array.from({ length: 6 }, () => chainFor(below)),
    };
  }
}
