import {
  AttributeCollection,
  AttributeListImpl,
  Attributes2Impl,
  AttributesImpl,
  NamePool,
  XMLAttributesImpl,
  XMLAttrList,
} from "xmlpipe";

const SAMPLE = [
  { uri: "", localName: "id", qName: "id", type: "ID", value: "r1", specified: true, declared: true },
  { uri: "urn:1", localName: "k", qName: "p:k", type: "CDATA", value: "", specified: false, declared: true },
  { uri: "", localName: "k", qName: "k", type: "CDATA", value: "plain", specified: true, declared: false },
];
const FILLER = Array.from({ length: 60 }, (_, i) => ({ ...SAMPLE[2], localName: `n${i}`, qName: `n${i}` }));

const SAX2 = {
  AttributesImpl: (source) => new AttributesImpl(source),
  Attributes2Impl: (source) => new Attributes2Impl(source),
  XMLAttributesImpl: (source) => new XMLAttributesImpl(source),
  AttributeCollection: (source) => new AttributeCollection(new NamePool(), source),
};
const ALL = {
  ...SAX2,
  XMLAttrList: (source) => new XMLAttrList(source),
  AttributeListImpl: (source) => new AttributeListImpl(source),
};

const withoutFlags = (list) =>
  list.map((item) => ({ ...item, specified: true, declared: item.type !== "CDATA" }));

describe.each(Object.entries(SAX2))("%s keeps SAX2's contract", (name, make) => {
  describe.each([
    ["short", SAMPLE],
    ["long", [...SAMPLE, ...FILLER]],
  ])("when %s", (_, content) => {
    const list = make(content);
    const at = (i) => [
      list.getURI(i),
      list.getLocalName(i),
      list.getQName(i),
      list.getType(i),
      list.getValue(i),
    ];

    test("it reads by index, and by iteration", () => {
      expect([list.getLength(), list.length]).toEqual([content.length, content.length]);
      expect(at(1)).toEqual(["urn:1", "k", "p:k", "CDATA", ""]);
      expect([...list]).toEqual(name === "AttributesImpl" ? withoutFlags(content) : content);
    });

    test.each([-1, content.length, 0.5, NaN])("index %d gives null", (index) => {
      expect(at(index)).toEqual([null, null, null, null, null]);
    });

    test("it reads by either kind of name", () => {
      expect([
        list.getIndex("p:k"),
        list.getIndex("k"),
        list.getIndex("urn:1", "k"),
        list.getIndex("", "k"),
      ]).toEqual([1, 2, 1, 2]);
      expect([
        list.getType("id"),
        list.getType("", "id"),
        list.getValue("k"),
        list.getValue("urn:1", "k"),
      ]).toEqual(["ID", "ID", "plain", ""]);
    });

    test("an absent name gives -1 or null, and a prefix must match", () => {
      expect([list.getIndex("q:k"), list.getIndex("urn:2", "k"), list.getIndex("constructor")]).toEqual([
        -1, -1, -1,
      ]);
      expect([list.getType("x"), list.getType("", "x"), list.getValue("x"), list.getValue("", "x")]).toEqual([
        null,
        null,
        null,
        null,
      ]);
    });
  });
});

describe.each(["Attributes2Impl", "AttributeCollection"])("%s keeps Attributes2's contract", (name) => {
  const list = SAX2[name](SAMPLE);

  test("it has both flags by index and by name", () => {
    expect([list.isSpecified(1), list.isSpecified("k"), list.isSpecified("urn:1", "k")]).toEqual([
      false,
      true,
      false,
    ]);
    expect([list.isDeclared(1), list.isDeclared("k"), list.isDeclared("", "id")]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test.each([[3], [-1], ["x"], ["urn:2", "k"]])("it throws for %p", (...key) => {
    expect(() => list.isSpecified(...key)).toThrow(RangeError);
    expect(() => list.isDeclared(...key)).toThrow(RangeError);
  });
});

test.each(Object.keys(ALL).flatMap((from) => Object.keys(ALL).map((to) => [to, from])))(
  "%s can be made from %s",
  (to, from) => {
    const copy = [...ALL[to](ALL[from](SAMPLE))];
    if (![from, to].includes("AttributeListImpl")) {
      return expect(copy).toEqual([from, to].includes("AttributesImpl") ? withoutFlags(SAMPLE) : SAMPLE);
    }
    const sax1 = ({ qName, type, value }) => [qName, type, value];
    expect(copy.map(sax1)).toEqual(SAMPLE.map(sax1));
  },
);

test("a list can be made from anyone's object with SAX's getters", () => {
  const foreign = {
    getLength: () => 2,
    getName: (i) => "ab"[i],
    getType: (i) => ["CDATA", "ID"][i],
    getValue: () => "v",
  };
  expect(
    [...new Attributes2Impl(foreign)].map(({ qName, specified, declared }) => [qName, specified, declared]),
  ).toEqual([
    ["a", true, false],
    ["b", true, true],
  ]);
});
