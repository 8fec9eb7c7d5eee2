import type { Run, Where } from "./run";

/** [17] PITarget. */
export function checkTarget(run: Run, target: string, where: Where): void {
  run.checkPlainName(target, where);
  if (target.length !== 3 || target.toLowerCase() !== "xml") return;
  const reason =
    target === "xml"
      ? "the XML declaration must be the very first thing in the file; remove what stands before it, blank lines too"
      : `the target ${target} is reserved; an XML declaration is spelt <?xml`;
  run.fail("bad-declaration", reason, where);
}
