import { Command, CommanderError } from "commander";
import { printable } from "@xmlpipe/core";
import { BAD_USAGE } from "./failures";
import type { CommonFlags } from "./flags";
import { Session } from "./session";
import type { Streams } from "./terminal";

/** Each command is loaded on demand, with the parts of the library that it needs, so that a run starts sooner. */
const COMMANDS = new Map([
  ["check", async () => (await import("./commands/check.js")).addCheck],
  ["events", async () => (await import("./commands/events.js")).addEvents],
  ["outline", async () => (await import("./commands/outline.js")).addOutline],
  ["select", async () => (await import("./commands/select.js")).addSelect],
  ["filter", async () => (await import("./commands/filter.js")).addFilter],
  ["format", async () => (await import("./commands/format.js")).addFormat],
  ["split", async () => (await import("./commands/split.js")).addSplit],
  ["merge", async () => (await import("./commands/merge.js")).addMerge],
  ["from-json", async () => (await import("./commands/from-json.js")).addFromJson],
  ["types", async () => (await import("./commands/types.js")).addTypes],
]);

const FOOTER = `
Each command reads standard input without a FILE, and gzip as well as plain XML.
Exit status: 0 success, 1 bad XML or a warning under --strict, 2 bad usage or I/O.

Examples:
  xmlpipe outline dump.xml.gz
  xmlpipe select book shop.xml --as csv --field id=@id --field title=title
  xmlpipe filter feed.xml --drop email -o feed.xml
  xmlpipe select --help`;

/** Runs the command, and returns its exit status. */
export async function main(args: readonly string[], streams: Streams, version: string): Promise<number> {
  const session = new Session(streams);
  // Ignore error events: an error on stdout also reaches the callback of `write`, and one on stderr cannot be
  // reported.
  for (const stream of [streams.stdout, streams.stderr]) stream.on("error", () => undefined);
  const program = new Command("xmlpipe")
    .description("Check, explore, query and rewrite XML files of any size.")
    .version(version)
    // Without this, commander would read -V as --version even where it is the value of a command's flag.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      // A message may repeat an argument, and a file's name can have control characters in it.
      outputError: (text, write) => write(text.replace(/[^\n]+/g, printable)),
    })
    .hook("preAction", (_, command) => {
      session.strict = command.opts<CommonFlags>().strict === true;
    })
    .showHelpAfterError("(add --help for usage)")
    .addHelpText("after", FOOTER);
  const named = COMMANDS.get(args[0]);
  for (const load of named ? [named] : COMMANDS.values()) {
    const addCommand = await load();
    addCommand(program, session);
  }
  for (const command of program.commands) command.version(version).options.at(-1)?.hideHelp();
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    session.report(error);
  }
  return session.finish();
}
