// XML Schema Part 1, sections 3.9.6 and 3.4.6. Each row has the name of its constraint, a base, and what does and does not restrict it.
import { accepts, derived, model, xsd } from "./support";

const restricts = (base, own) =>
  accepts(xsd(`<s:complexType name="B">${base}</s:complexType>${derived("R", "restriction", "B", own)}`));

test.each([
  ["NameAndTypeOK: the name", "seq(a)", "seq(a)", "seq(b)"],
  ["NameAndTypeOK: the least count", "seq(a{2,4})", "seq(a{3,3})", "seq(a{1,4})"],
  ["NameAndTypeOK: the greatest count", "seq(a{2,4})", "seq(a{2,3})", "seq(a{2,unbounded})"],
  ["NameAndTypeOK: nillable", "seq(a[nillable='true'] b)", "seq(a b)", "seq(a b[nillable='true'])"],
  [
    "NameAndTypeOK: a fixed value",
    "seq(a[type='s:int' fixed='1'])",
    "seq(a[type='s:int' fixed='01'])",
    "seq(a[type='s:int' default='1'])",
  ],
  [
    "NameAndTypeOK: what is blocked",
    "seq(a[block='extension'])",
    "seq(a[block='#all'])",
    "seq(a[block='restriction'])",
  ],
  ["NameAndTypeOK: the type", "seq(a[type='s:int'])", "seq(a[type='s:byte'])", "seq(a[type='s:long'])"],
  ["NSCompat: the namespace", "seq(any[namespace='##local'] any[namespace='u']?)", "seq(a)", "seq(a b)"],
  ["NSCompat: the count", "seq(any{1,2})", "seq(a{2})", "seq(a{3})"],
  [
    "NSSubset: the namespaces",
    "seq(any[namespace='u v'])",
    "seq(any[namespace='v'])",
    "seq(any[namespace='v w'])",
  ],
  ["NSSubset: all but none", "seq(any[namespace='##other'])", "seq(any[namespace='v'])", "seq(any)"],
  [
    "NSSubset: the strength",
    "seq(any[processContents='lax'])",
    "seq(any)",
    "seq(any[processContents='skip'])",
  ],
  ["NSRecurseCheckCardinality: a sequence's total", "seq(any{2,3})", "seq(a b c?)", "seq(a b c d)"],
  ["NSRecurseCheckCardinality: a choice's total", "seq(any{2,3})", "or(a{2} b{3})", "or(a b{3})"],
  ["RecurseAsIfGroup", "or(a b)", "seq(b)", "seq(c)"],
  ["Recurse: the order", "seq(a? b? c?)", "seq(a c)", "seq(c a)"],
  ["Recurse: what is left out is emptiable", "seq(a b? c d)", "seq(a c d)", "seq(a b d)"],
  ["Recurse: the count", "seq(a b){1,2}", "seq(a b){2}", "seq(a b)?"],
  ["Recurse: all keeps its order", "all(a b? c)", "all(a c)", "all(c a)"],
  ["RecurseLax: any may be left out, in order", "or(a b c)", "or(a c)", "or(c a)"],
  ["RecurseUnordered: any order, of all that is required", "all(a b c?)", "seq(b a)", "seq(c a)"],
  ["RecurseUnordered: each once", "all(a b?)", "seq(a b)", "seq(a b b)"],
  ["MapAndSum: the count times the length", "or(a b){2,4}", "seq(b a){1,2}", "seq(b a){1,3}"],
  ["MapAndSum: each has a match", "or(a b)*", "seq(a b a)", "seq(a c)"],
  ["pointless groups do not count", "seq(a seq(b c))", "seq(or(a) b c)", "seq(or(a b) c)"],
  ["a wildcard restricts no element", "seq(a?)", "seq(a)", "seq(any)"],
  ["a choice restricts no sequence", "seq(a? b?)", "seq(a b)", "or(a b)"],
  ["empty content needs an emptiable base", "seq(a? b*)", "", "seq(c)"],
])("%s", (_, base, good, bad) => {
  expect([good, bad].map((own) => restricts(model(base), model(own)))).toEqual([true, false]);
});

const attribute = (more) => `<s:attribute name="k" ${more}/>`;
const wildcard = (more) => `<s:anyAttribute ${more}/>`;

test.each([
  [
    "a required attribute stays so",
    attribute("use='required'"),
    attribute("use='required' type='s:int'"),
    attribute(""),
  ],
  ["it may not be prohibited", attribute("use='required'"), "", attribute("use='prohibited'")],
  [
    "an attribute's type is derived",
    attribute("type='s:int'"),
    attribute("type='s:byte'"),
    attribute("type='s:string'"),
  ],
  ["a fixed value stays", attribute("fixed='1'"), attribute("fixed='1'"), attribute("fixed='2'")],
  ["a new attribute needs a wildcard", wildcard("namespace='u'"), "", attribute("")],
  ["a wildcard is a subset", wildcard("namespace='u v'"), wildcard("namespace='u'"), wildcard("")],
  ["and no weaker", wildcard("processContents='lax'"), wildcard(""), wildcard("processContents='skip'")],
  ["and not new", "", "", wildcard("")],
  ["required content may not become empty", model("seq(a)"), model("seq(a)"), ""],
])("Derivation Valid (Restriction, Complex): %s", (_, base, good, bad) => {
  expect([restricts(base, good), restricts(base, bad)]).toEqual([true, false]);
});
