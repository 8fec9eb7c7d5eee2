import fc from "fast-check";
import iconv from "iconv-lite";
import { xml, XmlDocument, XmlElement } from "xmlpipe";
import { errorOf, utf8, warningsOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const comment = (text) => ({ kind: "comment", text });

const POM = `<?xml version='1.0'?>
<!-- licence -->
<!DOCTYPE project [<!ENTITY v "1.0">]>
<project  xmlns="urn:pom">
    <version>&v;</version >
    <dependencies>
        <dependency id='a'
                    scope = 'test'
        ><![CDATA[a]]></dependency>
    </dependencies>
    <plugins />
</project>
<?end?>
`.replaceAll("\n", "\r\n");

test("a document has what stands around its root, and its paths start above that", () => {
  const document = XmlDocument.parse(POM, { prefixes: { m: "urn:pom" } });
  expect(document.children).toEqual([
    comment(" licence "),
    document.root,
    { kind: "instruction", target: "end", data: "" },
  ]);
  expect([document.find("m:project"), document.root.parent, document.root.ancestors]).toEqual([
    document.root,
    null,
    [],
  ]);
  expect(document.findAll("//dependency[@id=$id]/@scope", { id: "a" })).toEqual(["test"]);
  expect(document.root.find("version").evaluate("concat(/comment(), .)")).toBe(" licence 1.0");
});

test("saving changes only what was changed, and can be done again", () => {
  const document = XmlDocument.parse(POM);
  expect(document.toXml()).toBe(POM);
  document.find("//dependencies").append(xml`<dependency id="${"b"}"><optional/></dependency>`);
  document.root.ensure("plugins/plugin").text = "p";
  document.find("//dependency").attributes.id = "c";
  const saved = POM.replace("id='a'", "id='c'")
    .replace(
      "    </dependencies>",
      "        <dependency id='b'>\r\n            <optional />\r\n        </dependency>\r\n$&",
    )
    .replace("<plugins />", "<plugins>\r\n        <plugin>p</plugin>\r\n    </plugins>");
  expect([document.toXml(), document.toXml(), document.toBytes()]).toEqual([saved, saved, utf8(saved)]);
});

test("comments around the root get lines", () => {
  const document = XmlDocument.parse("<!--a-->\n<!DOCTYPE r>\n<r/>\n");
  document.children = [comment("first"), ...document.children];
  document.root.before(comment("above"));
  document.root.after(comment("last"));
  expect(document.toXml()).toBe("<!--first-->\n<!--a-->\n<!DOCTYPE r>\n<!--above-->\n<r/>\n<!--last-->\n");
});

test("the root can be replaced", () => {
  const document = XmlDocument.parse("<!--a-->\n<r/>\n");
  document.root.replaceWith(xml`<s/>`);
  expect([document.root.name, document.toXml()]).toEqual(["s", "<!--a-->\n<s/>\n"]);
});

test("a root can move to another document, after which its own cannot be saved", () => {
  const [one, two] = ["<a>\n  <x  k='1'/>\n</a>", "<b xmlns='u'>\n\t<y\n/>\n</b>"].map((text) =>
    XmlDocument.parse(text),
  );
  one.root.append(two.root);
  expect(one.toXml()).toBe("<a>\n  <x  k='1'/>\n  <b xmlns='u'>\n    <y\n    />\n  </b>\n</a>");
  expect([errorOf(() => two.root).code, errorOf(() => two.toXml()).code]).toEqual([
    "no-root",
    "not-well-formed",
  ]);
});

test("with indent or a method, it is written anew", () => {
  const document = XmlDocument.parse("<!--c--><!DOCTYPE r><r  k='1'><a/></r>");
  expect(document.toXml({ indent: 1 })).toBe('<!--c-->\n<!DOCTYPE r>\n<r k="1">\n <a/>\n</r>\n');
  expect(document.toXml({ method: "c14n", comments: false })).toBe('<r k="1"><a></a></r>');
});

test.each(["windows-1252", "UTF-16", "Shift_JIS"])(
  "bytes in %s stay in it, even if the caller uses them again",
  (encoding) => {
    const encode = (body) =>
      iconv.encode(`<?xml version="1.0" encoding="${encoding}"?><r>${body}</r>`, encoding);
    const input = encode("<a>§</a>");
    const document = XmlDocument.parse(input);
    input.fill(0);
    document.root.append("§🌲");
    expect(Buffer.from(document.toBytes())).toEqual(
      encode(encoding === "UTF-16" ? "<a>§</a>§🌲" : "<a>§</a>§&#127794;"),
    );
  },
);

test("saving reads no entity again, and repeats no warning", () => {
  const resolveEntity = jest.fn(() => "<!ENTITY e 'E'>");
  const warnings = warningsOf((options) => {
    const document = XmlDocument.parse('<!DOCTYPE r SYSTEM "d"><r>&e; & </r>', {
      ...options,
      resolveEntity,
      recover: true,
    });
    expect(document.toXml({ indnet: 2 })).toBe('<!DOCTYPE r SYSTEM "d"><r>&e; &amp; </r>');
  });
  expect([resolveEntity.mock.calls.length, warnings.map(({ code }) => code)]).toEqual([
    1,
    ["bad-reference", "unknown-option"],
  ]);
});

test.each(["<a>&u;</a>", '<a k="&u;"/>'])("the skipped entity in %s cannot leave its DTD behind", (inner) => {
  const doctype = '<!DOCTYPE r SYSTEM "r.dtd">';
  const into = (target) => {
    const source = XmlDocument.parse(`${doctype}<r>${inner}</r>`, { skipEntities: true, onWarning() {} });
    const document = XmlDocument.parse(target);
    document.root.append(source.find("//a"));
    return document.toXml();
  };
  expect(into(`${doctype}<r/>`)).toBe(`${doctype}<r>${inner}</r>`);
  expect(errorOf(() => into("<r/>")).message).toContain("&u; was skipped, so the output needs the DTD");
});

test("it is one whole document", () => {
  expect(errorOf(() => XmlDocument.parse("<a/>", { fragment: true })).code).toBe("bad-option");
  expect(errorOf(() => XmlDocument.parse("<a/><a/>", { multipleDocuments: true })).code).toBe(
    "multiple-roots",
  );
});

test("a document far longer than the window of preserve keeps its bytes", () => {
  const text = `<r>\n${"  <a  k='&#49;' ></a >\n".repeat(40_000)}</r>`;
  const document = XmlDocument.parse(text);
  document.root.prepend(document.find("//a[last()]"));
  expect(document.toXml() === text).toBe(true);
});

/** Each edit gets two elements below the root. */
const EDITS = {
  append: (a) => a.append(xml`<n z="${"<\n"}"><m>${"]]>\r"}</m></n>`),
  prepend: (a) => a.prepend(comment("new"), new XmlElement("n")),
  before: (a) => a.before(xml`<n><![CDATA[${"]]>"}]]></n>`),
  after: (a) => a.after(new XmlElement("n")),
  replace: (a) => a.replaceWith(new XmlElement("n")),
  remove: (a) => a.remove(),
  ensure: (a) => a.ensure("n[@z='1']/m"),
  attribute: (a) => (a.attributes.z = "'\t\""),
  text: (a) => (a.text = "&"),
  words: (a) => a.append("]]", ">"),
  move: (a, b) => a !== b && !a.findAll(".//*").includes(b) && b.after(a),
  copy: (a, b) => b.append(a.clone()),
};
const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(), fc.nat()), {
  minLength: 1,
  maxLength: 4,
});

