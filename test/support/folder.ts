import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A folder with these files, removed after the test file has run. Returns a function that gives paths in it. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "xmlpipe-")));
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name = "") => join(folder, name);
}
