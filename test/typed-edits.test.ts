// Edits look as if a person had typed them. Each rule is tried on a document, and with the stage that does the same.
import fc from "fast-check";
import * as x from "xmlpipe";
import { checked } from "./support";
import { anyDocument, forAll } from "./support/documents";

const { xml, XmlDocument } = x;

function edited(input, change) {
  const document = XmlDocument.parse(input);
  change(document);
  return document.toXml();
}

const through = (input, ...stages) =>
  x.transformString(input, checked(stages), { output: { preserve: true } });

/** Runs a check with line feeds, and again with the line ends of Windows. */
function withBothLineEnds(input, expected, resultOf) {
  for (const end of ["\n", "\r\n"])
    expect(resultOf(input.replaceAll("\n", end))).toBe(expected.replaceAll("\n", end));
}

describe.each([
  ["remove", (input) => edited(input, (d) => d.findAll("//b").forEach((b) => b.remove()))],
  ["one move of all", (input) => edited(input, (d) => xml`<w/>`.append(d.findAll("//b").reverse()))],
  ["drop", (input) => through(input, x.drop("b"))],
  [
    "edit",
    (input) =>
      through(
        input,
        x.edit("b", () => null),
      ),
  ],
  ["unique", (input) => through(input, x.unique("/r/*[not(self::c)]", "1"))],
])("%s", (_, remove) => {
  test.each([
    ["<r>\n  <a/>\n\n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n\n  <b/>\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n\n  <b/>\n  <b/>\n  \n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n  <b/>\n\n  <b/>\n\n\n  <b/>\n\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n\n  <c/>\n</r>"],
    ["<r>\n<a/>\n\n<b/>\n\n<b/>\n<c/>\n<b/>\n\n</r>", "<r>\n<a/>\n\n<c/>\n\n</r>"],
    ["<r>\n<a/>\n\n<b/>\n\n<c/>text</r>", "<r>\n<a/>\n\n\n\n<c/>text</r>"],
  ])("leaves one blank line where two would meet in %j", (input, expected) => {
    withBothLineEnds(input, expected, remove);
  });
});

const PLACES = { append: "end", prepend: "start", before: "before", after: "after" };

/** The ways to add content at the first match of a path. */
const ADDERS = [
  ["a document", (input, method, path, content) => edited(input, (d) => d.find(path)[method](content()))],
  [
    "insert",
    (input, method, path, content) =>
      through(input, x.insert(`(${path})[1]`, content(), { at: PLACES[method] })),
  ],
  [
    "update",
    (input, method, path, content) =>
      through(
        input,
        x.update("/*", (root) => root.find(path)[method](content())),
      ),
  ],
];

