import fc from "fast-check";

const PIECES = [
  "x",
  "yz ",
  " ",
  "\n",
  "\n  ",
  "\r\n",
  "\r",
  "\t",
  "é",
  "名",
  "🌲",
  "\u0085",
  "\u2028",
  "\uFFFD",
  "&amp;",
  "&lt;",
  "&#13;",
  "&#10;",
  "&#x1F332;",
  ">x",
  "]",
  "]]",
  "-x",
  "?x",
];
const join = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength }).map((parts) => parts.join(""));
const text = (...more) =>
  join(fc.constantFrom(...PIECES, ...more), 5).map((body) => body.replaceAll("]]>", "]] >"));
const space = fc.constantFrom(" ", " ", "\n", "\r\n\t ");

const DOCTYPE = `<!DOCTYPE a [
<!ELEMENT a (#PCDATA | b)*><!ELEMENT b ((a, b?) | c+)>
<!-- it's ]> --><?note a?b "?>
<!ENTITY % more "<!ENTITY word 'w&#233;&#38;amp;'>">%more;
<!ENTITY markup "<b k='&word;'>&word;</b>"><!ENTITY nothing ""><!ENTITY blank " ">
<!NOTATION png PUBLIC "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>
<!ATTLIST b d CDATA "by default" t NMTOKENS #IMPLIED id ID #IMPLIED e (y|n) "y">
]>`;

/** All content that can be empty. */
const EMPTY = ["<![CDATA[]]>", "<![CDATA[]]><![CDATA[]]>", "<!---->", "<?go?>", "<b></b>", "<c k=''/>"];

function documents(withDtd) {
  const empty = fc.constantFrom(...EMPTY, ...(withDtd ? ["&nothing;", "<b>&nothing;</b>", "&blank;"] : []));
  const comment = text().map((body) => `<!--${body}-->`);
  const instruction = text().map((body) => `<?go ${body}?>`);
  const attribute = fc.tuple(
    fc.constantFrom("k", "t", "id", "p:k", "q:j", "名", "xml:lang", "__proto__"),
    text('"', ...(withDtd ? ["&word;", "&nothing;"] : [])),
  );
  const declaration = fc.oneof(
    fc.tuple(fc.constant("xmlns"), fc.constantFrom("", "urn:1", "urn:2")),
    fc.tuple(fc.constantFrom("xmlns:p", "xmlns:q"), fc.constantFrom("urn:1", "urn:2", "urn:3")),
    fc.tuple(fc.constant("xml:space"), fc.constantFrom("preserve", "default")),
  );
  const attributes = fc
    .tuple(
      fc.uniqueArray(fc.oneof(attribute, declaration), { selector: ([name]) => name, maxLength: 4 }),
      space,
      fc.constantFrom("=", "=", " = "),
    )
    .map(([list, gap, equals]) =>
      list
        .map(([name, value]) => `${gap}${name}${equals}${value.includes('"') ? `'${value}'` : `"${value}"`}`)
        .join(""),
    );
  const { content } = fc.letrec((tie) => ({
    content: join(
      fc.oneof(
        { maxDepth: 4 },
        text(...(withDtd ? ["&word;", "&markup;"] : [])).map((body) => `${body}.`),
        fc.constantFrom(" ", "\n  "),
        empty,
        empty.map((inner) => `<c>${inner}</c>`),
        fc.oneof(
          comment,
          instruction,
          text("<").map((body) => `<![CDATA[${body}]]>`),
        ),
        { arbitrary: tie("element"), weight: 6 },
      ),
      4,
    ),
    element: fc
      .tuple(
        fc.constantFrom("a", "b", "c", "p:a", "q:b", "名前", "longer-name.1"),
        attributes,
        fc.option(tie("content")),
      )
      .map(([name, list, body]) =>
        body === null ? `<${name}${list}/>` : `<${name}${list}>${body}</${name}>`,
      ),
  }));
  const prolog = fc.constantFrom(
    "",
    "",
    '<?xml version="1.0"?>\n',
    "<?xml version='1.1' encoding='UTF-8' standalone='no'?>",
  );
  const misc = join(fc.oneof(comment, instruction, space), 2);

  return fc
    .tuple(prolog, misc, content, misc)
    .map(
      ([start, before, body, after]) =>
        `${start}${before}${withDtd ? DOCTYPE : ""}<a xmlns:p="urn:1" xmlns:q="urn:3">${body}</a>${after}`,
    );
}

/** Well-formed documents that use most of XML. */
export const anyDocument = fc.oneof(
  { arbitrary: documents(false), weight: 4 },
  { arbitrary: documents(true), weight: 5 },
  documents(false).map((xml) => xml.replace("<a xmlns:p", "<!DOCTYPE a []>$&")),
);
export const documentWithoutDtd = documents(false);

/** Documents in lines, as people write them, with some stray indentation, comments and text. */
export const laidOutDocument = fc
  .tuple(
    fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("<a/>", "<b k='2' />", "<!--c-->", "<b k='1'>x</b>", "<a k='1'><b/></a>", "<a></a>"),
        { arbitrary: fc.tuple(fc.constantFrom("a", "b"), tie("lines")), weight: 2 },
      ),
      lines: fc.array(
        fc.tuple(
          tie("node"),
          fc.oneof(
            { arbitrary: fc.constant(""), weight: 6 },
            fc.constantFrom("\n", " ", " <!--d-->", "<b k='0'/>", " words"),
          ),
        ),
        { maxLength: 4 },
      ),
    })).lines,
    fc.constantFrom("  ", "\t", "    "),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([top, unit, lineEnd]) => {
    const write = (node, indent) =>
      typeof node === "string"
        ? node
        : `<${node[0]}>${node[1].map(([child, rest]) => `\n${indent}${unit}${write(child, indent + unit)}${rest}`).join("")}\n${indent}</${node[0]}>`;
    return `${write(["r", top], "")}\n`.replaceAll("\n", lineEnd);
  });

/** Checks a property with a fixed seed. */
export const forAll = (arbitraries, check, numRuns = 300) =>
  fc.assert(fc.property(...arbitraries, check), { seed: 20261220, numRuns });
