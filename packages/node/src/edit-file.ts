import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { checkOptions, checkValue, FUNCTION, XmlError } from "@xmlpipe/core";
import { type DocumentOptions, XmlDocument } from "@xmlpipe/pipeline";
import { startRun } from "@xmlpipe/receiver";
import { followLinks, isGzipFile } from "./files/destination";
import { Replacement } from "./files/replacement";
import { openFile } from "./open-file";

/**
 * Opens a file as an `XmlDocument`, awaits `change`, and replaces the file if the bytes then differ. Returns whether
 * the file was replaced. The file is left as it was if anything fails, or if another program has changed it
 * meanwhile.
 *
 * @example
 * ```ts
 * import { editFile } from "xmlpipe/node";
 *
 * const changed = await editFile("pom.xml", ({ root }) => {
 *   root.ensure("version").text = "2.0.0";
 * });
 * console.log(changed);
 * ```
 *
 * ```text
 * true
 * ```
 */
export async function editFile(
  path: string,
  change: (document: XmlDocument) => unknown,
  options: DocumentOptions = {},
): Promise<boolean> {
  const given: unknown = path;
  const name = given instanceof URL ? fileURLToPath(given) : path;
  const source = openFile(name);
  checkValue(change, FUNCTION, "the second argument of editFile");
  checkOptions(options, {});
  const target = followLinks(name);
  const existing = statSync(name);
  if (typeof target === "number" || !existing.isFile()) {
    throw new XmlError("bad-argument", `cannot replace ${name}: it is not a regular file`);
  }
  const isGzip = isGzipFile(target);
  const chunks = [];
  for await (const chunk of source) chunks.push(chunk);
  // `splice` empties the array, so that the chunks can be freed.
  const before = Buffer.concat(chunks.splice(0));
  const document = XmlDocument.parse(before, { systemId: name, ...options });
  await change(document);
  const after = document.toBytes();
  if (before.equals(after)) return false;

  const replacement = new Replacement(target, existing);
  try {
    await replacement.write([after], isGzip);
    await replacement.commit(
      name,
      (warning) => startRun(options).warn(warning),
      () => {
        if (options.signal?.aborted === true) throw options.signal.reason;
      },
    );
  } finally {
    await replacement.close();
  }
  return true;
}
