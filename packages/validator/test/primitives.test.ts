// XML Schema Part 2, section 3.2.
import { accepts, xsd } from "./support";

const fits = (type, facets, value) =>
  accepts(
    xsd(
      `<s:element name="v"><s:simpleType><s:restriction base="s:${type}">${facets}</s:restriction></s:simpleType></s:element>`,
    ),
    `<v xmlns:p="u">${value}</v>`,
  );

test.each([
  ["boolean", "", ["1", "false"], ["True", ""]],
  ["float", "", ["-1E4", "INF", "NaN", "-0", ".5"], ["+INF", "1e", "inf"]],
  ["double", '<s:maxExclusive value="1e300"/>', ["1e299", "-INF"], ["1e300", "NaN"]],
  [
    "decimal",
    '<s:totalDigits value="3"/><s:fractionDigits value="1"/>',
    ["012.50", "+100"],
    ["1.25", "1000", "1e2"],
  ],
  ["hexBinary", '<s:length value="2"/>', ["0FB7", "0fb7"], ["0FB", "0F", "0G00"]],
  ["base64Binary", '<s:length value="2"/>', ["QUI=", "Q U I ="], ["QUJD", "QUJ=", "QUI"]],
  ["QName", "", ["p:a", "a"], ["q:a", "p:a:b"]],
  ["date", "", ["2000-02-29", "-0001-01-01Z"], ["1900-02-29", "0000-01-01", "2000-1-1", "2000-01-01+14:01"]],
  ["time", "", ["24:00:00", "13:20:00.5-05:00"], ["24:00:01", "13:20"]],
  ["gMonthDay", "", ["--02-29"], ["--02-30", "02-28"]],
  ["gYearMonth", '<s:minInclusive value="1999-05"/>', ["1999-05", "12000-01"], ["1999-04", "1999-13"]],
  [
    "dateTime",
    '<s:maxExclusive value="2000-01-16T12:00:00Z"/>',
    ["2000-01-15T12:00:00", "2000-01-16T12:00:00+01:00"],
    ["2000-01-16T00:00:00", "2000-01-16T07:00:00-05:00"],
  ],
])("%s with %j", (type, facets, good, bad) => {
  expect([...good, ...bad].filter((value) => fits(type, facets, value))).toEqual(good);
});
