// Measures the first run of one job on one input, from before its package is loaded, and prints the result as JSON.
import { Handler } from "./handler";
import { documents } from "./inputs";
import { load, OTHER_JOBS, PEERS } from "./peers";
import { type Job, LOSSY, Tally } from "./tally";

type Xmlpipe = typeof import("xmlpipe");

function parsing({ ContentHandlerProxy, createParser }: Xmlpipe): Job {
  return (chunks, tally) => {
    const parser = createParser(new ContentHandlerProxy(new Handler(tally)));
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
}

const idle = (): Job => () => undefined;

const JOBS: Record<string, () => Job | Promise<Job>> = {
  ...PEERS,
  ...OTHER_JOBS,
  xmlpipe: () => parsing(load("xmlpipe")),
  "xmlpipe by import": () => import("xmlpipe").then(parsing),
  parseObject() {
    const { parseObject } = load<Xmlpipe>("xmlpipe");
    return ([text], tally) => tally.start(typeof parseObject(text, LOSSY));
  },
  "require xmlpipe": () => (load("xmlpipe"), idle()),
  "import xmlpipe": () => import("xmlpipe").then(idle),
  "require saxes": () => (load("saxes"), idle()),
};

async function main(name: string, input: string, form: string): Promise<void> {
  const [chunks] = documents(input, form);
  const start = performance.now();
  const job = await JOBS[name]();
  await job(chunks, new Tally(false));
  const milliseconds = performance.now() - start;
  const bytes = chunks.reduce((sum, chunk) => sum + Buffer.byteLength(chunk), 0);
  console.log(JSON.stringify({ speed: bytes / 1e3 / milliseconds }));
}

void main(process.argv[2], process.argv[3], process.argv[4]);
