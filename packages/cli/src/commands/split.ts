import { existsSync } from "node:fs";
import type { Command } from "commander";
import { XmlError } from "@xmlpipe/core";
import { tee } from "@xmlpipe/filters";
import { ProxyReceiver } from "@xmlpipe/receiver";
import { countMatches, split } from "@xmlpipe/select";
import { XmlSerializer } from "@xmlpipe/serializer";
import { UsageError } from "../failures";
import {
  addParseFlags,
  addPathFlags,
  collectValues,
  type CommonFlags,
  type PathFlags,
  wholeNumber,
} from "../flags";
import { checkOrder, type Input } from "../input";
import { type PendingFile, writeToFile } from "../output";
import type { PathWatch } from "../path-watch";
import { fileArgument } from "../patterns";
import { parseWithPauses } from "../pauses";
import type { Session } from "../session";

interface SplitFlags extends CommonFlags, PathFlags {
  readonly every: number;
  readonly output: string;
  readonly repeat?: string[];
}

const NUMBER = /%(0\d+)?d/g;

/** Closes and reopens the serializer after each document, so that each part is a complete output. */
class PartEnder extends ProxyReceiver {
  constructor(
    serializer: XmlSerializer,
    private readonly onEnd: () => void,
  ) {
    super(serializer);
  }

  override endDocument(): void {
    super.endDocument();
    super.close();
    this.onEnd();
    this.next.open();
  }

  override close(): void {}
}

/** The bytes of the parts, with null after each. */
async function* partsOf(
  input: Input,
  path: string,
  { every, repeat }: SplitFlags,
  watch: PathWatch,
): AsyncGenerator<Uint8Array | null> {
  const pieces: (Uint8Array | null)[] = [];
  const ender = new PartEnder(new XmlSerializer((chunk) => pieces.push(chunk), { newlines: true }), () =>
    pieces.push(null),
  );
  const repeated = repeat?.join(" | ");
  let head = split(path, every, { ...watch.optionsFor("the path", path), repeat: repeated })(ender);
  // The count is not used. This only lets `watch` see which branches of `--repeat` match.
  if (repeated !== undefined) {
    head = tee(countMatches(repeated, watch.optionsFor("--repeat", repeated)))(head);
  }
  for await (const _ of parseWithPauses(input, watch.recordNames(head))) {
    yield* pieces.splice(0);
  }
  watch.finishInput(input);
  watch.finish();
}

async function writeParts(
  pieces: AsyncGenerator<Uint8Array | null>,
  flags: SplitFlags,
  session: Session,
): Promise<void> {
  const nameFor = (number: number): string =>
    flags.output.replace(NUMBER, (_, width = "0") => String(number).padStart(Number(width), "0"));
  async function* part(first: Uint8Array): AsyncIterable<Uint8Array> {
    for (let piece: unknown = first; ArrayBuffer.isView(piece); piece = (await pieces.next()).value) {
      yield piece as Uint8Array;
    }
  }
  let number = 1;
  // A part that replaces the input is renamed last. Otherwise a later error would lose the rest of the input.
  const waiting: PendingFile[] = [];
  const postpone = (pending: PendingFile): void => void waiting.push(pending);
  try {
    for await (const first of pieces) {
      await writeToFile(part(first as Uint8Array), nameFor(number++), session, { postpone });
    }
    for (const pending of waiting) await pending.commit();
  } finally {
    for (const pending of waiting) await pending.close();
  }
  if (!existsSync(nameFor(number))) return;
  session.warn(
    new XmlError(
      "old-part",
      `${nameFor(number)} already existed, and this run did not write it; delete it if it is left from an earlier run`,
    ),
  );
}

export function addSplit(program: Command, session: Session): void {
  const command = program
    .command("split")
    .description("split a file into several documents, each with some of the elements that a path selects")
    .argument("<PATH>", "the elements to distribute, such as page")
    .addArgument(fileArgument())
    .requiredOption("--every <n>", "the number of elements in each part (required)", wholeNumber)
    .option(
      "--repeat <path>",
      "put these elements, if they come before the first record, in every part",
      collectValues,
    )
    .requiredOption(
      "-o, --output <name>",
      "the parts' name, with %d or %03d for the number; gzip if it ends in .gz",
    );
  addParseFlags(addPathFlags(command), [
    "split page wiki.xml.gz --every 10000 --repeat siteinfo -o part-%03d.xml",
  ]).action((path: string, file: string | undefined, flags: SplitFlags) => {
    checkOrder(path, file);
    if (flags.output.search(NUMBER) < 0) {
      throw new UsageError("-o needs %d in its name, for the number of each part");
    }
    if (flags.every < 1 || flags.every === Infinity) {
      throw new UsageError("--every must be a whole number, 1 or more");
    }
    const [input] = session.inputs([file], flags, false);
    return writeParts(partsOf(input, path, flags, session.watchPaths(flags)), flags, session);
  });
}
