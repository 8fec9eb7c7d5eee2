import { existsSync } from "node:fs";
import { corpusFile, DOCUMENTS, OBJECT_DOCUMENTS, PAIN, SCAP_SCHEMA, UBL } from "./corpus";
import { hasXerces, inJava, inWorker, type Result } from "./measure";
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
    {
      ...onCorpus("The same with `toObject`", "object", "fast-xml-parser", "string"),
      inputs: OBJECT_DOCUMENTS,
      isDetail: true,
    },
    {
      ...onCorpus("`parseObject`", "object from events", "fast-xml-parser", "string"),
      inputs: OBJECT_DOCUMENTS,
    },
    onCorpus("`parseObject`", "object from events", "xml2js", "string"),
    {
      ...onCorpus("Records to objects", "xmlpipe records", "xml-flow", "bytes", "xml-flow records"),
      inputs: ["kanjidic2"],
      sameContent: true,
    },
    onCorpus("`transform` with one `drop`", "drop", "our parser alone", "bytes", "empty receiver"),
    {
      ...onCorpus(
        "The same with `preserve`",
        "drop, preserving",
        "our parser alone",
        "bytes",
        "empty receiver",
      ),
      isDetail: true,
    },
    ...["stringifyObject", "XmlWriter", "toXml"].map((name) => ({
      job: `\`${name}\`, 3 MB`,
      against: "fast-xml-parser",
      inputs: ["kanjidic2"],
      ours: (): Result => inWorker("writing-worker.js", name),
      theirs: (): Result => inWorker("writing-worker.js", "fast-xml-parser"),
      isDetail: name !== "stringifyObject",
      sameContent: true,
    })),
    { ...onCorpus("100,000 documents of 1 KB", "xmlpipe", "saxes"), inputs: ["messages"], sameContent: true },
    {
      ...onCorpus("Declarations on every element", "xmlpipe", "saxes"),
      inputs: ["soap"],
      sameContent: true,
      isDetail: true,
    },
  ]);
}

/** The same handlers on our proxies and on the packages that they were written for. */
export function compareProxies(plan: Plan): void {
  const rows = Object.entries({ SaxesProxy: "saxes", SaxJsProxy: "sax" }).flatMap(([proxy, against]) =>
    ["", ", no xmlns"].flatMap((mode) => {
      const row = { against, ours: worker(proxy + mode), theirs: worker(against + mode) };
      return [
        { ...row, job: `\`${proxy}\`${mode}`, inputs: DOCUMENTS, isDetail: mode !== "" },
        { ...row, job: "The same on a worksheet", inputs: ["worksheet"], sameContent: true, isDetail: true },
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
  const payment = (name: string) => (): Result => inWorker("payment-worker.js", name);
  const payments = [
    ["`faultsOf` of a 2 kB payment", "libxml2-wasm", "faultsOf"],
    ["Typed records of 30 MB of payments", "validation alone", "typed records"],
  ].map(([job, against, ours]) => ({
    job,
    against,
    inputs: ["pain"],
    ours: payment(ours),
    theirs: payment(against),
    isDetail: against === "validation alone",
  }));
  printComparisons(plan, [
    { ...row, against: "libxml2-wasm", theirs: validator("libxml2-wasm") },
    ...(hasXerces() ? [{ ...row, against: "Xerces-J", theirs: xerces }] : []),
    ...(existsSync(UBL) ? [invoices] : []),
    ...(existsSync(PAIN) ? payments : []),
  ]);
}
