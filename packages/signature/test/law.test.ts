// The law: after any change to a signed document, verifying throws an XmlError or returns the bytes that it did before.
import fc from "fast-check";
import { parseDocument, parseFragment, xml, XmlElement, XmlError } from "xmlpipe";
import { addSignature, verifySignature } from "xmlpipe/signature";
import { forAll } from "../../../test/support/documents";
import { DSIG, RESPONSE, rsa, textOf } from "../../../test/support/signing";

const objects = [{ content: xml`<properties Id="p1"><time>noon</time></properties>`, sign: { id: "p1" } }];
const SIGNED = ["exc-c14n", "c14n", "c14n11"].flatMap((canonicalization) =>
  [{}, { target: "Assertion", after: "Issuer" }, { target: "/*", objects }].map((options) =>
    addSignature(RESPONSE, { key: rsa.privateKey, canonicalization, ...options }),
  ),
);

const signedTexts = (input) => verifySignature(input, { key: rsa.publicKey }).map(textOf);
const BEFORE = new Map(SIGNED.map((input) => [input, signedTexts(input)]));

/** Holds the law for each change, and returns the outcomes: the error codes, and "same" for a changed input that verifies. */
function outcomesOf(change, apply) {
  const outcomes = new Set();
  const check = (input, changes) => {
    const changed = apply(input, changes);
    let texts;
    try {
      texts = signedTexts(changed);
    } catch (error) {
      expect(error).toBeInstanceOf(XmlError);
      return void outcomes.add(error.code);
    }
    expect(texts).toEqual(BEFORE.get(input));
    if (changed.toString() !== apply(input, []).toString()) outcomes.add("same");
  };
  forAll([fc.constantFrom(...SIGNED), fc.array(change, { minLength: 1, maxLength: 3 })], check, 1500);
  return [...outcomes];
}

const place = fc.noBias(fc.nat(1e6));
const MARKUP = [
  "<!---->",
  "<?p?>",
  " ",
  "\r\n",
  "x",
  "<![CDATA[]]>",
  "&#32;",
  "<a:Assertion ID='a1'/>",
  "<x/>",
];
const ATTRIBUTES = [
  ["ID", "a1"],
  ["Id", "r1"],
  ["id", "p1"],
  ["xml:id", "a1"],
  ["ID", "other"],
  ["xml:lang", "fi"],
  ["xml:base", "../b"],
  ["xml:space", "preserve"],
  ["xmlns", DSIG],
  ["xmlns", ""],
  ["xmlns:a", "urn:other"],
  ["xmlns:ds", "urn:other"],
  ["xmlns:new", "urn:new"],
  ["URI", ""],
];

test("the law holds for changed bytes", () => {
  const pieces = [...MARKUP, ...ATTRIBUTES.map(([name, value]) => ` ${name}="${value}"`), "", "<!DOCTYPE a>"];
  const added = fc.oneof(
    fc.constantFrom(...pieces).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 2 }),
  );
  const outcomes = outcomesOf(fc.tuple(place, fc.constantFrom(0, 0, 1, 9), added), (input, changes) =>
    changes.reduce((bytes, [number, removed, piece]) => {
      const at = number % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + removed)]);
    }, Buffer.from(input)),
  );
  expect(outcomes).toEqual(
    expect.arrayContaining(["same", "changed-reference", "wrong-key", "algorithm-refused"]),
  );
});

test("the law holds for moved, copied, wrapped and added nodes", () => {
  const insert = (parent, number, node) =>
    parent.children.splice(number % (parent.children.length + 1), 0, node);
  const detach = (element) => element.parent?.children.splice(element.parent.children.indexOf(element), 1);
  const edits = {
    copy: (element, other, number) => insert(other, number, element.clone()),
    move: (element, other, number) => (insert(other, number, element.clone()), detach(element)),
    remove: detach,
    wrap: (element) => element.parent && element.wrap(new XmlElement("wrapper")),
    // The classic attack: the signed element is hidden elsewhere, and a forged one takes its place.
    forge(element, other, number) {
      const copy = element.clone();
      element.attributes = { ID: number % 2 ? "a1" : "forged" };
      element.children = element.children.filter((child) => child.localName === "Signature").concat("forged");
      insert(other, number, copy);
    },
    addMarkup: (element, _, number) => insert(element, number >> 4, ...parseFragment(MARKUP[number % 5])),
    splitText(element) {
      const split = (text) => [text.slice(0, 3), { kind: "comment", text: "AAAA" }, text.slice(3)];
      element.children = element.children.flatMap((child) =>
        typeof child === "string" ? split(child) : child,
      );
    },
    setAttribute(element, _, number) {
      const [name, value] = ATTRIBUTES[number % ATTRIBUTES.length];
      element.attributes[name] = value;
    },
  };
  const change = fc.tuple(fc.constantFrom(...Object.keys(edits)), place, place, place);
  const outcomes = outcomesOf(change, (input, changes) => {
    const root = parseDocument(input);
    for (const [edit, first, second, number] of changes) {
      const elements = root.findAll("descendant-or-self::*");
      edits[edit](elements[first % elements.length], elements[second % elements.length], number);
    }
    return root.toXml();
  });
  const expected = [
    "same",
    "changed-reference",
    "wrong-key",
    "duplicate-id",
    "bad-signature",
    "several-signatures",
  ];
  expect(outcomes).toEqual(expect.arrayContaining([...expected, "no-signature", "unresolved-reference"]));
});

test("of two signatures by one key, a path can be led to the other, but gives only what that one signs", () => {
  const sign = (input, target) => addSignature(input, { key: rsa.privateKey, target, after: "Issuer" });
  const inner = sign(RESPONSE, "Assertion");
  const both = sign(inner, "/Response");
  const [outerSignature] = /<ds:Signature.*?<\/ds:Signature>/s.exec(both);
  const forged = `<Response><Assertion>${outerSignature}</Assertion><w>${inner.replace(/<\?xml.*/, "")}</w></Response>`;
  const verify = (input, signature) => verifySignature(input, { key: rsa.publicKey, signature }).map(textOf);
  expect(verify(forged, "/Response/Assertion/Signature")).toEqual(verify(both, "/Response/Signature"));
});
