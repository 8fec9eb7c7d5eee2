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
    // A getter, since the mere making of this stream changes how a shared terminal or pipe behaves.
    get stdin() {
      return process.stdin;
    },
    // With bigint it leaves no trace for `require` to trip over, which not every Node 20 lets the library mend.
    stdout: fstatSync(1, { bigint: true }).isFile() ? descriptorStream(1) : process.stdout,
    stderr: process.stderr,
  };

  process.exitCode = await main(process.argv.slice(2), streams, version);
}
