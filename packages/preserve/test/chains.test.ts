import fc from "fast-check";
import * as x from "xmlpipe";
import { checked, cut, PARSERS, utf8 } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

class Shouting extends x.ProxyReceiver {
  characters(text, locationId) {
    super.characters(text.replaceAll("x", "X\n]]>"), locationId, 0);
  }
}
/** Passes each element b on as it comes, and then once more without its content. */
class Repeating extends x.ProxyReceiver {
  tags = [];
  startElement(...event) {
    this.tags.push([["startElement", event]]);
    super.startElement(...event);
  }
  namespace(...event) {
    this.tags.at(-1).push(["namespace", event]);
    super.namespace(...event);
  }
  attribute(...event) {
    this.tags.at(-1).push(["attribute", event]);
    super.attribute(...event);
  }
  endElement() {
    const events = this.tags.pop();
    super.endElement();
    if (this.tags.length === 0 || this.names.getLocalName(events[0][1][0]) !== "b") return;
    for (const [name, event] of events) this.next[name](...event);
    super.startContent();
    super.endElement();
  }
}
class WithoutDoctype extends x.ProxyReceiver {
  documentType() {}
}

const path = fc.constantFrom("/*//b", "/*//a", "c", "/*/*[1]", "/*//*[@k]", "/*//*[contains(., 'x')]");
const change = fc.constantFrom(
  () => {},
  (e) => (e.text = "new\r\n]]"),
  (e) => (e.attributes.k = "'\"\t"),
  (e) => delete e.attributes.t,
  (e) => (e.name = "b"),
  (e) => e.children.reverse(),
  (e) => e.children.splice(1, 1),
  (e) => e.children.push(">", new x.XmlElement("n"), ...e.clone().children),
);
const stage = fc.oneof(
  fc.tuple(fc.constantFrom(x.drop, x.keep, x.unwrap), path).map(([make, text]) => make(text)),
  fc.tuple(fc.oneof(path, fc.constant("/*")), change).map(([text, each]) => x.update(text, each)),
  fc.tuple(path, fc.constantFrom("", "x", "]]>")).map(([text, value]) => x.setValue(text, value)),
  fc.constantFrom(
    x.drop("@k | b/text()"),
    x.stripComments(),
    x.stripInstructions(),
    x.stripWhitespace(),
    x.joinText(),
    x.reduceNamespaces(),
    x.moveNamespace("urn:1", "urn:9"),
    x.renameElements({ b: "c", c: "b", a: "{urn:2}a" }),
    x.renameAttributes({ t: "u" }),
    (next) => new Shouting(next),
    (next) => new Repeating(next),
    (next) => new WithoutDoctype(next),
  ),
);

const canonical = (xml) => x.transformString(xml, [], { output: { method: "c14n", comments: true } });
/** Lines that hold only white space are all that a removed element may take with it. */
const withoutBlankLines = (xml) => xml.replace(/\n\s*/g, "\n").replace(/[ \t]+\n/g, "\n");

describe.each(PARSERS)("on %s, under any chain of stages,", (_, parser) => {
  const run = (xml, stages, size, output) =>
    x.transformString(utf8(xml), checked(stages), {
      output,
      onWarning() {},
      parser(receiver, options) {
        const inner = parser(receiver, options);
        return {
          write: (chunk) => cut(chunk, size).forEach((piece) => inner.write(piece)),
          end: () => inner.end(),
        };
      },
    });
  const sizes = fc.constantFrom(1, 6, Infinity);

  test("the result means what the ordinary copy means", () => {
    forAll(
      [anyDocument, fc.array(stage, { minLength: 1, maxLength: 3 }), sizes],
      (xml, stages, size) => {
        let ordinary;
        try {
          ordinary = canonical(run(xml, stages, size, {}));
        } catch (error) {
          return expect(() => canonical(run(xml, stages, size, { preserve: true }))).toThrow(error.reason);
        }
        expect(withoutBlankLines(canonical(run(xml, stages, size, { preserve: true })))).toBe(
          withoutBlankLines(ordinary),
        );
      },
      700,
    );
  });

  // In chunks of one byte every event gets a token, and in one chunk most take the shortcut.
  test("the result is the same wherever the chunks are cut", () => {
    const outcome = (...args) => {
      try {
        return run(...args, { preserve: true });
      } catch (error) {
        return error.reason;
      }
    };
    const anyButShouting = stage.filter((each) => !(each(new x.BaseReceiver()) instanceof Shouting));
    forAll(
      [anyDocument, fc.array(anyButShouting, { maxLength: 2 })],
      (document, stages) => {
        // New text gets the file's first line end, which a stream must have met by then.
        const xml = document.replace("<a xmlns:p", "<a\nxmlns:p");
        expect(outcome(xml, stages, Infinity)).toBe(outcome(xml, stages, 1));
      },
      400,
    );
  });

  test.each([
    ["<a><![CDATA[]]>xy</a>", x.update("a", (e) => (e.children = ["xz"])), "<a>xz</a>"],
    ["<a><![CDATA[]]]><c/></a>", x.setValue("a", "]]>"), "<a><![CDATA[]]]]><![CDATA[>]]></a>"],
  ])("new text that starts like the old is written as one: %s", (xml, each, expected) => {
    for (const size of [1, 2, 3, Infinity]) expect(run(xml, [each], size, { preserve: true })).toBe(expected);
  });

  test.each(["<b/>", "<!--c-->", "<?p?>"])(
    "text that is moved behind an entity of %s keeps its spelling",
    (markup) => {
      const dtd = `<!DOCTYPE a [<!ENTITY w "x"><!ENTITY m "${markup}">]>`;
      const reverse = x.update("a", (e) => e.children.reverse());
      for (const size of [1, Infinity]) {
        expect(run(`${dtd}<a>&#121;>&w;&m;.</a>`, [reverse], size, { preserve: true })).toBe(
          `${dtd}<a>.&m;&#121;>&w;</a>`,
        );
      }
    },
  );

  test("what no stage touches keeps its bytes", () => {
    // The stages act on the elements z alone, which stand at a random place.
    const onZ = fc.oneof(
      change.map((each) => x.update("z", each)),
      fc.constantFrom(
        x.drop("z"),
        x.unwrap("z"),
        x.renameElements({ z: "y" }),
        x.edit("z", () => ["]]"]),
        x.update("*", () => {}),
        x.drop("*[none]"),
      ),
    );
    forAll(
      [anyDocument, fc.nat(), fc.array(onZ, { minLength: 1, maxLength: 3 }), sizes],
      (xml, place, stages, size) => {
        const ends = [...xml.matchAll(/<\/[^>]+>/g)]
          .map(({ index }) => index)
          .filter((index) => index > xml.indexOf("<a xmlns:p"));
        const at = ends[place % ends.length];
        const [before, after] = [xml.slice(0, at), xml.slice(at)];
        const output = run(`${before}<z t = '1'>&#120;<!---->y</z >${after}`, stages, size, {
          preserve: true,
        });
        expect([output.slice(0, before.length), output.slice(-after.length)]).toEqual([before, after]);
      },
      400,
    );
  });
});
