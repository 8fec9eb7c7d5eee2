import { edit, parseDocument, records, transformString, update, XmlElement } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";
import { withinSteps } from "../../../test/support/counted-build";

const made = () => XmlElement.fromObject("n", { m: "1" });
const comment = { kind: "comment", text: "c" };

function changed(xml, change) {
  const root = parseDocument(xml);
  change(root);
  return root.toXml();
}

const LIST = "<r>\n\t<a/> <!--on a-->\n\n\t<b/>\n</r>";
const N = "<n>\n\t\t<m>1</m>\n\t</n>";

test.each([
  ["append", (r) => r.append(made()), `<r>\n\t<a/> <!--on a-->\n\n\t<b/>\n\t${N}\n</r>`],
  [
    "prepend",
    (r) => r.prepend(comment, made()),
    `<r>\n\t<!--c-->\n\t${N}\n\t<a/> <!--on a-->\n\n\t<b/>\n</r>`,
  ],
  ["before", (r) => r.find("b").before(made()), `<r>\n\t<a/> <!--on a-->\n\n\t${N}\n\t<b/>\n</r>`],
  ["after", (r) => r.find("a").after(made()), `<r>\n\t<a/> <!--on a-->\n\t${N}\n\n\t<b/>\n</r>`],
  [
    "replaceWith",
    (r) => r.find("b").replaceWith([made(), comment]),
    `<r>\n\t<a/> <!--on a-->\n\n\t${N}\n\t<!--c-->\n</r>`,
  ],
  ["replaceWith nothing", (r) => r.find("b").replaceWith(), "<r>\n\t<a/> <!--on a-->\n\n</r>"],
  ["remove", (r) => r.find("a").remove(), "<r>\n\t<!--on a-->\n\n\t<b/>\n</r>"],
  ["a move", (r) => r.prepend(r.find("b")), "<r>\n\t<b/>\n\t<a/> <!--on a-->\n\n</r>"],
  ["a move to its own place", (r) => r.find("b").after(r.find("b")), LIST],
  [
    "a move inwards",
    (r) => r.find("a").append(r.find("b")),
    "<r>\n\t<a>\n\t\t<b/>\n\t</a> <!--on a-->\n\n</r>",
  ],
  ["text", (r) => r.find("b").append("<x>", 1), LIST.replace("<b/>", "<b>&lt;x&gt;1</b>")],
])("%s keeps to the lines of the file", (_, change, output) => {
  expect(changed(LIST, change)).toBe(output);
});

test.each([
  ["<r><a/></r>", "<r><a/><n><m>1</m></n></r>"],
  ["<r/>", "<r><n><m>1</m></n></r>"],
  ["<r>\n  text\n  <a/>\n</r>", "<r>\n  text\n  <a/>\n<n><m>1</m></n></r>"],
  ['<r xml:space="preserve">\n  <a/>\n</r>', '<r xml:space="preserve">\n  <a/>\n<n><m>1</m></n></r>'],
  ["<r>\n</r>", "<r>\n  <n>\n    <m>1</m>\n  </n>\n</r>"],
  ["<?xml version='1.0'?>\n<r/>", "<r>\n  <n>\n    <m>1</m>\n  </n>\n</r>"],
  ["<r>\n<a/>\n</r>", "<r>\n<a/>\n<n>\n<m>1</m>\n</n>\n</r>"],
  ["<r>\n   <a/>\n<!--out-->\n</r>", "<r>\n   <a/>\n<!--out-->\n   <n>\n      <m>1</m>\n   </n>\n</r>"],
])("appending to %j adds white space only where it is layout", (xml, output) => {
  expect(changed(xml, (root) => root.append(made()))).toBe(output);
});

test("a moved element is indented anew, and what it had on one line stays so", () => {
  const xml = "<r>\n  <a>\n    <b><c/></b>\n\n    <p>x\n y</p>\n  </a>\n  <z/>\n</r>";
  expect(changed(xml, (root) => root.find("z").append(root.find("a")))).toBe(
    "<r>\n  <z>\n    <a>\n      <b><c/></b>\n\n      <p>x\n y</p>\n    </a>\n  </z>\n</r>",
  );
});

test("text that a removal brings together is one run to a path", () => {
  const root = parseDocument("<p>a <b>x</b>c</p>");
  root.find("b").remove();
  expect(root.findAll("text()")).toEqual(["a c"]);
});

test.each([update, edit])("a record that is empty knows its indentation", (stage) => {
  const xml = "<r>\r\n\t<g>\r\n\t\t<e/>\r\n\t</g>\r\n</r>";
  expect(transformString(xml, [stage("e", (e) => e.append(made()))], { output: { preserve: true } })).toBe(
    xml.replace("<e/>", "<e>\r\n\t\t\t<n>\r\n\t\t\t\t<m>1</m>\r\n\t\t\t</n>\r\n\t\t</e>"),
  );
});

test("parent follows each edit, and is never wrong after one by hand", async () => {
  const [record] = await collect(records("<r><o><a><x/></a><b/></o></r>", "o"));
  const [a, x, b] = record.findAll(".//*");
  expect([record.parent, a.parent, x.parent, record.elements]).toEqual([null, record, a, [a, b]]);
  b.append(x);
  expect([x.parent === b, a.children, x.ancestors.map(({ name }) => name)]).toEqual([
    true,
    [],
    ["r", "o", "b"],
  ]);
  a.children.push(b.children.pop());
  expect(x.parent).toBeNull();
  record.find("a/x");
  expect(x.parent).toBe(a);
  x.remove();
  x.remove();
  expect([x.parent, x.clone().parent, a.clone().parent]).toEqual([null, null, null]);
  expect(new XmlElement("p", {}, [x]).name).toBe(x.parent.name);
});

