import { asText, type Remedy, shorten } from "@xmlpipe/core";
import { UNREAD_REMEDIES } from "@xmlpipe/receiver";
import { Entity } from "../run/model";
import type { Run, Where } from "../run/run";
import { replacementText } from "./external";
import { htmlCharacter } from "./html-characters";

/** An entity whose text is at hand. */
export type ReadEntity = Entity & { text: string };

const SUPPLY: Remedy = { option: "entities", lead: "to supply it," };
const KNOW_HTML: Remedy = { option: "htmlEntities", value: true, lead: "to read it as in HTML," };

/** An entity that no DTD declares: one from the `entities` option, or one of HTML's. */
function suppliedEntity(run: Run, name: string): Entity | undefined {
  const { entities } = run.options;
  let text =
    entities && Object.hasOwn(entities, name) ? asText(entities[name], `the entity ${name}`) : undefined;
  if (run.dtd?.html === true || run.options.htmlEntities === true) text ??= htmlCharacter(name);
  return plainEntity(name, text);
}

function plainEntity(name: string, text: string | undefined): Entity | undefined {
  if (text === undefined) return undefined;
  const entity = new Entity(name, text);
  entity.literal = true;
  return entity;
}

/** Looks up a general entity, without checking that the reference is allowed. */
export const lookUpEntity = (run: Run, name: string): Entity | undefined =>
  plainEntity(name, run.overrideEntity?.(name)) ?? run.dtd?.entities.get(name) ?? suppliedEntity(run, name);

/** The general entity that a reference names, or null if it is to be skipped. */
export function findEntity(run: Run, name: string, inAttribute: boolean, where: Where): ReadEntity | null {
  run.checkNCName(name, where);
  const entity = lookUpEntity(run, name);
  const reference = `&${shorten(name)};`;
  // XML lets the external subset and parameter entities of a standalone document rely on each other.
  const mustBeDeclared =
    run.dtd?.hasExternalMarkup !== true ||
    (run.standalone && !/^[%[]/.test(run.openEntities.at(0)?.name ?? ""));
  if (entity === undefined) {
    const html = htmlCharacter(name) === undefined ? [] : [KNOW_HTML];
    if (!mustBeDeclared && run.isValidated) return null;
    if (!mustBeDeclared) {
      return skip(run, `${reference} is not declared in the part of the DTD that was read`, where, ...html);
    }
    run.failUnlessRecovering(
      "undeclared-entity",
      `the entity ${reference} is not declared; declare it in the DTD`,
      where,
      ...html,
      SUPPLY,
    );
  }
  if (entity.declaredOutside && mustBeDeclared) {
    run.failUnlessRecovering(
      "undeclared-entity",
      `the document says that it is standalone, but ${reference} is declared outside it`,
      where,
    );
  }
  if (entity.unparsed) {
    run.failUnlessRecovering(
      "bad-reference",
      `${reference} is an unparsed entity, which only an ENTITY attribute can name`,
      where,
    );
  }
  if (inAttribute && entity.systemId !== null) {
    run.failUnlessRecovering(
      "bad-reference",
      `${reference} is an external entity, which an attribute value may not refer to`,
      where,
    );
  }
  if (replacementText(run, entity, where) === null) {
    return skip(run, `${reference} is an external entity that was not read`, where);
  }
  return entity as ReadEntity;
}

/** Warns that something lacks the text of an entity that was skipped. */
export function warnOfUnread(run: Run, reason: string, where: Where): void {
  run.warn("unread-entity", reason, where, ...UNREAD_REMEDIES);
}

function skip(run: Run, why: string, where: Where, ...remedies: Remedy[]): null {
  if (run.options.skipEntities === true) return null;
  run.failUnlessRecovering("unread-entity", why, where, ...remedies, ...UNREAD_REMEDIES, {
    option: "skipEntities",
    value: true,
    lead: "to go on without it,",
  });
}

/** Marks an entity as being expanded. Throws on recursion, or if a limit on nesting or expansion is exceeded. */
export function enterEntity(run: Run, entity: Entity, where: Where): void {
  if (entity.open) run.fail("recursive-entity", `the entity ${shorten(entity.name)} refers to itself`, where);
  if (run.openEntities.length >= run.limits.maxEntityDepth) {
    run.failLimit("maxEntityDepth", "entities nest too deeply", where);
  }
  run.countExpansion(entity.text?.length ?? 0, where);
  entity.open = true;
  run.openEntities.push(entity);
}

/** Ends the innermost entity. */
export function leaveEntity(run: Run): void {
  const entity = run.openEntities.pop();
  if (entity !== undefined) entity.open = false;
}
