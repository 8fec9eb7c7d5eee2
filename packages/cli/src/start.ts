import { fstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { descriptorStream } from "@xmlpipe/node";
import { main } from "./main";

/** Runs the command on this process's arguments and streams. */
export async function start(): Promise<void> {
  const { version } = JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")) as {
    version: string;
  };

  const streams = {
    // A getter, since just creating this stream changes how a shared terminal or pipe behaves.
    get stdin() {
      return process.stdin;
    },
    // After a plain stat of a pipe, Node's `require` stops following links. A stat with `bigint` avoids that bug,
    // which the library's own workaround does not fix on every Node 20.
    stdout: fstatSync(1, { bigint: true }).isFile() ? descriptorStream(1) : process.stdout,
    stderr: process.stderr,
  };

  process.exitCode = await main(process.argv.slice(2), streams, version);
}
