import { detach } from "@xmlpipe/core";
import { checkCharacters, normalizeLineEnds } from "../entities/external";
import { checkTarget } from "../run/instructions";
import { Dtd, Entity, externalEntity } from "../run/model";
import type { SuppliedIds } from "../run/options";
import type { Run } from "../run/run";
import { readAttlistDeclaration } from "./attlist-declaration";
import { readElementDeclaration } from "./element-declaration";
import {
  readEntityDeclaration,
  readKeyword,
  readNotationDeclaration,
  readSystemId,
} from "./entity-declaration";
import { DtdReader } from "./reader";

const HTML_PUBLIC_ID = /^-\/\/(W3C|WAPFORUM)\/\/.*\b(XHTML|MathML)\b/;

const DECLARATIONS: [keyword: string, read: (reader: DtdReader) => void][] = [
  ["<!ELEMENT", readElementDeclaration],
  ["<!ATTLIST", readAttlistDeclaration],
  ["<!ENTITY", readEntityDeclaration],
  ["<!NOTATION", readNotationDeclaration],
];

/** [28] doctypedecl: reads from `<!DOCTYPE` to `>`, then the external subset, and sends the DOCTYPE to the receiver. */
export function readDoctype(run: Run, source: string, location: number, supplied?: SuppliedIds): void {
  checkCharacters(run, source, location);
  const text = detach(normalizeLineEnds(source));
  const dtd = (run.dtd = new Dtd(run.namespaces));
  const reader = new DtdReader(run, dtd, text, location);
  reader.expect("<!DOCTYPE", "here");
  reader.requireSpace("after <!DOCTYPE");
  const name = reader.name("the root element's name");
  const id =
    reader.plainSpace() && (reader.sees("S") || reader.sees("P"))
      ? readDoctypeId(reader, source)
      : (supplied ?? run.supplyDtd(name));
  dtd.hasExternalMarkup = id !== null;
  dtd.html = HTML_PUBLIC_ID.test(id?.publicId?.slice(0, 200) ?? "");
  reader.plainSpace();
  const { declarations } = dtd;
  const doctype = {
    name,
    publicId: id?.publicId ?? null,
    systemId: id?.systemId ?? null,
    internalSubset: null as string | null,
    declarations,
  };
  if (reader.eat("[")) {
    doctype.internalSubset = readInternalSubset(reader, source, () =>
      run.sendPartialDtd(doctype, location, false),
    );
  }

  reader.expect(">", "to end the DOCTYPE");
  if (!reader.atEnd()) reader.fail("the DOCTYPE's quotes or brackets do not pair up");
  const sendSoFar = (): void => run.sendPartialDtd(doctype, location, true);
  sendSoFar();
  // The reference to the external subset is the DOCTYPE itself.
  reader.frame.itemStart = 0;

  if (run.replacementDtd !== null) readReplacement(reader, run.replacementDtd);
  else if (
    id !== null &&
    reader.enter(externalEntity("[dtd]", id.publicId, id.systemId ?? "[dtd]", run.systemId), false)
  ) {
    readSubset(reader, sendSoFar);
    reader.leave();
  }
  run.receiver.documentType(doctype, location);
  for (const { name, unparsed, systemId, publicId } of dtd.entities.values()) {
    if (unparsed && systemId !== null) run.receiver.setUnparsedEntity(name, systemId, publicId);
  }
}

