// Measures the first run of one job on one input, from before its package is loaded, and prints the result as JSON.
import { Handler } from "./handler";
import { documents } from "./inputs";
import { importFirst, load, OTHER_JOBS, PEERS } from "./peers";
import { type Job, LOSSY, Tally } from "./tally";

type Xmlpipe = typeof import("xmlpipe");

function parsing({ ContentHandlerProxy, createParser }: Xmlpipe): Job {
  return (chunks, tally) => {
    const parser = createParser(new ContentHandlerProxy(new Handler(tally)));
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
}

const JOBS: Record<string, () => Job> = {
  ...PEERS,
  ...OTHER_JOBS,
  xmlpipe: () => parsing(load("xmlpipe")),
  parseObject() {
    const { parseObject } = load<Xmlpipe>("xmlpipe");
    return ([text], tally) => tally.start(typeof parseObject(text, LOSSY));
  },
};

/** The packages of the jobs that are not named after their only one. */
const PACKAGES: Partial<Record<string, string[]>> = {
  ltx: ["ltx/lib/parsers/ltx.js"],
  "sax-wasm": ["sax-wasm", "entities"],
  parseObject: ["xmlpipe"],
};

async function main([name, loader, input, form]: string[]): Promise<void> {
  const [chunks] = documents(input, form);
  const start = performance.now();
  if (loader === "import") for (const each of PACKAGES[name] ?? [name]) await importFirst(each);
  const job = JOBS[name]();
  await job(chunks, new Tally(false));
  const milliseconds = performance.now() - start;
  const bytes = chunks.reduce((sum, chunk) => sum + Buffer.byteLength(chunk), 0);
  console.log(JSON.stringify({ speed: bytes / 1e3 / milliseconds }));
}

void main(process.argv.slice(2));
