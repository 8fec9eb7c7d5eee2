import type { Run, Where } from "./run";

/** Why an XML declaration is refused anywhere else. */
export const LATE_DECLARATION =
  "the XML declaration must be the very first thing in the file, with no text or blank lines before it";

/** [17] PITarget. */
export function checkTarget(run: Run, target: string, where: Where): void {
  run.checkNCName(target, where);
  if (target.length !== 3 || target.toLowerCase() !== "xml") return;
  const reason =
    target === "xml"
      ? LATE_DECLARATION
      : `the target ${target} is reserved; an XML declaration is spelt <?xml`;
  run.fail("bad-declaration", reason, where);
}