test("putting an element inside itself is an error that changes nothing", () => {
  const root = parseDocument("<r><a><b/></a></r>");
  const [a, b] = root.findAll(".//*");
  for (const act of [
    () => a.append(a),
    () => b.prepend(made(), root),
    () => b.before(a),
    () => b.replaceWith(a),
  ]) {
    expect(errorOf(act)).toMatchObject({
      code: "bad-argument",
      reason: expect.stringContaining("inside itself"),
    });
  }
  expect(errorOf(() => a.append(b, null)).code).toBe("bad-argument");
  expect(root.toXml()).toBe("<r><a><b/></a></r>");
});

test.each(["remove", "before", "after", "replaceWith"])("%s on a record says what to use", (method) => {
  const run = () => transformString("<r><a/></r>", [update("a", (a) => a[method](made()))]);
  expect(errorOf(run).reason).toMatch(/needs a parent.*drop or edit/);
});

test("a new element takes the namespace of its place, and a parsed one keeps its own", () => {
  const root = parseDocument('<r xmlns="urn:r" xmlns:p="urn:p"/>');
  const added = [made(), new XmlElement("p:x"), parseDocument("<old/>")];
  root.append(added);
  expect([...added, added[0].find("m")].map(({ uri }) => uri)).toEqual(["urn:r", "urn:p", "", "urn:r"]);
  expect(root.innerXml).toBe('<n><m>1</m></n><p:x/><old xmlns=""/>');
  expect([added[1].innerXml, parseDocument(added[1].toXml()).uri]).toEqual(["", "urn:p"]);
});

test("editing each of many siblings takes linear work", () => {
  const count = 3000;
  const root = withinSteps(1500 * count, (x) => {
    const list = x.parseDocument(`<r>${"\n <a/>".repeat(count)}\n</r>`);
    for (const a of list.elements) {
      a.after(new x.XmlElement("b"));
      a.remove();
    }
    return list;
  });
  expect(root.toXml()).toBe(`<r>${"\n <b/>".repeat(count)}\n</r>`);
});

describe("text at the far end of a long list makes it mixed content", () => {
  const lines = "\n  <a/>".repeat(200);

  test("when it was read", () => {
    expect(changed(`<r>words${lines}\n</r>`, (r) => r.append(new XmlElement("n")))).toBe(
      `<r>words${lines}\n<n/></r>`,
    );
    expect(changed(`<r>words${lines}\n  <b/>\n</r>`, (r) => r.find("b").remove())).toBe(
      `<r>words${lines}\n  \n</r>`,
    );
  });

  test("when an edit has added it", () => {
    const result = changed(`<r>${lines}\n</r>`, (r) => {
      r.append(new XmlElement("m"));
      r.prepend("words");
      r.append(new XmlElement("n"));
    });
    expect(result).toBe(`<r>words${lines}\n  <m/>\n<n/></r>`);
  });
});

describe("wrap", () => {
  test.each([
    [
      "<r>\n\t<b>\n\t\t<c/>\n\t</b>\n</r>",
      "<r>\n\t<n>\n\t\t<m>1</m>\n\t\t<b>\n\t\t\t<c/>\n\t\t</b>\n\t</n>\n</r>",
    ],
    ["<r>\n\ta <b>\n<c/></b>\n</r>", "<r>\n\ta <n><m>1</m><b>\n<c/></b></n>\n</r>"],
  ])("makes the element the wrapper's last child in %j", (input, expected) => {
    expect(changed(input, (r) => r.find("b").wrap(made()))).toBe(expected);
  });

  test("takes a wrapper out of the element itself", () => {
    expect(changed("<r><a><b/></a></r>", (r) => r.find("a").wrap(r.find("a/b")))).toBe("<r><b><a/></b></r>");
  });

  test("changes nothing if it fails", () => {
    const root = parseDocument("<r><a><b/></a></r>");
    const b = root.find("a/b");
    for (const wrapper of [b, b.parent, "w", undefined])
      expect(errorOf(() => b.wrap(wrapper)).code).toBe("bad-argument");
    expect(errorOf(() => root.wrap(made())).message).toContain("wrap needs a parent");
    expect(root.toXml()).toBe("<r><a><b/></a></r>");
  });
});

test.each([
  ["parent, in any order,", (list, mixed) => mixed.every((a) => a.parent === list)],
  [
    "one append of all children in a new order",
    (list, mixed) => (list.append(mixed), list.elements[1] === mixed[1]),
  ],
  [
    "a template that takes all children",
    (list, mixed, x) => x.xml`<w>${mixed}</w>`.elements.length === mixed.length,
  ],
  [
    "a loop that adds elements which have no namesake",
    (list, _, x) => list.elements.every((a) => (a.after(x.xml`<n><m/></n>`), true)),
  ],
])("%s takes linear time", (_, job) => {
  const count = 24_000;
  const isDone = withinSteps(1500 * count, (x) => {
    const list = x.parseDocument(`<r>${"\n <a/>".repeat(count)}\n</r>`);
    const mixed = list.elements.map((_, i, all) => all[(i * 7919) % count]);
    return job(list, mixed, x);
  });
  expect(isDone).toBe(true);
});
