import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusFile, DOCUMENTS, UBL } from "./corpus";
import { someRecords } from "./long-input";
import { inWorker, type Result } from "./measure";
import { type Plan, printComparisons, printTable } from "./table";

const SETTINGS = `<?xml version="1.0" encoding="UTF-8"?>
<settings version="2">
  <server name="main" port="8080"/>
  <!-- Set this to false in production. -->
  <debug>true</debug>
  <paths>
    <path kind="data">/var/lib/shop</path>
    <path kind="log">/var/log/shop</path>
  </paths>
</settings>
`;

const PATHS = [
  "//character[misc/grade='1']/literal",
  "//q_code[@qc_type='skip']/text()",
  "//rmgroup[reading/@r_type='ja_on']/meaning",
  "//literal",
  "count(//*)",
];

/** Jobs on an XmlDocument. */
export function compareDocuments(plan: Plan): void {
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const [settings, records] = [join(folder, "settings.xml"), join(folder, "records.xml")];
    writeFileSync(settings, SETTINGS);
    writeFileSync(records, someRecords());
    const editor =
      (name: string) =>
      (file: string): Result =>
        inWorker("document-worker.js", name, file);
    const rows = [
      ["300 bytes", "slimdom", settings],
      ["a 16 kB invoice", "slimdom", join(UBL, "samples/Allowance-example.xml")],
      ["gl", "slimdom", corpusFile("gl")],
      ["3 MB", "libxml2-wasm", records],
    ];
    printComparisons(
      plan,
      rows
        .filter(([, , file]) => existsSync(file))
        .map(([name, against, file]) => ({
          job: `Parse, edit and save ${name}`,
          against,
          inputs: [file],
          ours: editor("xmlpipe"),
          theirs: editor(against),
        })),
    );
    const evaluator =
      (name: string, path: string) =>
      (file: string): Result =>
        inWorker("path-worker.js", name, file, path);
    printComparisons(
      plan,
      PATHS.map((path) => ({
        job: `The path \`${path}\``,
        against: "libxml2-wasm",
        inputs: [records],
        ours: evaluator("xmlpipe", path),
        theirs: evaluator("libxml2-wasm", path),
        // The manual shows the fastest and the slowest.
        isDetail: path !== PATHS[0] && path !== PATHS.at(-1),
        sameContent: true,
      })),
    );
    if (!"Memory".includes(plan.only)) return;
    const heaps = DOCUMENTS.map((name) => editor("heap")(corpusFile(name)).heap?.toFixed(1) ?? "");
    printTable(["Memory", ...DOCUMENTS], [["Bytes for each byte of input", ...heaps]]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
