// Copies one of the documents, and prints the length of the copy or the error.
import {
  ContentHandlerProxy,
  createParser,
  createSaxesParser,
  drop,
  parseStream,
  records,
  sortBy,
  transform,
  XmlDocument,
} from "xmlpipe";
import { compileSchema, faultsOf } from "xmlpipe/validator";
import { EXTREME, HOSTILE } from "./documents";

/** Keeps one small record from each large chunk, and returns how much heap stays in use for each. */
async function keepRecords(parser) {
  function* source() {
    yield "<a>";
    for (let i = 0; i < 2000; i++)
      yield `<pad>${"x".repeat(60_000)}</pad><some-long-name-${i} xmlns:p="urn:long-enough:${i}" k="a value of some length">text of some length<!--a comment of some length--></some-long-name-${i}>`;
    yield "</a>";
  }
  const heap = () => (gc(), process.memoryUsage().heapUsed);
  const [before, kept] = [heap(), []];
  for await (const record of records(source(), "*[@k]", { parser })) kept.push(record);
  return (heap() - before) / kept.length;
}

/** How many kilobytes stay in memory for one clone from each of five documents of 1 MB, and how many clones. */
function keepClones() {
  const heap = () => (gc(), process.memoryUsage().heapUsed);
  const bytes = Buffer.from(`<r>${'<i k="1"><c>some text that is here</c></i>\n'.repeat(25000)}</r>`);
  const before = heap();
  const clones = [1, 2, 3, 4, 5].map(() => XmlDocument.parse(bytes).find("r/i").clone());
  return [(heap() - before) / 1000, clones.length];
}

/** How many bytes stay in memory after 50,000 small documents with names of their own have met one schema. */
function readEndlessNames() {
  const heap = () => (gc(), process.memoryUsage().heapUsed);
  const schema = compileSchema({
    content: '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>',
  });
  const before = heap();
  for (let i = 0; i < 50_000; i++) faultsOf(schema, `<r><p${i}:n${i} xmlns:p${i}="urn:${i}" k${i}=""/></r>`);
  const grown = heap() - before;
  return faultsOf(schema, "<r/>").length === 0 ? grown : Infinity;
}

/** Sorts small records that stand far apart, so that holding the input around them would fill the heap. */
async function sortSparse(parser) {
  function* source() {
    yield "<r>";
    for (let i = 0; i < 16_000; i++) yield `<i k="${-i}"><a>é名</a></i><big>${"x".repeat(16_000)}</big>`;
    yield "</r>";
  }
  const options = {
    parser,
    limits: { maxRecordLength: 2 ** 20 },
    onWarning() {},
    output: { preserve: true },
  };
  let length = 0;
  for await (const chunk of transform(source(), [drop("big"), sortBy("i", "number(@k)")], options))
    length += chunk.length;
  return length;
}

async function main(name, parser) {
  if (name === "sparse records") return sortSparse(parser);
  if (name === "endless names") return readEndlessNames();
  if (name === "kept records") return keepRecords(parser);
  if (name === "kept clones") return keepClones();
  if (name in HOSTILE) return parseStream(HOSTILE[name][1](), new ContentHandlerProxy({}), { parser });
  let length = 0;
  for await (const chunk of transform(EXTREME[name](), [], { parser })) length += chunk.length;
  return length;
}

main(process.argv[2], process.argv[3] === "saxes" ? createSaxesParser : createParser).then(
  (result) => console.log(JSON.stringify({ result })),
  ({ name, code, message }) => console.log(JSON.stringify({ name, code, message })),
);
