import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { packageHandlers } from "./package-handlers";
import type { Chunks, Job, Tally } from "./tally";

// Each peer is loaded only in its own process, and typed just as far as it is used.

const requireHere = createRequire(__filename);
const imported = new Map<string, unknown>();

/** Loads a package with `import`, so that `load` returns that copy. */
export async function importFirst(name: string): Promise<void> {
  const namespace = (await import(name)) as { default?: unknown };
  imported.set(name, namespace.default ?? namespace);
}

export const load = <T>(name: string): T => (imported.get(name) ?? requireHere(name)) as T;

interface Emitter {
  on(event: string, listener: (...args: never[]) => void): unknown;
  write(text: string): unknown;
  close(): unknown;
  end(): unknown;
}

function decode(chunks: Chunks, write: (text: string) => unknown): void {
  const decoder = new StringDecoder("utf8");
  for (const chunk of chunks) write(decoder.write(chunk));
}

function openPlainTag(tally: Tally, name: string, attributes: Record<string, string>): void {
  tally.start(name);
  for (const key in attributes) tally.attribute(key, attributes[key]);
}

function saxes(xmlns = true): Job {
  const { SaxesParser } = load<{ SaxesParser: new (options: object) => Emitter }>("saxes");
  return (chunks, tally) => {
    const parser = new SaxesParser({ xmlns });
    for (const [event, handler] of Object.entries(packageHandlers(tally))) parser.on(event, handler);
    decode(chunks, (text) => parser.write(text));
    parser.close();
  };
}

function sax(xmlns = true): Job {
  const { parser: create } = load<{
    parser: (strict: boolean, options: object) => Emitter & Record<string, unknown>;
  }>("sax");
  return (chunks, tally) => {
    const parser = create(true, { xmlns });
    // By name, as its users do. After Object.assign, V8 keeps the parser as a dictionary, and it is half as fast.
    const { opentag, closetag, text, cdata } = packageHandlers(tally);
    parser.onopentag = opentag;
    parser.onclosetag = closetag;
    parser.ontext = text;
    parser.oncdata = cdata;
    decode(chunks, (text) => parser.write(text));
    parser.close();
  };
}

function saxen(): Job {
  const { Parser } = load<{ Parser: new () => Emitter }>("saxen");
  type Decode = (text: string) => string;
  return (chunks, tally) => {
    const parser = new Parser();
    parser.on("openTag", (name: string, getAttributes: () => Record<string, string>, resolve: Decode) => {
      tally.start(name);
      const attributes = getAttributes();
      for (const key in attributes) tally.attribute(key, resolve(attributes[key]));
    });
    parser.on("closeTag", () => tally.end());
    parser.on("text", (text: string, resolve: Decode) => tally.text(resolve(text)));
    parser.on("cdata", (text: string) => tally.text(text));
    // It stumbles over a DOCTYPE with an internal subset, and goes on.
    parser.on("error", () => undefined);
    decode(chunks, (text) => parser.write(text));
    parser.end();
  };
}

function ltx(): Job {
  const Parser = load<new () => Emitter>("ltx/lib/parsers/ltx.js");
  return (chunks, tally) => {
    const parser = new Parser();
    parser.on("startElement", (name: string, attributes: Record<string, string>) =>
      openPlainTag(tally, name, attributes),
    );
    parser.on("endElement", () => tally.end());
    parser.on("text", (text: string) => tally.text(text));
    decode(chunks, (text) => parser.write(text));
    parser.end();
  };
}

function htmlparser2(): Job {
  const { Parser } = load<{ Parser: new (handler: object, options: object) => Emitter }>("htmlparser2");
  return (chunks, tally) => {
    const onopentag = (name: string, attributes: Record<string, string>): void =>
      openPlainTag(tally, name, attributes);
    const parser = new Parser(
      { onopentag, onclosetag: () => tally.end(), ontext: (text: string) => tally.text(text) },
      { xmlMode: true },
    );
    decode(chunks, (text) => parser.write(text));
    parser.end();
  };
}

