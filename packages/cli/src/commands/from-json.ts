import type { Command } from "commander";
import { notAName, parseName } from "@xmlpipe/buffers";
import { isNCName, splitName, XmlError } from "@xmlpipe/core";
import { DEFAULT_LIMITS } from "@xmlpipe/receiver";
import { serialize } from "@xmlpipe/pipeline";
import { XmlElement } from "@xmlpipe/tree";
import { UsageError } from "../failures";
import {
  addStrictAndExamples,
  collectPairs,
  type CommonFlags,
  knownEncoding,
  outputOption,
  type Pairs,
  parseIndent,
  wholeNumber,
} from "../flags";
import type { Input } from "../input";
import { type Item, ItemSplitter } from "../json/items";
import { advance, decodeText } from "../json/text";
import { ValueReader } from "../json/values";
import { fileArgument } from "../patterns";
import type { Session } from "../session";

interface FromJsonFlags extends CommonFlags {
  readonly root: string;
  readonly record?: string;
  readonly ns?: Pairs;
  readonly indent?: string;
  readonly outputEncoding?: string;
}

const EXAMPLES = [
  "from-json settings.json --root settings --indent 2",
  "from-json urls.jsonl --root '{http://www.sitemaps.org/schemas/sitemap/0.9}urlset' --record url -o sitemap.xml",
];

/** An empty element for a flag's `name`, `p:name` or `{uri}name`. */
function elementFor(flag: string, text: string): XmlElement {
  const name = parseName(text);
  if (name === null) throw new UsageError(`${flag}: ${notAName(text)}`);
  const { prefix, uri, localName } = name;
  const attributes = uri === null ? {} : { [prefix === "" ? "xmlns" : `xmlns:${prefix}`]: uri };
  return new XmlElement(prefix === "" ? localName : `${prefix}:${localName}`, attributes);
}

/** Converts a JSON value to an element, with the name and namespace declarations of a template element. */
function elementFromValue({ name, attributes }: XmlElement, value: unknown): XmlElement {
  const element = XmlElement.fromObject(name, value as object);
  element.attributes = { ...attributes, ...element.attributes };
  return element;
}

async function* convert(input: Input, flags: FromJsonFlags, session: Session): AsyncIterable<Uint8Array> {
  const { name: systemId } = input;
  const root = elementFor("--root", flags.root);
  for (const [prefix, uri] of flags.ns ?? []) {
    if (!isNCName(prefix)) throw new UsageError(`--ns: "${prefix}" cannot be a prefix`);
    root.attributes[`xmlns:${prefix}`] = uri;
  }
  const record = flags.record === undefined ? null : elementFor("--record", flags.record);
  const declared = Object.keys({ ...root.attributes, ...record?.attributes }).map((key) =>
    key.slice("xmlns:".length),
  );
  const [prefix] = splitName(record?.name ?? "");
  if (prefix !== "" && !declared.includes(prefix)) {
    throw new UsageError(`the prefix of --record is not declared; pass --ns ${prefix}=URI`);
  }
  const items = new ItemSplitter(
    systemId,
    record !== null,
    flags.maxRecordLength ?? DEFAULT_LIMITS.maxRecordLength,
  );
  const values = new ValueReader(systemId, record !== null, declared, session.warnings.add);
  let line = -1;

  async function* elements(): AsyncIterable<XmlElement> {
    const make = (item: Item): XmlElement => {
      const start = { line: item.line, column: item.column };
      advance(start, item.text.slice(0, item.text.search(/\S|$/)));
      ({ line } = start);
      return elementFromValue(record ?? root, values.read(item));
    };
    for await (const text of decodeText(input.source, systemId, flags.encoding)) {
      for (const item of items.write(text)) yield make(item);
    }
    for (const item of items.end()) yield make(item);
    if (items.isBlank) session.warn(new XmlError("bad-json", "the file is empty", { systemId }));
  }

  const output = { newlines: true, indent: flags.indent, encoding: flags.outputEncoding };
  try {
    if (record !== null) yield* serialize(root, elements(), output);
    else for await (const element of elements()) yield* serialize(element, [], output);
  } catch (error) {
    // Errors from building or serializing an element have no position, so add the file and the value's line.
    if (!(error instanceof XmlError) || error.systemId !== null || line < 0) throw error;
    const fault = `in the value that starts here, ${error.fault}`;
    throw new XmlError(error.code, fault, { systemId, line, remedies: error.remedies });
  }
}

export function addFromJson(program: Command, session: Session): void {
  const command = program
    .command("from-json")
    .description("convert JSON to XML: @name is an attribute, #text is text, and an array repeats an element")
    .addArgument(fileArgument())
    .requiredOption("--root <name>", "the root's name; {uri}name gives it a namespace")
    .option("--record <name>", "make one element with this name from each array item, or from each line")
    .option("--ns <prefix=uri>", "declare a prefix on the root", collectPairs)
    .option("--indent <n>", "spaces for each level, or tab; default: no layout", parseIndent)
    .option("--encoding <name>", "the input's encoding, if it is not Unicode", knownEncoding)
    .option("--output-encoding <name>", "the output's encoding")
    .option(
      "--max-record-length <n>",
      `the most characters in one value; default: ${DEFAULT_LIMITS.maxRecordLength}`,
      wholeNumber,
    )
    .addOption(outputOption());
  addStrictAndExamples(command, EXAMPLES).action((file: string | undefined, flags: FromJsonFlags) => {
    const [input] = session.inputs([file], flags);
    return session.print(convert(input, flags, session), flags, true);
  });
}
