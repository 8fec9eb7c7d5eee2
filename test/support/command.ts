import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { main } from "../../packages/cli/src/main";

/** The built command, for tests that need a process of its own. */
export const BIN = join(__dirname, "../../dist/cli/bin.js");

/** Runs the command in this process. `terminal` says which streams are one. */
export async function runCommand(args, input = "", terminal = {}) {
  const result = { stdout: "", stderr: "" };
  const stream = (name) =>
    Object.assign(new Writable({ write: (chunk, _encoding, done) => done(void (result[name] += chunk)) }), {
      isTTY: terminal[name],
    });
  const status = await main(
    args,
    { stdin: Readable.from([Buffer.from(input)]), stdout: stream("stdout"), stderr: stream("stderr") },
    "1.2.3",
  );
  return { status, ...result };
}

/** The result of a run that prints these lines and nothing else. */
export const lines = (...texts) => ({
  status: 0,
  stdout: texts.map((text) => `${text}\n`).join(""),
  stderr: "",
});
