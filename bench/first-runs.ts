import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ContentHandlerProxy, createParser } from "xmlpipe";
import { corpusFile, DOCUMENTS, OBJECT_DOCUMENTS } from "./corpus";
import { firstRun } from "./measure";
import { type Comparison, type Plan, printComparisons } from "./table";

const SIZES = { "30 kB": 30e3, "300 kB": 300e3, "2 MB": 2e6 };

/** Writes the start of a document, with the end tags that it then lacks, and returns the file's name. */
function writeStart(folder: string, document: string, size: number): string {
  const bytes = readFileSync(corpusFile(document));
  const start = bytes.subarray(0, bytes.indexOf("</", size));
  const endTags: string[] = [];
  const handler = {
    startElement: (_uri: string, _localName: string, qName: string) => endTags.unshift(`</${qName}>`),
    endElement: () => endTags.shift(),
  };
  createParser(new ContentHandlerProxy(handler)).write(start);
  const file = join(folder, `${document}-${size}.xml`);
  writeFileSync(file, Buffer.concat([start, Buffer.from(endTags.join(""))]));
  return file;
}

/** What a fresh process takes to load a package and to use it once. */
export function compareFirstRuns(plan: Plan): void {
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const parsing = (job: string, inputs: readonly string[], loader: "import" | "require"): Comparison => ({
      job,
      against: "saxes",
      inputs,
      ours: firstRun("xmlpipe", loader),
      theirs: firstRun("saxes", loader),
    });
    printComparisons(plan, [
      ...Object.entries(SIZES).map(([name, size]) =>
        parsing(
          `Parsing ${name}`,
          DOCUMENTS.map((document) => writeStart(folder, document, size)),
          "import",
        ),
      ),
      parsing("The whole documents, both with `require`", DOCUMENTS, "require"),
      {
        job: "`parseObject` of the whole documents",
        against: "fast-xml-parser",
        inputs: OBJECT_DOCUMENTS,
        ours: firstRun("parseObject", "import", "string"),
        theirs: firstRun("fast-xml-parser", "import", "string"),
      },
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