/** A DOCTYPE with a public id and no system id, as HTML allows. The groups are the text before the id, and the id. */
const LONE_PUBLIC_ID = /^(<!DOCTYPE\s+\S+)(\s+PUBLIC\s+(?:"[^"]*"|'[^']*'))\s*[[>]/;

/** Reads the DOCTYPE's external id. Under `recover`, a public id without a system id is left out, and this returns null. */
function readDoctypeId(reader: DtdReader, source: string): SuppliedIds | null {
  const { run } = reader;
  const publicId = readKeyword(reader);
  const lone = LONE_PUBLIC_ID.exec(source);
  if (lone === null) return { publicId, systemId: readSystemId(reader, publicId) };
  const reason = "expected white space and a system id after the public id";
  run.warnOfRepair(
    { code: "bad-dtd", reason, where: reader.here, remedies: [] },
    "the public id is left out",
  );
  const [, before, id] = lone;
  const start = run.offset - source.length + before.length;
  run.tap?.replace(start, start + id.length, "");
  return null;
}

/** Reads the DTD that replaces the document's own. The internal subset can neither add to its rules nor change them. */
function readReplacement(reader: DtdReader, systemId: string): void {
  const { dtd } = reader;
  // The document's general entities are put back afterwards, so that they cannot change a value in the new DTD.
  const ownEntities = [...dtd.entities].filter(([name]) => !name.startsWith("%"));
  dtd.entities.clear();
  dtd.attributes.clear();
  dtd.keepDeclarations(({ kind }) => kind !== "element" && kind !== "attribute");
  dtd.unread = null;
  dtd.ignoring = false;
  reader.run.standalone = false;
  const ownCount = dtd.declarations.length;
  if (reader.enter(new Entity("[dtd]", null, systemId), false)) {
    readSubset(reader, () => undefined);
    reader.leave();
  }
  for (const [name, entity] of ownEntities) dtd.entities.set(name, entity);
  // A notation that both declare would be a validity error, so the document's is dropped.
  const notations = new Set(
    dtd.declarations.slice(ownCount).map((item) => item.kind === "notation" && item.name),
  );
  dtd.keepDeclarations((item, i) => i >= ownCount || item.kind !== "notation" || !notations.has(item.name));
}

function readInternalSubset(reader: DtdReader, source: string, sendSoFar: () => void): string {
  const { text, pos: start } = reader.frame;
  readSubset(reader, sendSoFar);
  const subset = text.slice(start, reader.frame.pos);
  reader.expect("]", "to end the internal subset");
  reader.plainSpace();
  return reader.run.recovery?.repairSubset(subset, start, source) ?? subset;
}

/** [28b] intSubset and [31] extSubsetDecl. `sendSoFar` passes the declarations read so far to the receiver. */
function readSubset(reader: DtdReader, sendSoFar: () => void): void {
  const { depth } = reader;
  const { recovery, recovers, openEntities } = reader.run;
  for (;;) {
    // Under `recover`, send nothing from inside an internal entity: a repair would roll back all of its declarations.
    if (!recovers || openEntities.at(0)?.systemId !== null) sendSoFar();
    reader.plainSpace();
    reader.frame.itemStart = reader.frame.pos;
    if (reader.atEnd()) {
      if (!reader.frame.inline && reader.sections !== reader.frame.sections) {
        reader.fail("a conditional section must end in the entity that starts it");
      }
      if (reader.depth === depth) return;
      reader.leave();
    } else if (reader.depth === 0 && reader.sees("]")) return;
    else if (recovery === null) readItem(reader);
    else recovery.readDtdItem(reader, () => readItem(reader));
  }
}

function readItem(reader: DtdReader): void {
  reader.inItem = true;
  if (reader.sees("%")) reader.reference(false);
  else if (reader.eat("<!--")) readComment(reader);
  else if (reader.eat("<?")) readInstruction(reader);
  else if (reader.sees("<![")) readConditionalSection(reader);
  else if (reader.sections > 0 && reader.eat("]]>")) reader.sections--;
  else readMarkupDeclaration(reader);
  reader.inItem = false;
}

/** [29] markupdecl. */
function readMarkupDeclaration(reader: DtdReader): void {
  const declaration = DECLARATIONS.find(([keyword]) => reader.eat(keyword));
  if (declaration === undefined) {
    reader.fail("expected <!ELEMENT, <!ATTLIST, <!ENTITY, <!NOTATION, a comment or an instruction");
  }
  const [keyword, read] = declaration;
  const { frame } = reader;
  read(reader);
  reader.space();
  reader.expect(">", `to end ${keyword}`);
  reader.checkNesting(frame, "a declaration");
}

/** [15] Comment, after `<!--`. */
function readComment(reader: DtdReader): void {
  const text = reader.until("--", "the comment");
  if (!reader.eat(">")) reader.fail("a comment may not have -- in it");
  reader.report({ kind: "comment", text });
}

/** [16] PI, after `<?`. */
function readInstruction(reader: DtdReader): void {
  const target = reader.name("the instruction's target");
  checkTarget(reader.run, target, reader.here);
  if (!reader.sees("?>") && !reader.plainSpace()) {
    reader.fail("expected white space or ?> after the instruction's target");
  }
  reader.report({ kind: "instruction", target, data: reader.until("?>", "the instruction") });
}

/** [61] conditionalSect. An INCLUDE section only opens here, and `readSubset` closes it. */
function readConditionalSection(reader: DtdReader): void {
  if (reader.depth === 0) reader.fail("a conditional section is not allowed in the internal subset");
  const { frame } = reader;
  reader.eat("<![");
  reader.space();
  const include = reader.eat("INCLUDE");
  if (!include) reader.expect("IGNORE", "or INCLUDE");
  reader.space();
  reader.expect("[", "after INCLUDE or IGNORE");
  reader.checkNesting(frame, "a conditional section");
  if (include) reader.sections++;
  else skipIgnored(reader);
}

/** [63] ignoreSect, in which only the brackets of nested sections count. */
function skipIgnored(reader: DtdReader): void {
  const bracket = /<!\[|\]\]>/g;
  for (let open = 1; open > 0;) {
    const { frame } = reader;
    bracket.lastIndex = frame.pos;
    const match = bracket.exec(frame.text);
    if (match !== null) {
      open += match[0] === "<![" ? 1 : -1;
      frame.pos = bracket.lastIndex;
    } else if (frame.inline) reader.leave();
    else reader.fail("the IGNORE section is never closed");
  }
}
