import { XMLReader } from "xmlpipe";
import { PARSERS } from "../../../test/support";

const EVENTS = [
  "startDTD",
  "endDTD",
  "startEntity",
  "endEntity",
  "comment",
  "elementDecl",
  "attributeDecl",
  "internalEntityDecl",
  "externalEntityDecl",
  "skippedEntity",
  "startElement",
  "endElement",
  "characters",
];

/** A handler that notes each call with its main argument, and with `describe` of the locator. */
function noting(describe = () => "") {
  const calls = [];
  let locator;
  const note =
    (event) =>
    (...args) =>
      void calls.push(`${event} ${args[event.endsWith("Element") ? 2 : 0] ?? ""}`.trim() + describe(locator));
  const handler = Object.fromEntries(EVENTS.map((event) => [event, note(event)]));
  return { calls, handler: { ...handler, setDocumentLocator: (given) => (locator = given) } };
}

function readerFor(handler, resolver, options = {}) {
  const reader = new XMLReader(options);
  reader.setContentHandler(handler);
  for (const name of ["lexical-handler", "declaration-handler"]) reader.setProperty(name, handler);
  for (const kind of ["general", "parameter"]) reader.setFeature(`external-${kind}-entities`, true);
  reader.setEntityResolver(resolver);
  return reader;
}

test.each(PARSERS)("on %s, the content of each entity comes between its bounds", (_, parser) => {
  const { calls, handler } = noting();
  const dtd = '<!DOCTYPE a [<!ENTITY no ""><!ENTITY x SYSTEM "x"><!ENTITY e "<b>&x;</b>">]>';
  readerFor(handler, { resolveEntity: () => "X" }, { parser }).parse(`${dtd}<a k="&no;">&e;&no;&lt;</a>`);
  expect(calls.slice(calls.indexOf("endDTD") + 1)).toEqual([
    "startElement a",
    "startEntity e",
    "startElement b",
    "startEntity x",
    "characters X",
    "endEntity x",
    "endElement b",
    "endEntity e",
    "startEntity no",
    "endEntity no",
    "characters <",
    "endElement a",
  ]);
});
