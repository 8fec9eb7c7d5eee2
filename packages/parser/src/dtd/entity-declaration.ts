import { referencedCharacter, referenceEnd } from "../entities/references";
import { Entity, externalEntity } from "../run/model";
import { TextBuilder } from "../text/text-builder";
import type { DtdReader } from "./reader";

/** [12] PubidLiteral, with its white space normalised. */
function readPublicId(reader: DtdReader): string {
  const literal = reader.quoted("the public id");
  if (/[^ \r\na-zA-Z0-9'()+,./:=?;!*#@$_%-]/.test(literal)) {
    reader.fail("the public id has a character that is not allowed in one");
  }
  return literal.replace(/[ \r\n]+/g, " ").trim();
}

/** The keyword of an external id, and the public id that may follow it. */
export function readKeyword(reader: DtdReader): string | null {
  const isPublic = reader.eat("PUBLIC");
  if (!isPublic) reader.expect("SYSTEM", "or PUBLIC");
  reader.requireSpace("after SYSTEM or PUBLIC");
  return isPublic ? readPublicId(reader) : null;
}

/** The rest of an external id, after `readKeyword` has returned `publicId`. */
export function readSystemId(reader: DtdReader, publicId: string | null): string {
  if (publicId !== null) reader.requireSpace("and a system id after the public id");
  return reader.quoted("the system id");
}

/** [75] ExternalID. */
function readExternalId(reader: DtdReader): { publicId: string | null; systemId: string } {
  const publicId = readKeyword(reader);
  return { publicId, systemId: readSystemId(reader, publicId) };
}

/** [82] NotationDecl, after its keyword. */
export function readNotationDeclaration(reader: DtdReader): void {
  reader.requireSpace("after <!NOTATION");
  const name = reader.ncName("the notation's name");
  reader.requireSpace("after the notation's name");
  const publicId = readKeyword(reader);
  const hasSystemId = publicId === null || (reader.space() && reader.seesQuote());
  reader.report({
    kind: "notation",
    name,
    publicId,
    systemId: hasSystemId ? reader.quoted("the system id") : null,
  });
}

/** [70] EntityDecl, after its keyword. */
export function readEntityDeclaration(reader: DtdReader): void {
  const { dtd, depth } = reader;
  const { base } = reader.frame;
  reader.requireSpace("after <!ENTITY");
  const parameter = reader.eat("%");
  if (parameter) reader.requireSpace("after %");
  const name = (parameter ? "%" : "") + reader.ncName("the entity's name");
  reader.requireSpace("after the entity's name");
  // The first declaration of a name wins.
  const takesEffect = !dtd.ignoring && !dtd.entities.has(name);

  let entity;
  if (reader.seesQuote()) {
    const value = readEntityValue(reader);
    entity = new Entity(name, value);
    if (takesEffect) reader.report({ kind: "internal-entity", name, value });
  } else {
    const id = readExternalId(reader);
    entity = externalEntity(name, id.publicId, id.systemId, base);
    entity.unparsed = !parameter && reader.space() && reader.eat("NDATA");
    if (entity.unparsed) reader.requireSpace("after NDATA");
    const notation = entity.unparsed ? reader.name("a notation's name") : null;
    if (takesEffect) {
      reader.report(
        notation === null
          ? { kind: "external-entity", name, ...id }
          : { kind: "unparsed-entity", name, ...id, notation },
      );
    }
  }
  entity.declaredOutside = depth > 0;
  if (takesEffect) dtd.entities.set(name, entity);
}

/** [9] EntityValue. Character and parameter references are replaced now, and general ones when the entity is used. */
function readEntityValue(reader: DtdReader): string {
  const { run, depth } = reader;
  const quote = reader.frame.text[reader.frame.pos++];
  const value = new TextBuilder();
  const special = /["'%&]|$/g;
  for (;;) {
    const { frame } = reader;
    const { text } = frame;
    special.lastIndex = frame.pos;
    const at = special.exec(text)?.index ?? text.length;
    value.add(text.slice(frame.pos, at));
    frame.pos = at;
    if (value.length > run.limits.maxTokenLength) run.failTokenTooLong(reader.here);
    if (reader.atEnd()) {
      if (reader.depth === depth) reader.fail("the entity's value is never closed");
      reader.leave();
    } else if (text[at] === "%") {
      reader.reference(true);
    } else if (text[at] === "&") {
      const end = referenceEnd(run, text, at, true, reader.here);
      const body = text.slice(at + 1, end);
      value.add(body.startsWith("#") ? (referencedCharacter(run, body, reader.here) ?? "") : `&${body};`);
      frame.pos = end + 1;
    } else {
      frame.pos++;
      if (text[at] === quote && reader.depth === depth) return value.toString();
      value.add(text[at]);
    }
  }
}
