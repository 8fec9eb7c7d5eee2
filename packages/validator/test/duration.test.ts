// XML Schema Part 2, section 3.2.6.
import { accepts, xsd } from "./support";

const fits = (value, facets = "") =>
  accepts(
    xsd(
      `<s:element name="d"><s:simpleType><s:restriction base="s:duration">${facets}</s:restriction></s:simpleType></s:element>`,
    ),
    `<d>${value}</d>`,
  );

test.each(["P1347Y", "P0Y1347M0D", "P1Y2MT2H", "-P1347M", "PT1.25S", " P1D "])(
  "%j is a duration",
  (value) => {
    expect(fits(value)).toBe(true);
  },
);

test.each(["P", "PT", "P1Y2MT", "P-1347M", "1Y", "P1S", "P1M2Y", "P1.5Y", "+P1D", "p1d"])(
  "%j is none",
  (value) => {
    expect(fits(value)).toBe(false);
  },
);

// Months differ in length, so the order is partial: a value passes a bound only if it does so from any start.
test.each([
  ["P1Y", "P364D", ">"],
  ["P1Y", "P365D", "<>"],
  ["P1Y", "P366D", "<>"],
  ["P1Y", "P367D", "<"],
  ["P1M", "P27D", ">"],
  ["P1M", "P28D", "<>"],
  ["P1M", "P31D", "<>"],
  ["P1M", "P32D", "<"],
  ["P5M", "P149D", ">"],
  ["P5M", "P153D", "<>"],
  ["P5M", "P154D", "<"],
  ["P1Y", "P12M", "="],
  ["P1D", "PT24H", "="],
  ["PT1M", "PT60.0S", "="],
  ["PT1.5S", "PT1.25S", ">"],
  ["-P1D", "PT0S", "<"],
  ["-P1M", "-P27D", "<"],
])("%s against %s is %s", (value, bound, order) => {
  const passes = (facet) => fits(value, `<s:${facet} value="${bound}"/>`);
  expect(["maxExclusive", "enumeration", "minExclusive"].map(passes)).toEqual(
    ["<", "=", ">"].map((sign) => sign === order),
  );
});
