import { chain, drop, joinText, parse, update } from "xmlpipe";
import { errorOf, feed, Log, logOf, PARSERS, textOf } from "../../../test/support";

describe.each(PARSERS)("on %s", (_, parser) => {
  const content = (xml, options = {}) => logOf(xml, { parser, ...options }).slice(1, -1);

  test("supplied entities are plain text, and the DTD's own come first", () => {
    const entities = { e: "<&>", d: "supplied" };
    expect(content('<!DOCTYPE a [<!ENTITY d "declared">]><a k="&e;">&e;&d;</a>', { entities })).toEqual([
      "<a",
      "@k=<&>",
      "text <&>declared",
      "end",
    ]);
    expect(errorOf(() => content("<a>&constructor;</a>", { entities })).code).toBe("undeclared-entity");
  });

  test.each(["-//W3C//DTD XHTML 1.0 Strict//EN", "-//W3C//DTD MathML 2.0//EN"])(
    "HTML's characters work under %s",
    (id) => {
      expect(textOf(`<!DOCTYPE a PUBLIC "${id}" "a.dtd"><a>&nbsp;&NotEqualTilde;&LT;</a>`, { parser })).toBe(
        "\xa0\u2242\u0338<",
      );
      expect(errorOf(() => content(`<!DOCTYPE a PUBLIC "${id}" "a.dtd"><a>&notit;</a>`)).code).toBe(
        "unread-entity",
      );
    },
  );

  test("skipEntities reports what XML lets a parser skip, and nothing else", () => {
    const options = { skipEntities: true };
    expect(content('<!DOCTYPE a SYSTEM "a.dtd"><a>x&e;y</a>', options)).toEqual([
      "<a",
      "text x",
      "skipped e",
      "text y",
      "end",
    ]);
    expect(errorOf(() => content("<a>&e;</a>", options)).code).toBe("undeclared-entity");
  });

  test("each external entity is asked for once, resolved against the entity that declares it", () => {
    const files = {
      "docs/dtd/a.dtd": '<!ENTITY e PUBLIC "E" "../parts/e.xml">',
      "docs/parts/e.xml": Buffer.from('<?xml encoding="latin1"?>\xe9', "latin1"),
    };
    const resolveEntity = jest.fn(({ systemId }) => files[systemId]);
    expect(
      textOf('<!DOCTYPE a SYSTEM "dtd/a.dtd"><a>&e;&e;</a>', {
        parser,
        resolveEntity,
        systemId: "docs/a.xml",
      }),
    ).toBe("éé");
    expect(resolveEntity.mock.calls).toEqual([
      [{ publicId: null, systemId: "docs/dtd/a.dtd" }],
      [{ publicId: "E", systemId: "docs/parts/e.xml" }],
    ]);
  });

  test("a fault in an external entity has that entity's position", () => {
    const options = { systemId: "file:///docs/a.xml", resolveEntity: () => "\n <b></c>" };
    const error = errorOf(() => content('<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>', options));
    expect(error).toMatchObject({
      code: "mismatched-tag",
      systemId: "file:///docs/e.xml",
      line: 2,
      column: 5,
    });
  });

  test("declarations after an unread parameter entity are ignored, unless the document is standalone", () => {
    const xml = '<!DOCTYPE a [<!ENTITY % p SYSTEM "p.ent">%p;<!ATTLIST a k CDATA "1">]><a/>';
    expect(content(xml)).toEqual(["<a", "end"]);
    expect(content(`<?xml version="1.0" standalone="yes"?>${xml}`)).toEqual([
      "<a",
      expect.stringMatching(/^@k=1/),
      "end",
    ]);
  });

  test("entities nest far deeper than the call stack, if the limit is raised", () => {
    const subset = Array.from({ length: 20_000 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};">`).join("");
    const xml = `<!DOCTYPE a [<!ENTITY e0 "x">${subset}]><a k="&e20000;">&e20000;</a>`;
    expect(content(xml, { limits: { maxEntityDepth: Infinity } })).toEqual(["<a", "@k=x", "text x", "end"]);
  });
});

test.each(PARSERS)("on %s, a DOCTYPE can be refused before anything in it is asked for", (_, parser) => {
  const options = { parser, allowDoctype: false, resolveEntity: jest.fn() };
  expect(errorOf(() => logOf('\n<!DOCTYPE a SYSTEM "a.dtd"><a/>', options))).toMatchObject({
    code: "doctype-refused",
    line: 2,
  });
  expect(options.resolveEntity).not.toHaveBeenCalled();
  expect(logOf("<a><!-- <!DOCTYPE a> --></a>", options)).toContain("close");
});

describe.each(PARSERS)("on %s, the bounds of entities", (_, parser) => {
  const XML =
    '<!DOCTYPE r [<!ENTITY n ""><!ENTITY t "T"><!ENTITY e "<a>&t;</a>x">]><r k="&t;">&e;&amp;<b>&n;</b></r>';
  class Bounds extends Log {
    startEntity = (name) => this.add(`(${name}`);
    endEntity = () => this.add(")");
  }
  const through = (...stages) => {
    const log = new Bounds();
    feed(XML, chain(stages, log), { parser });
    return log.events.slice(3, -2).join(" ");
  };

  test("stand around their content, and stay there behind a tree", () => {
    const expected = "(e <a (t text T ) end text x ) text & <b (n ) end";
    expect([
      through(),
      through(
        update("*", () => {}),
        drop("*[none]"),
      ),
    ]).toEqual([expected, expected]);
  });

  test("go in pairs where a stage changes the text around them", () => {
    expect(through(update("r", (r) => r.children.shift()))).toBe("text x& <b (n ) end");
    expect(through(joinText())).toBe("<a text T end text x& <b (n ) end");
  });

  test("are not needed by a receiver", () => {
    const log = Object.assign(new Log(), { startEntity: undefined, endEntity: undefined });
    parse(XML, log, { parser });
    expect(log.events).toContain("text x&");
  });
});
