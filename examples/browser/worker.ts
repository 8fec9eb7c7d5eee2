// Parses off the main thread, so that the page stays responsive.
import { BaseReceiver, chain, decompress, parseStream, records, XmlError } from "xmlpipe";
import { faultOf, validation } from "./checks";
import type { Reply, Request } from "./messages";

const MOST_PATHS = 300;
const MOST_FAULTS = 100;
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

async function sendOutline({ file, recover, schemas }: Request): Promise<Reply> {
  const outline = new Outline();
  let faults = 0;
  const onFault = (fault: XmlError): void => {
    if (++faults <= MOST_FAULTS) reply({ kind: "fault", fault: faultOf(fault, file) });
  };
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
  try {
    const stages = schemas.length > 0 ? [await validation(schemas, onFault)] : [];
    const source = decompress(file.stream().pipeThrough(counter), file.name);
    await parseStream(source, chain(stages, outline), { recover, onWarning: onFault }).finally(report);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    reply({ kind: "fault", fault: faultOf(error, file) });
    return { kind: "failed", message: `${file.name} could not be read past the last fault below.` };
  }
  const sentences = [
    faults > 0
      ? `${file.name} has ${faults.toLocaleString()} ${faults === 1 ? "fault" : "faults"}.`
      : `${file.name} is ${schemas.length > 0 ? "valid" : "well-formed"}.`,
    faults > MOST_FAULTS && `The first ${MOST_FAULTS} are listed.`,
    outline.incomplete && `Only its first ${MOST_PATHS} paths are listed.`,
  ];
  return { kind: faults > 0 ? "failed" : "done", message: sentences.filter(Boolean).join(" ") };
}

async function sendRecords({ file, recover }: Request, path: string): Promise<Reply> {
  let count = 0;
  // The other worker lists the repairs.
  for await (const record of records(decompress(file), path, { recover, onWarning: () => undefined })) {
    const xml = record.toXml({ indent: true });
    reply({ kind: "record", xml: xml.length > LONGEST_SHOWN ? `${xml.slice(0, LONGEST_SHOWN)}…` : xml });
    if (++count === MOST_RECORDS) return { kind: "done", message: `The first ${count}.` };
  }
  return { kind: "done", message: `${count} in all.` };
}

onmessage = ({ data: request }: MessageEvent<Request>) => {
  const { file, path } = request;
  (path === undefined ? sendOutline(request) : sendRecords(request, path)).then(reply, (error: unknown) => {
    const { place, text } =
      error instanceof XmlError ? faultOf(error, file) : { place: "", text: String(error) };
    reply({ kind: "failed", message: place === "" ? text : `${place}: ${text}` });
  });
};
