import { RECORD, wrongValue, XmlError } from "@xmlpipe/core";

/**
 * Bounds that keep hostile input from using up time or memory. Each can be raised, up to `Infinity`.
 *
 * One limit is fixed: a name pool holds 65,535 distinct prefixes, and as many namespace URIs.
 *
 * A record of tiny elements takes about 50 times its length in memory, and a DTD of tiny declarations about 25 times.
 * On Node 20.16 and later, `limit-exceeded` is thrown when either takes four fifths of the heap, or less of a small
 * heap. The same holds for saving a document, for the list of `faultsOf`, and for the text of many nested elements.
 * To notice this, xmlpipe watches V8's garbage collections; it starts none, and sets no flag.
 */
export interface Limits {
  /** How deep elements may nest. Default: 10,000. */
  readonly maxDepth: number;
  /** The attributes of one element, with its declarations and defaults. Default: 10,000. */
  readonly maxAttributes: number;
  /** The characters of one name. Default: 10,000. */
  readonly maxNameLength: number;
  /** The characters of one tag, comment, instruction or DTD, and on saxes of one text node. Default: 64 Mi. */
  readonly maxTokenLength: number;
  /** What entities and defaults may add, as a multiple of what was read, once they add 8 Mi characters. Default: 100. */
  readonly maxAmplification: number;
  /** How deep entity references may nest. Default: 64. */
  readonly maxEntityDepth: number;
  /**
   * The distinct names in the pool, and the declarations in a DTD. Default: 1,000,000.
   *
   * A name with a prefix, or with more than 16 characters, counts as more than one. With a shared `configuration`,
   * the names of all its runs count.
   */
  readonly maxNames: number;
  /** The characters of one selected record. Default: 64 Mi. */
  readonly maxRecordLength: number;
}

/** The limits of a run that sets none. */
export const DEFAULT_LIMITS: Limits = Object.freeze({
  maxDepth: 10_000,
  maxAttributes: 10_000,
  maxNameLength: 10_000,
  maxTokenLength: 64 * 2 ** 20,
  maxAmplification: 100,
  maxEntityDepth: 64,
  maxNames: 1_000_000,
  maxRecordLength: 64 * 2 ** 20,
});

/** The defaults with the caller's changes. A misspelt or senseless limit is an error, as it would guard nothing. */
export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  if (given === undefined) return DEFAULT_LIMITS;
  if (!RECORD.test(given)) throw wrongValue(given, "the option limits", RECORD.name, "bad-option");
  const changes = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of changes) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new XmlError(
        "bad-option",
        `there is no limit ${name}; the limits are ${Object.keys(DEFAULT_LIMITS).join(", ")}`,
      );
    }
    if (typeof value !== "number" || !(value >= 0)) {
      throw wrongValue(value, `the limit ${name}`, "a number, 0 or more", "bad-option");
    }
  }
  return Object.freeze({ ...DEFAULT_LIMITS, ...Object.fromEntries(changes) });
}
