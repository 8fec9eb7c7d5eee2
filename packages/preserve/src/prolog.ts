import { unicodeName } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { nonUtf8Encoding, type Output, type OutputOptions } from "@xmlpipe/serializer";
import type { InputDocument, Prolog, Source } from "./source";

const { FRAGMENT, NOT_STANDALONE, STANDALONE, XML_1_1, XML_DECLARATION } = ReceiverOptions;

/** Whether two names mean the same encoding. A `wanted` of `UTF-16` accepts either byte order. */
export function isSameEncoding(wanted: string, actual: string): boolean {
  const simple = (name: string): string => unicodeName(name) ?? name.toLowerCase().replace(/[^a-z0-9]/g, "");
  return simple(wanted) === simple(actual) || simple(wanted) === unicodeName(actual)?.slice(0, 6);
}

const ENCODING = /(encoding\s*=\s*["'])([^"']*)/;

/** Sets the encoding in an XML declaration, and changes nothing else. */
function withEncoding(encoding: string, declaration: string): string {
  if (ENCODING.test(declaration)) {
    return declaration.replace(ENCODING, (_, start: string) => start + encoding);
  }
  return declaration.replace(
    /(["'])[^"']*\1/,
    (version, quote: string) => `${version} encoding=${quote}${encoding}${quote}`,
  );
}

function declarationFor(properties: number): string {
  const standalone =
    (properties & (STANDALONE | NOT_STANDALONE)) === 0
      ? ""
      : ` standalone="${(properties & STANDALONE) === 0 ? "no" : "yes"}"`;
  return `<?xml version="${(properties & XML_1_1) === 0 ? "1.0" : "1.1"}"${standalone}?>`;
}

/** Chooses the output's encoding, and writes the byte order mark and the XML declaration of each document. */
export class PrologWriter {
  /** All the documents of one output use the encoding of the first. Null until the first is written. */
  private firstEncoding: string | null = null;
  private latest: Prolog | null = null;

  constructor(
    private readonly source: Source,
    private readonly output: Output,
    private readonly options: OutputOptions,
  ) {}

  /** `properties` are the document's properties after the stages. Returns true if no XML declaration was written. */
  write({ prolog, properties: original }: InputDocument, properties: number): boolean {
    const { options, output, source } = this;
    const { declaration, marked } = prolog;
    // A string has been decoded already, but its declaration must still be true of the bytes that are written.
    const own = prolog.encoding ?? (marked ? null : ENCODING.exec(declaration)?.[2]) ?? "UTF-8";
    const wanted = options.encoding ?? this.firstEncoding;
    const changes = wanted !== null && !isSameEncoding(wanted, own);
    const encoding = nonUtf8Encoding({ encoding: changes ? wanted : own });
    if (this.firstEncoding === null) {
      this.firstEncoding = own;
      output.outlet.start(output.outlet.writesBytes || wanted !== null ? encoding : null, true, !changes);
    }
    // A stage may split one document into several, but the input had only one byte order mark.
    if (marked && !changes && prolog !== this.latest) output.raw("\uFEFF");
    this.latest = prolog;

    const isNeeded = (properties & XML_1_1) !== 0 || (encoding !== null && (changes || declaration !== ""));
    if (!isNeeded && !(options.declaration ?? (properties & XML_DECLARATION) !== 0)) return true;
    const isKept = properties === original && declaration !== "";
    const text = isKept ? declaration : declarationFor(properties);
    output.raw(isKept && !changes ? text : withEncoding(changes ? wanted : own, text));
    if (declaration === "" && (properties & FRAGMENT) === 0) output.raw(source.lineEnd);
    return false;
  }
}
