// An element bypasses a stage only once its name has been ruled out, so each document here repeats its names.
import * as x from "xmlpipe";

const run = (xml, stage) => x.transformString(xml, [stage]);

test("positions are counted for each parent, even one that no step names", () => {
  expect(run("<r><g><a/><a/></g><g><a/><a/></g><g><a/></g></r>", x.drop("a[1]"))).toBe(
    "<r><g><a/></g><g><a/></g><g/></r>",
  );
  expect(run('<r><g><a k="1"/></g><g><a k="1"/></g></r>', x.drop("a[number(@k)]"))).toBe("<r><g/><g/></r>");
});

test("a child step does not reach through an element that no step names", () => {
  expect(run("<r><g/><a><g><b/></g><b/></a></r>", x.drop("a/b"))).toBe("<r><g/><a><g><b/></g></a></r>");
});

test("a prefix that such an element declares counts within it, and no further", () => {
  const xml = '<r><g/><g xmlns:p="u"><a p:k="1"/></g><g xmlns:q="u"><a q:k="1"/></g></r>';
  expect(run(xml, x.drop("a[@p:k]"))).toBe('<r><g/><g xmlns:p="u"/><g xmlns:q="u"><a q:k="1"/></g></r>');
});

test("its end tag is dropped or kept with its start tag", () => {
  const xml = "<r><g/><g><a><g><a/></g></a></g><g/></r>";
  expect(run(xml, x.drop("a"))).toBe("<r><g/><g/><g/></r>");
  expect(run(xml, x.keep("a"))).toBe("<r><g><a><g><a/></g></a></g></r>");
  expect(run(xml, x.unwrap("a"))).toBe("<r><g/><g><g/></g><g/></r>");
});

test("within a record it counts for the limit", () => {
  const options = { limits: { maxRecordLength: 100 } };
  expect(() =>
    x.parse(
      `<a>${"<g/>".repeat(30)}</a>`,
      x.collectRecords("a", () => {}),
      options,
    ),
  ).toThrow("maxRecordLength");
});

test("within a record, of two declarations of a prefix the first counts, or the second is refused", () => {
  const uriAfter = (properties) => {
    class Redeclaring extends x.ProxyReceiver {
      namespace(code) {
        super.namespace(code, 0);
        super.namespace(this.names.allocateNamespaceCode("p", "other"), properties);
      }
    }
    const root = x.parseDocument('<a><g/><g xmlns:p="u"/></a>', {
      systemId: "a.xml",
      stages: [(next) => new Redeclaring(next)],
    });
    return root.children[1].toObject({ namespaces: true })["@xmlns:p"];
  };
  expect(uriAfter(0)).toBe("u");
  expect(() => uriAfter(x.ReceiverOptions.REJECT_DUPLICATES)).toThrow("a.xml:1:8: xmlns:p is declared twice");
});
