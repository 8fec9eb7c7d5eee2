import { ANY_TYPE, type ElementDeclaration, type Type } from "./components";

const NOTHING: ReadonlySet<string> = new Set();

/** Also compares names, since an `xsi:schemaLocation` hint compiles the schema again in the middle of a document. */
const isSame = (a: Type, b: Type): boolean => a === b || (a.name !== null && a.name === b.name);

/** Whether a type is another, or is derived from it by steps that are not blocked. */
export function isDerived(type: Type, base: Type, blocked = NOTHING): boolean {
  const members = base.kind === "simple" && !blocked.has("restriction") ? (base.members ?? []) : [];
  for (let at: Type = type; ; at = at.base ?? ANY_TYPE) {
    if (isSame(at, base)) return true;
    if (at === ANY_TYPE || blocked.has(at.method)) break;
  }
  return members.some((member) => isDerived(type, member, blocked));
}

/** Whether an element of a head's substitution group may stand in its place. */
export function maySubstitute(member: ElementDeclaration, head: ElementDeclaration): boolean {
  const blocked = new Set(head.block);
  for (let at = member.type; !isSame(at, head.type) && at !== ANY_TYPE;) {
    at = at.base ?? ANY_TYPE;
    if (at.kind === "complex") for (const method of at.block) blocked.add(method);
  }
  return !blocked.has("substitution") && isDerived(member.type, head.type, blocked);
}