describe.each(ADDERS)("in %s", (_, add) => {
  const expectAdded = (input, method, path, content, expected) =>
    withBothLineEnds(input, expected, (text) => add(text, method, path, content));

  test.each([
    ["\n  <!--c-->\n  <c/>", "\n  <b/>\n  <!--c-->\n  <c/>"],
    [
      "\n  <!--x-->\n\n  <!--c-->\n  <!--d-->\n  <c/>",
      "\n  <!--x-->\n\n  <b/>\n  <!--c-->\n  <!--d-->\n  <c/>",
    ],
    ["<!--on a-->\n  <c/>", "<!--on a-->\n  <b/>\n  <c/>"],
    ["\n  <!--x-->\n\n  <c/>", "\n  <!--x-->\n\n  <b/>\n  <c/>"],
    ["\n<!--c-->\n  <c/>", "\n  <b/>\n<!--c-->\n  <c/>"],
    ["\n  <!--c--> <c/>", "\n  <b/>\n  <!--c--> <c/>"],
    ["\n  <!--x-->\n  <?p?>\n  <c/>", "\n  <!--x-->\n  <?p?>\n  <b/>\n  <c/>"],
  ])("before goes above the element's comments in %j", (rest, expected) => {
    expectAdded(`<r>\n  <a/>${rest}\n</r>`, "before", "//c", () => xml`<b/>`, `<r>\n  <a/>${expected}\n</r>`);
  });

  test("text goes right before the element", () => {
    expectAdded("<r>\n<!--c-->\n<c/></r>", "before", "//c", () => "t", "<r>\n<!--c-->\nt<c/></r>");
  });

  test("a comment at the margin does not flatten new content", () => {
    const lines = "\n  <a>\n    <b/>\n  </a>";
    expectAdded("<u>\n<!--c-->\n</u>", "append", "/u", () => xml`<a><b/></a>`, `<u>\n<!--c-->${lines}\n</u>`);
    expectAdded(
      "<u>\n<!--c-->\n</u>",
      "prepend",
      "/u",
      () => xml`<a><b/></a>`,
      `<u>${lines}\n<!--c-->\n</u>`,
    );
  });

  test("children get no lines if those of the nearest namesake have none", () => {
    const before = "<t>\n  <row>\n    <c/>\n  </row>\n  <row><c/></row>";
    const content = () => xml`<group><row><d/></row></group>`;
    expectAdded(
      `${before}\n</t>`,
      "append",
      "/t",
      content,
      `${before}\n  <group>\n    <row><d/></row>\n  </group>\n</t>`,
    );
    expectAdded(
      `${before}\n  <row k="1"/>\n</t>`,
      "append",
      "//row[@k]",
      () => xml`<d/>`,
      `${before}\n  <row k="1"><d/></row>\n</t>`,
    );
  });

  test("line breaks between new nodes are indented, and a space keeps them on one line", () => {
    const content = () => [xml`<b/>`, "\n\n", xml`<c/>`, " ", xml`<d/>`];
    expectAdded("<r>\n\t<a/>\n</r>", "append", "/r", content, "<r>\n\t<a/>\n\t<b/>\n\n\t<c/> <d/>\n</r>");
  });
});

test("in a document, a namesake that comes later counts too", () => {
  const rows = "\n  <row><c/></row>\n  <row>\n    <c/>\n  </row>\n</t>";
  expect(edited(`<t>${rows}`, (d) => d.root.prepend(xml`<row><d/></row>`))).toBe(
    `<t>\n  <row><d/></row>${rows}`,
  );
});

test("a record's edits go by the namesakes that came before it", () => {
  const input = "<t>\n  <row><c/></row>\n  <g>\n    <h/>\n  </g>\n</t>";
  expect(
    through(
      input,
      x.update("g", (g) => g.append(xml`<row><d/></row>`)),
    ),
  ).toContain("<h/>\n    <row><d/></row>\n");
});

test.each([
  ["a sibling", (b) => [b, xml`<n><m/></n>`]],
  ["a wrapper", (b) => xml`<w>${b}</w>`],
  ["the children", (b) => b.elements],
  ["text", (b) => ["t", b]],
])("%s that edit returns is laid out as by replaceWith", (_, change) => {
  const input = "<r>\n\t<a>\n\t\t<b>\n\t\t\t<c/>\n\t\t\t<d/>\n\t\t</b>\n\t</a>\n</r>";
  const expected = edited(input, (d) => d.find("//b").replaceWith(change(d.find("//b").clone())));
  expect(through(input, x.edit("b", change))).toBe(expected);
  expect(
    through(
      input,
      x.edit("a | b", (element) => (element.name === "b" ? change(element) : undefined)),
    ),
  ).toBe(expected);
});

