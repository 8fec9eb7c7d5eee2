import { readFileSync } from "node:fs";
import cases from "../../../test/fixtures/commands.json";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const bytesOf = (content) =>
  typeof content === "string" ? Buffer.from(content) : Buffer.from(content.hex, "hex");

const path = temporaryFolder(
  Object.fromEntries(
    cases.flatMap(({ files }, i) =>
      Object.entries(files).map(([name, content]) => [`${i}/${name}`, bytesOf(content)]),
    ),
  ),
);
const start = process.cwd();
afterEach(() => process.chdir(start));

test.each(cases.map((item, i) => ({ ...item, i })))(
  "$topic: $name",
  async ({ cwd = "", args, status = 0, stdout, stderr, after = {}, i }) => {
    process.chdir(path(`${i}/${cwd}`));
    const result = await runCommand(args);
    expect(result).toMatchObject({
      status,
      ...(stdout !== undefined && { stdout }),
      ...(stderr?.length === 0 && { stderr: "" }),
    });
    for (const part of stderr ?? []) expect(result.stderr).toContain(part);
    for (const [name, content] of Object.entries<{ has?: string }>(after)) {
      if (content.has !== undefined) expect(readFileSync(name, "utf8")).toContain(content.has);
      else expect(readFileSync(name, "latin1")).toBe(bytesOf(content).toString("latin1"));
    }
  },
);
