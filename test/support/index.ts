import {
  BaseReceiver,
  chain,
  checkEvents,
  ContentHandlerProxy,
  createParser,
  createSaxesParser,
  ReceiverOptions,
  transformString,
} from "xmlpipe";
import { Trace } from "./trace";

export { Trace };

export const PARSERS = [
  ["scanner", createParser],
  ["saxes", createSaxesParser],
] as const;

export const utf8 = (text) => new TextEncoder().encode(text);

/** Text or bytes in pieces of one size, or of sizes taken in turn from an array. */
export function cut(input, sizes) {
  const pieces = [];
  const list = [sizes].flat();
  for (let at = 0; at < input.length;)
    pieces.push(input.slice(at, (at += list[pieces.length % list.length])));
  return pieces;
}

/** Parses into a receiver, with the contract checker in front. `size` cuts the input. */
export function feed(input, receiver, { size = Infinity, parser = createParser, ...options } = {}) {
  const instance = parser(checkEvents()(receiver), options);
  for (const piece of cut(input, size)) instance.write(piece);
  instance.end();
  return receiver;
}

/** The SAX trace of a document. */
export function traceOf(input, options = {}) {
  const trace = new Trace();
  feed(input, new ContentHandlerProxy(trace, { undeclareNamespaces: true }), options);
  return trace.events;
}

/** The text of a document. */
export const textOf = (input, options = {}) =>
  traceOf(input, options)
    .flatMap(([kind, text]) => (kind === "characters" ? [text] : []))
    .join("");

/** What a function throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("expected an error, but there was none");
}

/** Puts the contract checker before and behind each stage. */
export const checked = (stages) => [checkEvents(), ...stages.flatMap((stage) => [stage, checkEvents()])];

/** A document after some stages, as text. */
export const through = (xml, ...stages) => transformString(xml, checked(stages));

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Keeps events as strings. Pieces of text are joined, so that the log does not depend on chunks. */
export class Log extends BaseReceiver {
  events = [];
  private continues = null;

  constructor(private readonly positions = false) {
    super();
  }

  private add(text, locationId = 0) {
    const provider = this.getPipelineConfiguration().getLocationProvider();
    const at =
      this.positions && locationId
        ? ` @${provider.getLineNumber(locationId)}:${provider.getColumnNumber(locationId)}`
        : "";
    this.events.push(text + at);
    this.continues = null;
  }

  private name(code) {
    const { uri, displayName } = this.names.getName(code);
    return uri === "" ? displayName : `{${uri}}${displayName}`;
  }

  characters(text, locationId, properties) {
    const { USE_CDATA, CDATA_CONTINUES, DISABLE_ESCAPING } = ReceiverOptions;
    const kind = properties & USE_CDATA ? "cdata" : properties & DISABLE_ESCAPING ? "raw" : "text";
    if (this.continues !== kind) this.add(`${kind} `, locationId);
    this.events.push(this.events.pop().replace(this.positions ? /(?= @\d+:-?\d+$)|$/ : /$/, () => text));
    this.continues = kind !== "cdata" || properties & CDATA_CONTINUES ? kind : null;
  }

  documentType({ name, publicId, systemId, internalSubset, declarations }, at) {
    this.add(`doctype ${JSON.stringify([name, publicId, systemId, internalSubset, declarations])}`, at);
  }

  namespace(code) {
    this.add(
      `xmlns ${this.names.getPrefixFromNamespaceCode(code)}=${this.names.getURIFromNamespaceCode(code)}`,
    );
  }

  attribute(code, typeCode, value, at, properties) {
    const dtd = typeCode === -1 ? "" : ` type ${typeCode & 0xff} bits ${properties}`;
    this.add(`@${this.name(code)}=${value}${dtd}`, at);
  }

  startElement = (code, _typeCode, at) => this.add(`<${this.name(code)}`, at);
  comment = (text, at) => this.add(`comment ${text}`, at);
  processingInstruction = (target, data, at) => this.add(`pi ${target} ${data}`, at);
  skippedEntity = (name, at) => this.add(`skipped ${name}`, at);
  setUnparsedEntity = (name, systemId) => this.add(`unparsed ${name} ${systemId}`);
  endElement = () => this.add("end");
  close = () => this.add("close");
}

/** The log of a document after some stages. */
export function logOf(input, { stages = [], positions = false, ...options } = {}) {
  const log = new Log(positions);
  feed(input, chain(checked(stages), log), options);
  return log.events;
}

/** The warnings of a run. `action` gets the options that gather them. */
export function warningsOf(action) {
  const warnings = [];
  action({ onWarning: (warning) => warnings.push(warning) });
  return warnings;
}