describe.each(ADDERS)("a new tag in %s", (_, add) => {
  test.each([
    ["ends like its namesake", '<R I="A" />\n  <S/>', '<R I="B"/>', '<R I="B" />'],
    ["has an end tag like its namesake", "<R></R>\n  <S/>", "<R/>", "<R></R>"],
    ["has none for the sake of another's empty value", "<S />\n  <T></T>", "<R/>", "<R />"],
    ["has one if all others do", "<T></T>", "<R/>", "<R></R>"],
    ["has its namesake's quotes and spaces", `<R I = 'A'/>\n  <S I="A"/>`, '<R I="B"/>', "<R I = 'B'/>"],
    [
      "has other quotes around an apostrophe",
      "<R I='A'/>",
      `<R I="'" J="'&quot;"/>`,
      `<R I="'" J='&apos;"'/>`,
    ],
    [
      "has its namesake's lines",
      '<R\n    a="1"\n    b="2" />',
      '<R a="3" b="4" c="5"/>',
      '<R\n    a="3"\n    b="4"\n    c="5" />',
    ],
    [
      "has them at its own depth",
      '<R\n    a="1"\n    b="2"\n  />',
      '<S><R a="3" b="4">t</R></S>',
      '<S>\n    <R\n      a="3"\n      b="4"\n    >t</R>\n  </S>',
    ],
    [
      "has no line for one attribute where only several get them",
      '<R\n    a="1"\n    b="2"/>\n  <S a="1"/>',
      '<R a="3"/>',
      '<R a="3"/>',
    ],
    [
      "aligns its attributes as another name does",
      '<S a="1"\n     b="2"/>',
      '<Long a="3" b="4"/>',
      '<Long a="3"\n        b="4"/>',
    ],
    [
      "takes no lines from a tag that was just too long",
      '<S a="1" b="2"\n    c="3"/>',
      '<R a="3" b="4" c="5"/>',
      '<R a="3" b="4" c="5"/>',
    ],
    [
      "takes no lines from declarations",
      '<S xmlns:a="u"\n    xmlns:b="v"/>',
      '<R a="3" b="4"/>',
      '<R a="3" b="4"/>',
    ],
  ])("%s", (_, others, content, expected) => {
    const append = (input) => add(input, "append", "/G", () => xml([content]));
    withBothLineEnds(`<G>\n  ${others}\n</G>`, `<G>\n  ${others}\n  ${expected}\n</G>`, append);
  });

  test("gets no lines where it does not start one", () => {
    const input = '<G><R a="1"\n b="2"/></G>';
    expect(add(input, "append", "/G", () => xml`<R a="3" b="4"/>`)).toContain('<R a="3" b="4"/></G>');
  });

  test("finds a namesake far back in a long file", () => {
    const input = `<G>\n  <R I='A' />${'\n  <S I="A"/>'.repeat(60_000)}\n</G>`;
    expect(add(input, "append", "/G", () => xml`<R I="B"/>`).slice(-20)).toBe(
      "\n  <R I='B' />\n</G>".padStart(20, ">"),
    );
  });

  test("from another document keeps its spelling, where that means the same", () => {
    const other = XmlDocument.parse(
      `<!DOCTYPE r [<!ENTITY e "E">]><r>\r\n\t<u k='&#49;'\r\n\t   j="&e;" >\r\n\t\t<v>A&#160;B > &e;</v>\r\n\t\t<w></w>\r\n\t</u>\r\n</r>`,
    );
    const expected = `<r>\n  <a/>\n  <u k='&#49;'\n     j="E" >\n    <v>A&#160;B > E</v>\n    <w></w>\n  </u>\n</r>`;
    withBothLineEnds("<r>\n  <a/>\n</r>", expected, (input) =>
      add(input, "append", "/r", () => other.find("//u").clone()),
    );
  });
});

test("an element from another document means the same in its new place", () => {
  const canonical = (element) => element.toXml({ method: "exc-c14n", comments: true });
  forAll([anyDocument, fc.constantFrom("", '<?xml version="1.1"?>')], (input, declaration) => {
    const { root } = XmlDocument.parse(input);
    // Each version has control characters that the other cannot write in a comment.
    fc.pre((declaration !== "") === input.includes("version='1.1'") || !/[\x7f-\x9f\u2028]/.test(input));
    const expected = canonical(root);
    const target = XmlDocument.parse(`${declaration}<t>]]</t>`);
    target.root.append(root);
    expect(canonical(XmlDocument.parse(target.toXml()).root.elements[0])).toBe(expected);
  });
});

test("a replacement in a stream is written like the element that it replaces", () => {
  expect(
    through(
      "<r><a k='1' /></r>",
      x.edit("a", () => xml`<a k="2"/>`),
    ),
  ).toBe("<r><a k='2' /></r>");
});

test("a document's new tag goes by the nearer namesake, on either side", () => {
  const input = "<r><a /><x>far, far away</x><y>t</y><a/></r>";
  expect(edited(input, (d) => d.find("//y").after(xml`<a/>`))).toContain("</y><a/><a/>");
  expect(edited(input, (d) => d.find("//x").before(xml`<a/>`))).toContain("<a /><a /><x>");
});

