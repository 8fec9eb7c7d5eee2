// Run with: npm run browser
// All that comes from the file goes in as textContent, so it can never become markup.
import type { Fault, Reply, Request } from "./messages";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const fileInput = byId("file") as HTMLInputElement;
const pathInput = byId("path") as HTMLInputElement;
const recoverInput = byId("recover") as HTMLInputElement;
const workers = new Map<string, Worker>();
let file: File | undefined;
let schemas: File[] = [];

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Fills a panel from a new worker, and stops the one that was filling it. */
function start(panel: "outline" | "records", request: Request | null): void {
  const status = byId(`${panel}-status`);
  workers.get(panel)?.terminate();
  byId(panel).replaceChildren();
  status.className = "";
  status.textContent = request === null ? "" : "Reading…";
  if (request === null) return;
  const worker = new Worker("bundle/worker.js");
  workers.set(panel, worker);
  worker.onmessage = ({ data }: MessageEvent<Reply>) => {
    if (data.kind === "outline") showOutline(data.share, data.rows);
    else if (data.kind === "record") byId("records").append(create("pre", data.xml));
    else if (data.kind === "fault") showFault(data.fault);
    else [status.className, status.textContent] = [data.kind, data.message];
  };
  worker.postMessage(request);
}

/** Rows are kept and only their counts change, so that they can be clicked while the file is being read. */
function showOutline(share: number, rows: [path: string, count: number][]): void {
  (byId("progress") as HTMLProgressElement).value = share;
  const table = byId("outline") as HTMLTableElement;
  for (const [path] of rows.slice(table.rows.length)) {
    const button = create("button", path);
    button.onclick = () => {
      pathInput.value = path;
      showRecords();
    };
    table.append(create("tr", create("td"), create("td", button)));
  }
  rows.forEach(([, count], i) => (table.rows[i].cells[0].textContent = count.toLocaleString()));
}

function showFault({ excerpt, place, text }: Fault): void {
  const item = create("li", create("b", place === "" ? "" : `${place}: `), text);
  if (excerpt !== null) item.append(create("pre", excerpt));
  byId("faults").append(item);
}

const currentRequest = (): Request | null =>
  file === undefined ? null : { file, schemas, recover: recoverInput.checked };

function showRecords(): void {
  const request = currentRequest();
  start(
    "records",
    request === null || pathInput.value.trim() === "" ? null : { ...request, path: pathInput.value },
  );
}

function showAll(): void {
  byId("schema").hidden = schemas.length === 0;
  byId("schema-names").textContent = schemas.map(({ name }) => name).join(", ");
  byId("faults").replaceChildren();
  start("outline", currentRequest());
  showRecords();
}

/** A document and a schema may come together, or one after the other in either order. */
function choose(files: FileList | null | undefined): void {
  const chosen = Array.from(files ?? []);
  if (chosen.length === 0) return;
  const isSchema = ({ name }: File): boolean => /\.xsd$/i.test(name);
  if (chosen.some(isSchema)) schemas = chosen.filter(isSchema);
  file = chosen.find((each) => !isSchema(each)) ?? file;
  showAll();
}

fileInput.onchange = () => {
  choose(fileInput.files);
  // Or choosing the same file again, after mending it, would do nothing.
  fileInput.value = "";
};
recoverInput.onchange = showAll;
byId("forget").onclick = () => {
  schemas = [];
  showAll();
};
pathInput.oninput = showRecords;
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  choose(event.dataTransfer?.files);
};
