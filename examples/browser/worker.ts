// Parses off the main thread, so that the page stays responsive.
import { BaseReceiver, decompress, parseStream, records } from "xmlpipe";
import type { Reply, Request } from "./messages";

const MOST_PATHS = 300;
const MOST_RECORDS = 10;
const LONGEST_SHOWN = 4000;

const reply = (message: Reply): void => postMessage(message);

class Outline extends BaseReceiver {
  readonly counts = new Map<string, number>();
  incomplete = false;
  private readonly paths = [""];

  override startElement(nameCode: number): void {
    const path = `${this.paths[this.paths.length - 1]}/${this.names.getDisplayName(nameCode)}`;
    const count = this.counts.get(path) ?? 0;
    if (count > 0 || this.counts.size < MOST_PATHS) this.counts.set(path, count + 1);
    else this.incomplete = true;
    this.paths.push(path);
  }

  override endElement(): void {
    this.paths.pop();
  }
}

async function sendOutline(file: File): Promise<string> {
  const outline = new Outline();
  let read = 0;
  let due = 0;
  const report = (): void =>
    reply({ kind: "outline", share: read / (file.size || 1), rows: [...outline.counts] });
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      read += chunk.length;
      controller.enqueue(chunk);
      if (performance.now() < due) return;
      due = performance.now() + 150;
      report();
    },
  });
  await parseStream(decompress(file.stream().pipeThrough(counter), file.name), outline).finally(report);
  return `${file.name} is well-formed.${outline.incomplete ? ` Only its first ${MOST_PATHS} paths are listed.` : ""}`;
}

async function sendRecords(file: File, path: string): Promise<string> {
  let count = 0;
  for await (const record of records(decompress(file), path)) {
    const xml = record.toXml({ indent: true });
    reply({ kind: "record", xml: xml.length > LONGEST_SHOWN ? `${xml.slice(0, LONGEST_SHOWN)}…` : xml });
    if (++count === MOST_RECORDS) return `The first ${count}.`;
  }
  return `${count} in all.`;
}

onmessage = ({ data: { file, path } }: MessageEvent<Request>) => {
  (path === undefined ? sendOutline(file) : sendRecords(file, path)).then(
    (message) => reply({ kind: "done", message }),
    (error: unknown) => reply({ kind: "failed", message: String(error) }),
  );
};