describe.each([
  ["a document", (input) => edited(input, (d) => (d.find("//a").attributes.z = "9"))],
  ["setValue", (input) => through(input, x.setValue("a/@z", "9"))],
])("a new attribute in %s", (_, set) => {
  test.each([
    ["<a\n    x=\"1\"\n\n    y = '2'>t</a>", "<a\n    x=\"1\"\n\n    y = '2'\n    z = '9'>t</a>"],
    ['<a x="1"\n   y="2" w="3"/>', '<a x="1"\n   y="2" w="3" z="9"/>'],
    ["<r k='1'><a/></r>", "<r k='1'><a z='9'/></r>"],
  ])("is spaced like the one before it in %j", (input, expected) => withBothLineEnds(input, expected, set));
});

test("a second attribute goes where the namesake has its second", () => {
  const first = '<r>\n <a x="1"\n    y="2"/>\n <a x="3"';
  expect(through(`${first}/>\n</r>`, x.setValue("a/@y", "2"))).toBe(`${first}\n    y="2"/>\n</r>`);
});

test("a tag's further lines move with it", () => {
  const input = '<r>\n  <a x="1"\n     y="1\n 2"\n  />\n  <b>\n    <c/>\n  </b>\n</r>';
  const expected = '<r>\n  <b>\n    <c/>\n    <a x="1"\n       y="1\n 2"\n    />\n  </b>\n</r>';
  const move = (root) => root.find("b").append(root.find("a"));
  withBothLineEnds(input, expected, (text) => edited(text, ({ root }) => move(root)));
  withBothLineEnds(input, expected, (text) => through(text, x.update("r", move)));
});

describe.each(ADDERS)("an element that is copied into %s", (_, add) => {
  const DSIG = "http://www.w3.org/2000/09/xmldsig#";
  test.each([
    ["<p:u/>", '<p:u xmlns:p="urn:p"/>'],
    ["<u><p:v/></u>", '<u xmlns="urn:d" xmlns:p="urn:p"><p:v/></u>'],
    ['<p:u xmlns:own="urn:own"/>', '<p:u xmlns:own="urn:own" xmlns:p="urn:p"/>'],
    ['<p:u k="1 -q:a"/>', '<p:u k="1 -q:a" xmlns:p="urn:p" xmlns:q="urn:q"/>'],
    ['<p:u k="q"/>', '<p:u k="q" xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q"/>'],
    ["<p:u>q:a</p:u>", '<p:u xmlns:p="urn:p" xmlns:q="urn:q">q:a</p:u>'],
    ["<p:u>q</p:u>", '<p:u xmlns="urn:d" xmlns:p="urn:p">q</p:u>'],
    ['<p:u q:type="a"/>', '<p:u q:type="a" xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q"/>'],
    [`<Signature xmlns="${DSIG}"/>`, `<Signature xmlns="${DSIG}" xmlns:p="urn:p" xmlns:q="urn:q"/>`],
  ])("brings only the declarations that it needs: %s", (written, expected) => {
    const { root } = XmlDocument.parse(`<r xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q">${written}</r>`);
    expect(add("<t/>", "append", "/t", () => root.elements[0].clone())).toBe(`<t>${expected}</t>`);
  });
});

test.each([
  "<v><![CDATA[1]]></v>",
  "<v><![CDATA[]]></v>",
  "<v><![CDATA[1]]> more</v>",
  "<v>1<![CDATA[2]]></v>",
  "<v>1<w/><![CDATA[2]]></v>",
  "<v>&#32;</v>",
])("setting the text of %s keeps CDATA as setValue does", (element) => {
  const input = `<r>${element}</r>`;
  for (const text of ["a<b]]>", ""]) {
    const expected = x.transformString(input, [x.setValue("v", text)], {
      output: { preserve: true },
      onWarning() {},
    });
    const set = (v) => ["first", text].forEach((each) => (v.text = each));
    expect(edited(input, (d) => set(d.find("//v")))).toBe(expected);
    expect(through(input, x.update("v", set))).toBe(expected);
  }
});

