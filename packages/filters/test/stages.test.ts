import {
  BaseReceiver,
  editStartTags,
  joinText,
  moveNamespace,
  parseStream,
  ProxyReceiver,
  ReceiverOptions,
  Recorder,
  reduceNamespaces,
  removeNamespaces,
  renameAttributes,
  renameElements,
  repairNamespaces,
  stripComments,
  stripDoctype,
  stripInstructions,
  tee,
  transformString,
  update,
} from "xmlpipe";
import { errorOf, feed, Log, logOf, through } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

class DeclarationDropper extends ProxyReceiver {
  namespace() {}
}

test.each([
  ["stripComments", stripComments(), "<a>x<!--c-->y<?p?></a>", "<a>xy<?p?></a>"],
  ["stripInstructions", stripInstructions(), "<?p?><a><!--c--><?q d?></a>", "<a><!--c--></a>"],
  [
    "renameElements keeps the namespace",
    renameElements({ b: "c" }),
    '<p:b xmlns:p="u"><b/></p:b>',
    '<p:c xmlns:p="u"><c/></p:c>',
  ],
  [
    "renameElements by URI",
    renameElements({ "{u}a": "{v}x", "p:b": "p:y" }),
    '<a xmlns="u" xmlns:p="w"><c/><p:b/></a>',
    '<x xmlns="v" xmlns:p="w"><c xmlns="u"/><p:y/></x>',
  ],
  [
    "renameElements by function",
    renameElements(({ localName }) => (localName === "b" ? "B" : undefined)),
    "<a><b/><constructor/></a>",
    "<a><B/><constructor/></a>",
  ],
  [
    "renameAttributes swaps",
    renameAttributes({ k: "j", j: "k" }),
    '<a xmlns:p="u" k="1" j="2" p:k="3"/>',
    '<a xmlns:p="u" j="1" k="2" p:k="3"/>',
  ],
  [
    "renameAttributes into a namespace",
    renameAttributes({ k: "{u}k", j: "xml:lang" }),
    '<a k="1" j="fi"/>',
    '<a xmlns:ns1="u" ns1:k="1" xml:lang="fi"/>',
  ],
  [
    "moveNamespace",
    moveNamespace("u", "v"),
    '<a xmlns="u" xmlns:p="u" p:k="1" j="2"/>',
    '<a xmlns="v" xmlns:p="v" p:k="1" j="2"/>',
  ],
  [
    "moveNamespace from none",
    moveNamespace("", "v"),
    '<a k="1"><b xmlns=""/></a>',
    '<a xmlns="v" k="1"><b/></a>',
  ],
  [
    "removeNamespaces",
    removeNamespaces(),
    '<p:a xmlns:p="u" p:k="1" xml:lang="fi"><b xmlns="v"/></p:a>',
    '<a k="1" xml:lang="fi"><b/></a>',
  ],
  [
    "removeNamespaces of one",
    removeNamespaces("u"),
    '<a xmlns="v" xmlns:p="u"><p:b/></a>',
    '<a xmlns="v"><b xmlns=""/></a>',
  ],
  [
    "reduceNamespaces",
    reduceNamespaces(),
    '<a xmlns="" xmlns:p="u"><b xmlns:p="u"/><b xmlns:p="v"/></a>',
    '<a xmlns:p="u"><b/><b xmlns:p="v"/></a>',
  ],
  [
    "repairNamespaces",
    (next) => new DeclarationDropper(repairNamespaces()(next)),
    '<a xmlns:p="u"><p:b p:k="1"/></a>',
    '<a><p:b xmlns:p="u" p:k="1"/></a>',
  ],
])("%s", (_, stage, input, output) => {
  expect(through(input, stage)).toBe(output);
});

test.each([
  [renameAttributes({ k: "j" }), "duplicate-attribute"],
  [removeNamespaces(), "duplicate-attribute"],
  [renameElements({ b: "q:b" }), "unbound-prefix"],
  [renameElements(() => "no name"), "bad-name"],
])("a change that would lose or break something fails at its tag", (stage, code) => {
  expect(errorOf(() => through('\n<b xmlns:p="u" k="1" j="2" p:k="3"/>', stage))).toMatchObject({
    code,
    line: 2,
  });
});

test("a bad name in a renaming is refused at once", () => {
  expect(errorOf(() => renameElements({ a: "<b>" })).code).toBe("bad-option");
});