function apply(document, list, note = () => {}) {
  for (const [name, ...picks] of list) {
    const elements = document.root.findAll(".//*");
    if (elements.length === 0) return;
    const [a, b] = picks.map((pick) => elements[pick % elements.length]);
    note(name, a, b);
    EDITS[name](a, b);
  }
}

const meaningOf = (document) =>
  document.findAll("//node()").map((node) => {
    if (node.kind !== "element") return node;
    const attributes = Object.keys(node.attributes).map((_, i) =>
      node.evaluate("concat(namespace-uri(@*[$i]), ' ', name(@*[$i]), ' ', @*[$i])", { i: i + 1 }),
    );
    return [node.name, node.uri, node.evaluate("count(node())"), attributes.sort()];
  });

test("after any edits, the saved file means what the tree means", () => {
  forAll(
    [anyDocument, edits],
    (text, list) => {
      const document = XmlDocument.parse(utf8(text));
      apply(document, list);
      expect(meaningOf(XmlDocument.parse(document.toBytes()))).toEqual(meaningOf(document));
    },
    600,
  );
});

/** Documents whose every line is spelt in a way of its own, and has its number where `#` stands. */
const { lines } = fc.letrec((tie) => ({
  lines: fc
    .array(
      fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          ["<e  i='#' />"],
          ['<e i = "#">&#49;&w;</e >'],
          ["<e i='#'><![CDATA[<]]></e> <!--#-->"],
          ["<!-- # -->"],
          ["", "<?p #?>"],
          ["<e i='#'", "   j='#'></e>"],
          ["<e i='#'>words &#x41;", "&w; # <![CDATA[x]]>", "<e i='#'/> more</e>"],
        ),
        tie("lines").map((inner) => [
          "<e i='#' >",
          ...inner.map((line) => line && `\t${line}`),
          "</e><!--#-->",
        ]),
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((blocks) => blocks.flat()),
}));

test("the lines that no edit has touched stay the same", () => {
  let kept = 0;
  forAll(
    [lines, fc.constantFrom("\n", "\r\n"), edits],
    (body, end, list) => {
      const all = [
        "<!DOCTYPE r [<!ENTITY w 'W'>]>",
        "<r>",
        ...body.map((line) => line && `\t${line}`),
        "</r>",
      ].map((line, i) => line.replace(/(?<!&)#/g, `${i}`));
      const document = XmlDocument.parse(all.join(end));
      // An element's last line is the first after its start that is as far in and ends an element.
      const lastOf = ({ line, column }) =>
        all.findIndex((text, i) => i >= line - 1 && text.search(/[^\t]/) < column && /<\/e|\/>/.test(text)) +
        1;
      const touched = new Set();
      const touch = (element, whole) => {
        if (element.line < 0) return;
        for (let line = element.line; line <= lastOf(element); line++) {
          const isTag = line === element.line || line === lastOf(element);
          if (whole || isTag) touched.add(line - 1);
        }
      };
      apply(document, list, (name, a, b) => {
        touch(a, ["replace", "remove", "text", "move"].includes(name));
        if (name === "move" || name === "copy") touch(b, false);
      });
      const saved = document.toXml().split(end);
      let at = 0;
      for (const line of all.filter((text, i) => !touched.has(i) && text !== "")) {
        at = saved.indexOf(line, at) + 1;
        expect([line, at > 0]).toEqual([line, true]);
        kept++;
      }
    },
    600,
  );
  expect(kept).toBeGreaterThan(4000);
});
