import { createWriteStream, existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { corpusFile, DOCUMENTS, OBJECT_DOCUMENTS, SCAP_SCHEMA, UBL } from "./corpus";
import { recordRange, repeatedRecords } from "./long-input";
import { hasXerces, inJava, inWorker, isInstalled, type Result, ROOT, wholeCommand } from "./measure";
import { type Comparison, type Plan, printComparisons } from "./table";

const worker =
  (job: string, form = "bytes") =>
  (input: string): Result =>
    inWorker("worker.js", job, input, form);

/** Jobs of the library, on documents in memory. */
export function compareJobs(plan: Plan): void {
  const onCorpus = (
    job: string,
    ours: string,
    against: string,
    form?: string,
    theirs = against,
  ): Comparison => ({
    job,
    against,
    inputs: DOCUMENTS,
    ours: worker(ours, form),
    theirs: worker(theirs, form),
  });
  printComparisons(plan, [
    onCorpus("`parseDocument`", "tree", "txml", "string"),
    ...Object.entries({ "The same with `toObject`": "object", "`parseObject`": "object from events" }).map(
      ([job, ours]) => ({
        ...onCorpus(job, ours, "fast-xml-parser", "string"),
        inputs: OBJECT_DOCUMENTS,
      }),
    ),
    onCorpus("`parseObject`", "object from events", "xml2js", "string"),
    {
      ...onCorpus("Records to objects", "xmlpipe records", "xml-flow", "bytes", "xml-flow records"),
      inputs: ["kanjidic2"],
      sameContent: true,
    },
    onCorpus("`transform` with one `drop`", "drop", "our parser alone", "bytes", "empty receiver"),
    onCorpus("The same with `preserve`", "drop, preserving", "our parser alone", "bytes", "empty receiver"),
    { ...onCorpus("100,000 documents of 1 KB", "xmlpipe", "saxes"), inputs: ["messages"], sameContent: true },
    { ...onCorpus("Declarations on every element", "xmlpipe", "saxes"), inputs: ["soap"], sameContent: true },
  ]);
}

/** The same handlers on our proxies and on the packages that they were written for. */
export function compareProxies(plan: Plan): void {
  const rows = Object.entries({ SaxesProxy: "saxes", SaxJsProxy: "sax" }).flatMap(([proxy, against]) =>
    ["", ", no xmlns"].flatMap((mode) => {
      const row = { against, ours: worker(proxy + mode), theirs: worker(against + mode) };
      return [
        { ...row, job: `\`${proxy}\`${mode}`, inputs: DOCUMENTS },
        { ...row, job: "The same on a worksheet", inputs: ["worksheet"], sameContent: true },
      ];
    }),
  );
  printComparisons(plan, rows);
}

export function compareValidators(plan: Plan): void {
  const validator = (name: string) => (): Result => inWorker("validation-worker.js", name);
  const row = { job: "Validating `scap.xml`", inputs: ["scap"], ours: validator("xmlpipe") };
  const xerces = (input: string): Result => inJava("XercesValidation.java", SCAP_SCHEMA, corpusFile(input));
  const invoices = {
    job: "`readTyped` of 1,000 UBL invoices",
    against: "fast-xml-parser",
    inputs: ["ubl"],
    ours: (): Result => inWorker("invoice-worker.js", "xmlpipe"),
    theirs: (): Result => inWorker("invoice-worker.js", "fast-xml-parser"),
  };
  printComparisons(plan, [
    { ...row, against: "libxml2-wasm", theirs: validator("libxml2-wasm") },
    ...(hasXerces() ? [{ ...row, against: "Xerces-J", theirs: xerces }] : []),
    ...(existsSync(UBL) ? [invoices] : []),
  ]);
}

/** Jobs of the command, as whole processes. A peer that is not installed is left out. */
export async function compareCommands(plan: Plan): Promise<void> {
  if (!isInstalled("time")) {
    console.log("\nThe commands are not measured: that needs GNU time.");
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const [large, tiny] = [join(folder, "records.xml"), join(folder, "tiny.xml")];
    const range = recordRange();
    await pipeline(
      repeatedRecords(range, Math.ceil(150e6 / (range[1] - range[0]))),
      createWriteStream(large),
    );
    writeFileSync(tiny, "<a/>");
    const command =
      (words: string[]) =>
      (file: string): Result =>
        wholeCommand(statSync(file).size, [...words, file]);
    const rows: [job: string, file: string, ours: string[], theirs: string[]][] = [
      ["`format`, 150 MB", large, ["format"], ["xmllint", "--format"]],
      [
        "`select --count`, 150 MB",
        large,
        ["select", "--count", "//character"],
        ["xmllint", "--xpath", "count(//character)"],
      ],
      [
        "`filter --drop`, 150 MB",
        large,
        ["filter", "--drop", "/*/header"],
        ["xmlstarlet", "ed", "-P", "-d", "/*/header"],
      ],
      ["`check` of a tiny file", tiny, ["check"], ["node", "-e", "0"]],
    ];
    const xmlpipe = (words: string[]): ((file: string) => Result) =>
      command([process.execPath, join(ROOT, "dist/cli/bin.js"), ...words]);
    printComparisons(
      plan,
      rows
        .filter(([, , , [peer]]) => isInstalled(peer))
        .map(([job, file, ours, theirs]) => ({
          job,
          against: `\`${theirs.slice(0, file === tiny ? 3 : 2).join(" ")}\``,
          inputs: Array<string>(file === tiny ? 10 : 1).fill(file),
          ours: xmlpipe(ours),
          theirs: command(theirs),
        })),
    );
    const everyday = {
      "`select character`": "select character",
      "`select` with two `--field`": "select character --field literal=literal --field grade=misc/grade",
      "`select character --as json`": "select character --as json",
      "`filter --drop dic_number --preserve`": "filter --drop dic_number --preserve",
    };
    printComparisons(
      plan,
      Object.entries(everyday).map(([job, words]) => ({
        job,
        against: "`check`",
        inputs: [large],
        ours: xmlpipe(words.split(" ")),
        theirs: xmlpipe(["check"]),
      })),
      "time",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