describe("a skipped entity", () => {
  const DOCTYPE = '<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]>\n';
  const options = { skipEntities: true, onWarning() {} };
  const results = (body, method, path) => {
    const document = XmlDocument.parse(DOCTYPE + body, options);
    document.find(path)[method](xml`<n/>`);
    const stages = [
      x.insert(path, xml`<n/>`, { at: PLACES[method] }),
      x.update("/*", (root) => root.find(path)[method](xml`<n/>`)),
    ];
    const streamed = stages.map((stage) =>
      x.transformString(DOCTYPE + body, [stage], { ...options, output: { preserve: true } }),
    );
    return new Set([document.toXml(), ...streamed].map((text) => text.slice(DOCTYPE.length)));
  };
  const A = "\n <a>\n  <b/>\n </a>";

  test.each([`<r>\n &e;${A}\n</r>`, `<r>${A}\n &e;&e;\n</r>`])(
    "that starts a line of %j counts for the root alone",
    (body) => {
      expect(results(body, "after", "//b")).toEqual(new Set([body.replace("<b/>", "<b/>\n  <n/>")]));
      expect(results(body, "after", "//a")).toEqual(new Set([body.replace("</a>", "</a><n/>")]));
      expect(x.transformString(DOCTYPE + body, [x.stripWhitespace()], options)).toContain(
        body.replace(A, "\n <a><b/></a>"),
      );
    },
  );

  test.each([`<r>&e;${A}\n</r>`, `<r>${A} &e;\n</r>`, `<r><s>\n &e;${A}</s></r>`, `<r>\n &e;${A}text</r>`])(
    "in %j is text",
    (body) => {
      expect(results(body, "after", "//b")).toEqual(new Set([body.replace("<b/>", "<b/><n/>")]));
      expect(x.transformString(DOCTYPE + body, [x.stripWhitespace()], options)).toContain(body);
    },
  );
});

describe.each([
  [
    "a document",
    (input, content, options) => {
      const document = XmlDocument.parse(input, options);
      document.find("//z").before(content);
      return document.toXml();
    },
  ],
  [
    "insert",
    (input, content, options) => through(input, x.insert("z", content, { at: "before", ...options })),
  ],
])("before, in %s,", (_, before) => {
  test.each([
    '<r xml:space="preserve"><a/>\n<!--c-->\n|<z/></r>',
    "<r><a/>\n<!--c-->\n|<z/> end</r>",
    "<r>\n  <!--c-->&#10;|<z/>\n</r>",
  ])("stays below the comments where white space is content: %j", (marked) => {
    for (const layout of [true, false]) {
      expect(before(marked.replace("|", ""), xml`<n/>`, { layout })).toBe(marked.replace("|", "<n/>"));
    }
  });

  test("puts a comment directly above its element", () => {
    expect(before("<r>\n  <!--c-->\n  <z/>\n</r>", { kind: "comment", text: "n" })).toBe(
      "<r>\n  <!--c-->\n  <!--n-->\n  <z/>\n</r>",
    );
  });
});

describe.each([
  ["a document", (input, content) => edited(input, (d) => d.root.append(content))],
  ["insert", (input, content) => through(input, x.insert("/*", content))],
])("append, in %s,", (_, append) => {
  test.each([
    [
      "the unit is found below a root that does not indent",
      "<r>\n<c>\n\t<n/>\n</c>|\n</r>",
      "<c><n/></c>",
      "\n<c>\n\t<n/>\n</c>",
    ],
    [
      "line breaks around a fragment are left out",
      "<r>\n  <a/>|\n</r>",
      "\n<k/>\n<v/>\n",
      "\n  <k/>\n  <v/>",
    ],
    ["br gets no end tag", "<r><script></script>|</r>", "<br/>", "<br/>"],
    [
      "a tag in the middle of a line is no model for other names",
      '<r>\n  <t\n     x="1"\n     y="2"><s\n       x="1"\n       y="2">a</s></t>|\n</r>',
      '<n x="1" y="2"/>',
      '\n  <n\n     x="1"\n     y="2"/>',
    ],
  ])("%s", (_, marked, fragment, added) => {
    withBothLineEnds(marked.replace("|", ""), marked.replace("|", added), (input) =>
      append(input, x.parseFragment(fragment)),
    );
  });
});

