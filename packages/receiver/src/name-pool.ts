import { checkValue, detach, STRING, usesPrefix, XmlError } from "@xmlpipe/core";
import { BUILT_IN_TYPES } from "./type-codes";

/** An immutable name. A pool has one for each name code. */
export interface QName {
  /** Empty when there is none. */
  readonly prefix: string;
  /** Empty when the name is in no namespace. */
  readonly uri: string;
  /** The name without its prefix. */
  readonly localName: string;
  /** `prefix:localName`, or the local name alone. */
  readonly displayName: string;
  /** Within one pool, equal for names with the same URI and local name. */
  readonly fingerprint: number;
}

/** A prefix or a URI. */
interface Word {
  readonly text: string;
  readonly code: number;
  /** For a URI: the fingerprint of each local name in it. */
  fingerprints: Map<string, number> | null;
}

const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
const BUILT_IN_NAMES = BUILT_IN_TYPES.map((localName, code) =>
  makeName("xs", XSD_NAMESPACE, localName, code),
);

// What V8 takes for an object and a map entry with a string, and for a joined string.
const entryBytes = (text: string): number => 104 + 2 * text.length;
const DISPLAY_NAME_BYTES = 56;

function makeName(prefix: string, uri: string, localName: string, fingerprint: number): QName {
  const displayName = prefix === "" ? localName : `${prefix}:${localName}`;
  return Object.freeze({ prefix, uri, localName, displayName, fingerprint });
}

/** Numbers prefixes, or URIs, with the empty string as 0. */
class Vocabulary {
  bytes = 0;
  private readonly words: Word[] = [{ text: "", code: 0, fingerprints: null }];
  private latest = this.words[0];
  private byText: Map<string, Word> | null = null;

  constructor(private readonly kind: string) {}

  intern(text: string): Word {
    if (text === "") return this.words[0];
    // Names mostly come in runs from one namespace.
    if (text === this.latest.text) return this.latest;
    let word = (this.byText ??= new Map<string, Word>()).get(text);
    if (word === undefined) {
      checkValue(text, STRING, `one of the ${this.kind}`);
      word = { text: detach(text), code: this.words.length, fingerprints: null };
      this.words.push(word);
      this.byText.set(word.text, word);
      this.bytes += 2 * entryBytes(text);
    }
    return (this.latest = word);
  }

  has(text: string): boolean {
    return this.byText?.has(text) === true;
  }

  /** The text's half of a namespace code. */
  half(text: string): number {
    const { code } = this.intern(text);
    if (code <= 0xffff) return code;
    throw new XmlError(
      "too-many-namespaces",
      `a name pool has a fixed limit of 65,535 distinct ${this.kind}`,
    );
  }

  text(code: number): string {
    if (code < this.words.length) return this.words[code].text;
    throw unknownCode("namespace");
  }
}

function unknownCode(kind: string): XmlError {
  return new XmlError(
    "unknown-code",
    `this ${kind} code is not from this name pool; stages must share one Configuration`,
  );
}

/** Roughly how many bytes of memory a pool holds. This is a function and not a method, so that it stays out of the public API. */
export const memoryOf = (pool: NamePool): number =>
  pool["nameBytes"] + pool["prefixes"].bytes + pool["uris"].bytes;

/** Whether a pool has met a prefix. Without namespace processing, that is a name that has or declares it. */
export const hasPrefix = (pool: NamePool, prefix: string): boolean =>
  pool["prefixes"].has(prefix) || pool["names"].some(({ localName }) => usesPrefix(localName, prefix));

/** Gives each name a small integer, so that stages compare numbers. Codes mean something only in their own pool. */
export class NamePool {
  private readonly names = BUILT_IN_NAMES.slice();
  private readonly prefixes = new Vocabulary("prefixes");
  private readonly uris = new Vocabulary("namespace URIs");
  /** The codes of names that differ only in prefix from an earlier one, by fingerprint and prefix. */
  private aliases: Map<string, number> | null = null;
  private nameBytes = 0;

  /** How many names have been allocated. */
  get size(): number {
    return this.names.length - BUILT_IN_NAMES.length;
  }

  /** The code for a name: the same each time for the same three strings. */
  allocate(prefix: string, uri: string, localName: string): number {
    const namespace = this.uris.intern(uri);
    const fingerprints = (namespace.fingerprints ??=
      uri === XSD_NAMESPACE
        ? new Map(BUILT_IN_TYPES.map((name, code) => [name, code]))
        : new Map<string, number>());
    const fingerprint = fingerprints.get(localName);
    if (fingerprint !== undefined) {
      return this.names[fingerprint].prefix === prefix
        ? fingerprint
        : this.allocateAlias(prefix, fingerprint);
    }
    checkValue(localName, STRING, "a local name");
    const code = this.names.length;
    const name = makeName(this.prefixes.intern(prefix).text, namespace.text, detach(localName), code);
    this.names.push(name);
    fingerprints.set(name.localName, code);
    this.nameBytes += entryBytes(localName) + (prefix === "" ? 0 : DISPLAY_NAME_BYTES);
    return code;
  }

  private allocateAlias(prefix: string, fingerprint: number): number {
    const word = this.prefixes.intern(prefix);
    const key = `${fingerprint} ${word.code}`;
    let code = (this.aliases ??= new Map<string, number>()).get(key);
    if (code === undefined) {
      const { uri, localName } = this.names[fingerprint];
      code = this.names.push(makeName(word.text, uri, localName, fingerprint)) - 1;
      this.aliases.set(key, code);
      this.nameBytes += entryBytes(key) + DISPLAY_NAME_BYTES;
    }
    return code;
  }

  /** Whether a number is a name code of this pool. */
  hasName(nameCode: number): boolean {
    return nameCode in this.names;
  }

  /** The name behind a code: the same object each time. */
  getName(nameCode: number): QName {
    const name = this.names[nameCode] as QName | undefined;
    if (name === undefined) throw unknownCode("name");
    return name;
  }

  /** A number that is equal for names with the same URI and local name. It is the code of the first of them. */
  getFingerprint(nameCode: number): number {
    return this.getName(nameCode).fingerprint;
  }

  /** The prefix, or the empty string. */
  getPrefix(nameCode: number): string {
    return this.getName(nameCode).prefix;
  }

  /** The namespace URI, or the empty string. */
  getURI(nameCode: number): string {
    return this.getName(nameCode).uri;
  }

  /** The name without its prefix. */
  getLocalName(nameCode: number): string {
    return this.getName(nameCode).localName;
  }

  /** The name as it is written, with its prefix. */
  getDisplayName(nameCode: number): string {
    return this.getName(nameCode).displayName;
  }

  /** `{uri}localName`, or the local name alone if it is in no namespace. */
  getClarkName(nameCode: number): string {
    const { uri, localName } = this.getName(nameCode);
    return uri === "" ? localName : `{${uri}}${localName}`;
  }

  /** The code for a binding: the prefix's code in the top 16 bits, the URI's in the bottom 16, 0 for empty. */
  allocateNamespaceCode(prefix: string, uri: string): number {
    return ((this.prefixes.half(prefix) << 16) | this.uris.half(uri)) >>> 0;
  }

  /** The prefix of a binding; empty for the default namespace. */
  getPrefixFromNamespaceCode(namespaceCode: number): string {
    return this.prefixes.text(namespaceCode >>> 16);
  }

  /** The URI of a binding; empty for an undeclaration. */
  getURIFromNamespaceCode(namespaceCode: number): string {
    return this.uris.text(namespaceCode & 0xffff);
  }
}
