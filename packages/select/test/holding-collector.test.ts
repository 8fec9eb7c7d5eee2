import { collectMatches, parseDocument } from "xmlpipe";
import { errorOf, feed } from "../../../test/support";

const XML = `<r v="1"><head>H</head><o id="3">t<buyer>A</buyer><l n="1">x</l><box><l n="2"><l n="3"/></l></box></o>
  <o id="4"><l n="4"/><!--c--><buyer k="z">B<i>b</i></buyer></o><l n="5"/><foot>F</foot></r>`;

function picked(xml, path, field, options = {}) {
  const matches = [];
  feed(
    xml,
    collectMatches(path, (match) => matches.push(match), { fields: [field] }),
    options,
  );
  return matches.map((match) => match.pick({ n: "@n", all: [field] }));
}

describe.each(["l", "o/l", "l[not(l)]"])("the matches of %s", (path) => {
  test.each([
    "../buyer",
    "../buyer/@k",
    "../../head | ../foot",
    "ancestor::o/buyer",
    "ancestor::o/../foot",
    "ancestor::*[buyer='B b' or buyer='A']/@id",
    "ancestor::o[contains(., 'B')]/@id",
    "../l[last()]/@n",
    "../*[1]",
    "../text()",
    "..//i",
    "../buyer/../@id",
    "..",
  ])("answer %s as a whole tree does", (field) => {
    const expected = parseDocument(XML)
      .findAll(`//${path}`)
      .map((match) => match.pick({ n: "@n", all: [field] }));
    expect(picked(XML, path, field)).toEqual(expected);
  });
});

test.each([
  ["l", "../buyer"],
  ["l", "ancestor::o"],
  ["o/l", ".."],
])("with %s and %s, one ancestor at a time is held", (path, field) => {
  const options = { limits: { maxRecordLength: 200 } };
  const order = (lines) => `<o><other>x</other>${"<l/>".repeat(lines)}<buyer>B</buyer></o>\n`;
  expect(picked(`<r>${order(0).repeat(100)}${order(2).repeat(100)}</r>`, path, field, options).length).toBe(
    200,
  );
  expect(errorOf(() => picked(`<r>\n${order(100)}</r>`, path, field, options))).toMatchObject({
    code: "limit-exceeded",
    line: 2,
  });
});