function saxWasm(): Job {
  type Detail = {
    name: string;
    value: string;
    attributes: { name: { value: string }; value: { value: string } }[];
  };
  type Parser = {
    eventHandler(type: number, detail: Detail): void;
    prepareWasm(wasm: Uint8Array): Promise<boolean>;
    write(chunk: unknown): void;
    end(): void;
  };
  const { SAXParser, SaxEventType } = load<{
    SAXParser: new (events: number) => Parser;
    SaxEventType: Record<string, number>;
  }>("sax-wasm");
  const { decodeXML } = load<{ decodeXML: (text: string) => string }>("entities");
  const { OpenTag, CloseTagSignal, Text, Cdata } = SaxEventType;
  const wasm = readFileSync(require.resolve("sax-wasm/lib/sax-wasm.wasm"));
  return async (chunks, tally) => {
    const parser = new SAXParser(OpenTag | CloseTagSignal | Text | Cdata);
    await parser.prepareWasm(wasm);
    // It leaves references to its user.
    parser.eventHandler = (type, detail) => {
      if (type === CloseTagSignal) return tally.end();
      if (type !== OpenTag) return tally.text(type === Text ? decodeXML(detail.value) : detail.value);
      tally.start(detail.name);
      for (const { name, value } of detail.attributes) tally.attribute(name.value, decodeXML(value.value));
    };
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
}

function flow(chunks: Chunks, tag: string, options: object, listener: (node: never) => void): Promise<void> {
  const emitter = load<(stream: Readable, options: object) => Emitter>("xml-flow")(
    Readable.from(chunks),
    options,
  );
  emitter.on(`tag:${tag}`, listener);
  return new Promise((resolve, reject) => {
    emitter.on("end", resolve);
    emitter.on("error", reject);
  });
}

/** xml-flow gives trees and no events, so to see everything it has to build the root. */
function xmlFlow(): Job {
  type Node = string | { $name: string; $attrs: Record<string, string>; $markup: Node[] };
  const options = {
    strict: true,
    preserveMarkup: 1,
    simplifyNodes: false,
    trim: false,
    normalize: false,
    cdataAsText: true,
  };
  return (chunks, tally) => {
    const visit = (node: Node): void => {
      if (typeof node === "string") return tally.text(node);
      openPlainTag(tally, node.$name, node.$attrs);
      node.$markup.forEach(visit);
      tally.end();
    };
    const root = /<([\w:-]+)/.exec(String(chunks[0]).replace(/<!--[^]*?-->/g, ""))?.[1] ?? "";
    return flow(chunks, root, options, visit);
  };
}

/** The JavaScript parsers that we compare with. */
export const PEERS: Record<string, () => Job> = {
  saxes,
  sax,
  saxen,
  ltx,
  htmlparser2,
  "sax-wasm": saxWasm,
  "xml-flow": xmlFlow,
};

export const OTHER_JOBS: Record<string, () => Job> = {
  "saxes, no xmlns": () => saxes(false),
  "sax, no xmlns": () => sax(false),
  "UTF-8 decoding alone": () => (chunks, tally) => decode(chunks, (text) => tally.start(text)),
  txml() {
    const { parse } = load<{ parse: (text: unknown) => unknown }>("txml");
    return ([text], tally) => tally.start(typeof parse(text));
  },
  "fast-xml-parser"() {
    type Parser = new (options: object) => { parse(text: unknown): unknown };
    const { XMLParser } = load<{ XMLParser: Parser }>("fast-xml-parser");
    // With attributes, and values as strings, as toObject gives them.
    const options = { ignoreAttributes: false, parseTagValue: false };
    return ([text], tally) => tally.start(typeof new XMLParser(options).parse(text));
  },
  xml2js() {
    const { parseStringPromise } = load<{ parseStringPromise: (text: unknown) => Promise<unknown> }>(
      "xml2js",
    );
    return async ([text], tally) => tally.start(typeof (await parseStringPromise(text)));
  },
  "xml-flow records": () => (chunks, tally) =>
    flow(chunks, "character", {}, (record: { literal: string }) => tally.start(record.literal)),
};
