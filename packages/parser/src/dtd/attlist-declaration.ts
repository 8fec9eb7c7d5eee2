import { detach, shorten } from "@xmlpipe/core";
import { dtdTypeCode, dtdTypeProperties } from "@xmlpipe/receiver";
import {
  collapseSpaces,
  expandAttributeValue,
  leaveOutSkipped,
  splitAtSkipped,
} from "../entities/attribute-value";
import type { AttributeDefinitions } from "../run/model";
import type { DtdReader } from "./reader";

const KEYWORDS = ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"];

/** [52] AttlistDecl, after its keyword. */
export function readAttlistDeclaration(reader: DtdReader): void {
  reader.requireSpace("after <!ATTLIST");
  const element = reader.name("the element's name");
  while (reader.space() && !reader.sees(">")) readDefinition(reader, element);
}

/** [53] AttDef. */
function readDefinition(reader: DtdReader, element: string): void {
  const { dtd } = reader;
  const name = reader.name("an attribute's name or >");
  reader.requireSpace("after the attribute's name");
  const type = readType(reader);
  reader.requireSpace("after the attribute's type");
  const mode = ["#REQUIRED", "#IMPLIED", "#FIXED"].find((word) => reader.eat(word)) ?? null;
  if (mode === "#FIXED") reader.requireSpace("after #FIXED");
  const tokenized = type !== "CDATA";
  const value = mode === null || mode === "#FIXED" ? readDefault(reader, name, tokenized) : null;

  const definitions: AttributeDefinitions = dtd.attributes.get(element) ?? {
    byName: new Map(),
    defaults: [],
  };
  if (dtd.ignoring || definitions.byName.has(name)) return;
  const typeCode = dtdTypeCode(type);
  const definition = { name, typeCode, properties: dtdTypeProperties(typeCode), tokenized, value };
  dtd.attributes.set(element, definitions);
  definitions.byName.set(name, definition);
  if (value !== null) definitions.defaults.push(definition as typeof definition & { value: string });
  reader.report({ kind: "attribute", element, name, type, mode, value });
}

/** [54] AttType. */
function readType(reader: DtdReader): string {
  if (reader.sees("(")) return readChoices(reader, () => reader.token("a value"));
  const keyword = reader.name("the attribute's type");
  if (KEYWORDS.includes(keyword)) return keyword;
  if (keyword !== "NOTATION") {
    reader.fail(`an attribute's type must be one of ${KEYWORDS.join(", ")}, NOTATION or a list of values`);
  }
  reader.requireSpace("after NOTATION");
  return `NOTATION ${readChoices(reader, () => reader.name("a notation's name"))}`;
}

/** The bracketed list of [58] NotationType and [59] Enumeration. */
function readChoices(reader: DtdReader, readChoice: () => string): string {
  reader.expect("(", "to start the list");
  const choices = [];
  do {
    reader.space();
    choices.push(readChoice());
    reader.space();
  } while (reader.eat("|"));
  reader.expect(")", "or | in the list");
  return `(${choices.join("|")})`;
}

function readDefault(reader: DtdReader, name: string, tokenized: boolean): string {
  const raw = reader.quoted("#REQUIRED, #IMPLIED, #FIXED or a default");
  const value = expandAttributeValue(reader.run, raw, reader.here, !reader.dtd.ignoring);
  const parts = splitAtSkipped(reader.run, value);
  if (parts === null) return detach(tokenized ? collapseSpaces(value) : value);
  reader.dtd.addValidityError(`the entity &${shorten(parts[1])}; is not declared`, reader.here);
  return leaveOutSkipped(reader.run, name, parts, tokenized, reader.here);
}