test("a start tag is edited as a whole", () => {
  const stage = editStartTags((tag) => {
    tag.rename(tag.attributes.getValue("as"));
    tag.removeAttribute("as");
    tag.setAttribute("k", "<new>");
    tag.setAttribute("{v}p:j", "2");
  });
  expect(through('<p:a xmlns:p="u" as="b" k="old"/>', stage)).toBe(
    '<p:b xmlns:p="u" xmlns:ns1="v" k="&lt;new&gt;" ns1:j="2"/>',
  );
});

test("joinText makes one event of each run, with the bits that all its pieces had", () => {
  const log = new Log();
  log.characters = jest.fn();
  feed("<a>x&amp;<![CDATA[y]]><b/><![CDATA[long]]><!---->z</a>", joinText()(log), { size: 1 });
  expect(log.characters.mock.calls.map(([text, , bits]) => [text, bits])).toEqual([
    ["x&y", 0],
    ["long", ReceiverOptions.USE_CDATA],
    ["z", 0],
  ]);
});

test("tee and a replayed recording give the events again", () => {
  forAll(
    [anyDocument],
    (xml) => {
      const recorder = new Recorder();
      const expected = logOf(xml, { positions: true });
      expect(logOf(xml, { positions: true, stages: [tee(recorder)] })).toEqual(expected);
      for (const log of [new Log(true), new Log(true)]) {
        recorder.replay(log);
        expect(log.events).toEqual(expected);
      }
    },
    50,
  );
});

test("a recording of a failed run is not closed", () => {
  const [recorder, log] = [new Recorder(), new Log()];
  errorOf(() => transformString("<a>", [tee(recorder)]));
  recorder.replay(log);
  expect(log.events).toEqual(["<a"]);
});

test("a replay cannot wait, though the run that was recorded could", async () => {
  const recorder = new Recorder();
  await parseStream("<r><a/></r>", recorder);
  expect(() => recorder.replay(update("a", async () => {})(new BaseReceiver()))).toThrow("cannot wait");
});

describe("stripDoctype", () => {
  const doctype =
    '<!DOCTYPE a [<!ENTITY e "<b/>T"><!ATTLIST a d CDATA "1"><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n>]>';

  test("writes out what the DTD supplied", () => {
    expect(through(`${doctype}<a>&e;</a>`, stripDoctype())).toBe('<a d="1"><b/>T</a>');
    expect(logOf(`${doctype}<a/>`, { stages: [stripDoctype()] }).join()).not.toMatch(/doctype|unparsed/);
  });

  test("keeps all other bytes under preserve, in each document", () => {
    const options = { multipleDocuments: true, output: { preserve: true } };
    const document = (prolog) => `<?xml version='1.0'?>\r\n${prolog}<!--c-->\r\n<a  k='&#38;' />\r\n`;
    const input = document('<!DOCTYPE a SYSTEM "a.dtd">\r\n') + document("");
    expect(transformString(input, [stripDoctype()], options)).toBe(document("").repeat(2));
  });

  test("under preserve, rewrites only the values that needed the DTD or a repair", () => {
    const input = `<!DOCTYPE a [<!ENTITY e "T"><!ATTLIST a t NMTOKENS #IMPLIED>]><a e='&e;' t=' x ' k='&#160;\n' r='&#xZ;&#9999999;'/>`;
    const options = { recover: true, onWarning() {}, output: { preserve: true } };
    expect(transformString(input, [stripDoctype()], options)).toBe(
      "<a e='T' t='x' k='&#160;\n' r='&amp;#xZ;&#xFFFD;'/>",
    );
  });

  test.each(["<a>&e;</a>", '<a k="&e;"/>'])("refuses the skipped entity in %s", (root) => {
    const options = { skipEntities: true, onWarning() {} };
    const error = errorOf(() =>
      transformString(`<!DOCTYPE a SYSTEM "a.dtd">${root}`, [stripDoctype()], options),
    );
    expect(error.code).toBe("unread-entity");
  });
});

test.each([
  [removeNamespaces(), 'p:k="1" q:k="2"', "p:k and q:k"],
  [removeNamespaces("q"), 'k="1" p:k="2" q:k="3"', "k and q:k"],
  [moveNamespace("p", "q"), 'k="1" p:k="2" q:k="3"', "p:k and q:k"],
])(
  "two attributes that would get one name are both named in the error, case %#",
  (stage, attributes, both) => {
    expect(errorOf(() => through(`<a xmlns:p="p" xmlns:q="q" ${attributes}/>`, stage))).toMatchObject({
      code: "duplicate-attribute",
      message: `1:1: the attributes ${both} of <a> would get the same name; drop or rename one of them first`,
    });
  },
);
