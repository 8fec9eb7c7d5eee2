import { drop, transformString, update, xml, XmlDocument } from "xmlpipe";

const DOCTYPE = '<!DOCTYPE r [<!ATTLIST a k CDATA "d">]>';
const INPUT = `${DOCTYPE}\n<r>\n  <a k="1"/>\n  <a/>\n</r>`;

describe.each([{ preserve: true }, { preserve: false }, { indent: 4 }])("with %j,", (output) => {
  function warningsOf(run) {
    const warnings = [];
    run({ onWarning: ({ code, line, reason }) => warnings.push([code, line, reason]) });
    return warnings;
  }
  const staged = (stage) => warningsOf((options) => transformString(INPUT, [stage], { ...options, output }));
  const saved = (change) =>
    warningsOf((options) => {
      const document = XmlDocument.parse(INPUT, options);
      change(document.root);
      document.toXml(output);
    });
  const removeAll = (root) => root.elements.forEach((a) => delete a.attributes.k);
  const add = (root) => root.append(xml`<a><a/></a>`);

  test("removing an attribute that the DTD will give back gets one warning", () => {
    const warning = [
      "dtd-default",
      3,
      "<a> has no k, so the next reader will get the DTD's default; to prevent that, set it to another value, or remove the DOCTYPE",
    ];
    expect(staged(drop("@k"))).toEqual([warning]);
    expect(staged(update("r", removeAll))).toEqual([warning]);
    expect(saved(removeAll)).toEqual([warning]);
  });

  test("so does removing one that was never written", () => {
    expect(staged(drop("a[2]/@k"))).toEqual([["dtd-default", 4, expect.anything()]]);
    expect(saved((root) => delete root.elements[1].attributes.k)).toEqual([
      ["dtd-default", 4, expect.anything()],
    ]);
  });

  test("a new element, a changed value and a moved element get none", () => {
    const change = (root) => {
      add(root);
      root.elements[0].attributes.k = "2";
      root.prepend(root.elements[1], root.elements[1].clone());
    };
    expect(staged(update("r", change))).toEqual([]);
    expect(saved(change)).toEqual([]);
  });
});
