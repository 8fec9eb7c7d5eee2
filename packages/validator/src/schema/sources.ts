import { checkValue, either, OBJECT, STRING, XML_NAMESPACE, XSI } from "@xmlpipe/core";
import {
  type SchemaRequestOrigin,
  schemaRequestOrigins,
  BY_NAMESPACE,
  type EntityContent,
  type NamespaceResolver,
  type ParseOptions,
} from "@xmlpipe/parser";
import { XSD } from "../datatypes/built-in";
import type { SchemaSource } from "./document";

export type Resolver = NonNullable<ParseOptions["resolveEntity"]> & NamespaceResolver;
type Fetched = SchemaSource & { encoding?: string };

export const XML_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

export const XSI_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XSI}">
  <attribute name="type" type="QName"/>
  <attribute name="nil" type="boolean"/>
  <attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
  <attribute name="noNamespaceSchemaLocation" type="anyURI"/>
</schema>`;

function asSource(answer: EntityContent | null | undefined, systemId: string): Fetched | null {
  if (answer === null || answer === undefined) return null;
  checkValue(answer, either(STRING, OBJECT), "what the resolver gives");
  return typeof answer === "object" && "content" in answer
    ? { ...answer, systemId: answer.systemId ?? systemId }
    : { content: answer, systemId };
}

/** What a resolver gives for an address, or null. */
export function fetchSource(
  resolver: Resolver | undefined,
  systemId: string,
  asker: SchemaRequestOrigin,
): Fetched | null {
  const request = { publicId: null, systemId };
  schemaRequestOrigins.set(request, asker);
  return asSource(resolver?.(request), systemId);
}

/** What a catalog has for a namespace, or null. */
export function fetchNamespace(namespace: string, resolver: NamespaceResolver = {}): Fetched | null {
  const { [BY_NAMESPACE]: find } = resolver;
  return asSource(find?.(namespace), namespace);
}

/** Whether two sources have the same text or bytes. */
export function haveSameContent({ content: a }: SchemaSource, { content: b }: SchemaSource): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}