describe.each([
  ["text", (input) => edited(input, (d) => (d.root.text = "<n>"))],
  ["setValue", (input) => through(input, x.setValue("/r", "<n>"))],
])("%s", (_, set) => {
  test.each([
    ["<r>\n  <![CDATA[a]]>\n</r>", "<r><![CDATA[<n>]]></r>"],
    ["<r> a<![CDATA[b]]></r>", "<r>&lt;n&gt;</r>"],
    ["<r> </r>", "<r>&lt;n&gt;</r>"],
  ])("looks past white space for CDATA in %j", (input, expected) => expect(set(input)).toBe(expected));
});

test.each(["<![CDATA[a]]>&e;", "<![CDATA[a]]>&#160;b", "<![CDATA[a]]>\n"])(
  "setting the text %j to itself changes nothing",
  (content) => {
    const input = `<!DOCTYPE r [<!ENTITY e "v">]><r>${content}</r>`;
    expect(edited(input, ({ root }) => (root.text = String(root.text)))).toBe(input);
  },
);

test("a changed attribute keeps its plain >", () => {
  expect(edited('<r a="x->y" b="x"/>', ({ root }) => (root.attributes = { a: "x->z", b: ">" }))).toBe(
    '<r a="x->z" b="&gt;"/>',
  );
});

test.each([
  ['<?xml version="1.0"?>\n<r/>\n', '<?xml version="1.0"?>\n<w><r/></w>\n'],
  ["<!--a-->\n<r>\n\t<a/>\n</r>\n<!--z-->\n", "<!--a-->\n<w>\n\t<r>\n\t\t<a/>\n\t</r>\n</w>\n<!--z-->\n"],
  ["<r><a/></r>\n", "<w><r><a/></r></w>\n"],
])("wrapping the root of %j leaves what is around it", (input, expected) => {
  withBothLineEnds(input, expected, (text) => edited(text, (d) => d.root.wrap(xml`<w/>`)));
});

test("a new root is indented like the old one", () => {
  expect(edited("<r>\n\t<a/>\n</r>\n", (d) => d.root.replaceWith(xml`<n><b/></n>`))).toBe(
    "<n>\n\t<b/>\n</n>\n",
  );
});

test.each([
  ["<a/><b/>", "\n    <a/>\n    <b/>\n  "],
  ["<a/> <b/>", "<a/> <b/>"],
  ["", ""],
])("innerXml = %j gets lines only if it has no white space of its own", (text, inner) => {
  const around = (content) => `<r>\n  <p>${content}</p>\n</r>`;
  expect(edited(around("\n    <o/>\n  "), (d) => (d.find("r/p").innerXml = text))).toBe(around(inner));
});

test.each([
  ['<w:p xmlns:w="urn:w" xmlns="urn:d"><w:e ref="Foo"/></w:p>', "", "urn:d"],
  ['<w:p xmlns:w="urn:w" xmlns="urn:d"><w:e>Foo</w:e></w:p>', "", "urn:d"],
  ['<w:p xmlns:w="urn:w" xmlns="urn:d"><w:e n="1">two words</w:e></w:p>', "", "urn:other"],
  ['<r xmlns:a‿b="urn:a"><e t="a‿b:c"/></r>', "a‿b", "urn:a"],
  ['<r xmlns:p="urn:p"><e t="@n-p:b"/></r>', "p", "urn:p"],
  ['<r xmlns:p="urn:p"><e t="http://a"/></r>', "p", undefined],
])("the element moved out of %s has %j as %j", (source, prefix, uri) => {
  const output = edited('<r xmlns="urn:other"/>', (d) =>
    d.root.append(XmlDocument.parse(source).find("//e")),
  );
  expect(x.parseDocument(output).find("e").namespaces[prefix]).toBe(uri);
});

test("equal texts of a copied element each keep their spelling", () => {
  const own = "<a>é<b/>&#233;<b/>é</a>";
  const copy = XmlDocument.parse(own).root.clone();
  expect(edited("<r/>", (d) => d.root.append(copy, copy.clone()))).toBe(`<r>${own}${own}</r>`);
});
