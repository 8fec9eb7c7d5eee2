import { isNCName, shorten } from "@xmlpipe/core";
import { type Limits, type NamePool } from "@xmlpipe/receiver";
import type { AttributeDefinition, AttributeDefinitions } from "../run/model";
import { ALLOW_COLONS, type Run } from "../run/run";

const NO_WORDS: readonly number[] = [];

/** A name's UTF-8 as the scanner compares it: in words of four bytes, with the rest under a mask. */
export interface Spelling {
  readonly qName: string;
  readonly byteLength: number;
  readonly words: readonly number[];
  readonly tail: number;
  readonly tailMask: number;
}

/** A name as it is written in tags. It caches everything that needs to be computed only once for that name. */
export class Name {
  /** The prefix that it declares if it is `xmlns` or `xmlns:p`, else null. */
  declares: string | null = null;
  /** The URI that it last declared, which has passed all checks, and the code for that. */
  declaredUri: string | null = null;
  declaredCode = 0;
  /** The DTD's attribute definitions for an element of this name. */
  definitions: AttributeDefinitions | null = null;
  /** Under `recover`: how many elements of this name have started. */
  startCount = 0;
  /** The number of the last tag that had an attribute of this name. This finds duplicates without a search. */
  seenIn = 0;

  // For skipping: how many elements of this name are not tried, after how many failures in a row, and the last subtree
  // that had the name.
  skipPause = 0;
  skipFailures = 0;
  listedAsElement = 0;
  listedAsAttribute = 0;

  // The cached name codes. Each is valid while the namespace scope stays at that epoch.
  elementCode = -1;
  elementEpoch = -1;
  attributeCode = -1;
  attributeEpoch = -1;
  /** Whether the pool has its attribute name under another prefix too. Only then can two spellings be one name. */
  aliased = false;

  /** Caches this attribute's definition, as last looked up in `definedBy`. */
  definition: AttributeDefinition | undefined = undefined;
  definedBy: AttributeDefinitions | null = null;

  // Its Spelling, copied here to save a step. Until the scanner sets it, nothing matches.
  byteLength = 0;
  /** How many more bytes than characters it has. */
  shift = 0;
  words = NO_WORDS;
  tail = -1;
  tailMask = 0;

  // The names that came after it last time. Documents repeat themselves, so tokenizers try these before any look-up.
  firstChild: Name | null = null;
  nextSibling: Name | null = null;
  firstAttribute: Name | null = null;
  nextAttribute: Name | null = null;

  constructor(
    readonly qName: string,
    readonly prefix: string,
    readonly localName: string,
  ) {}

  spell({ byteLength, words, tail, tailMask }: Spelling): void {
    this.byteLength = byteLength;
    this.shift = byteLength - this.qName.length;
    this.words = words;
    this.tail = tail;
    this.tailMask = tailMask;
  }

  /** Forgets all that holds only in one run. Its codes are kept, but must be checked against the next run's scope. */
  forgetRun(): void {
    this.elementEpoch = this.attributeEpoch = -1;
    this.seenIn = this.listedAsElement = this.listedAsAttribute = this.skipPause = this.skipFailures = 0;
  }

  /** The attribute that is likely to follow another in this element's tag, or with null to come first. */
  attributeAfter(previous: Name | null): Name | null {
    return previous === null ? this.firstAttribute : previous.nextAttribute;
  }

  /** Remembers the attribute that came in place of the predicted one, and returns it. */
  learnAttribute(previous: Name | null, name: Name): Name {
    return previous === null ? (this.firstAttribute = name) : (previous.nextAttribute = name);
  }
}

/**
 * The table is only a cache, and starts afresh beyond this load so that a flood of names cannot fill the memory.
 * A name counts once, and once more for each 64 characters.
 */
const CAPACITY = 20_000;

/** Whether an invalid qualified name looks like the start of a URI, as in the text `<https://example.org>`. */
export const looksLikeUri = (name: string): boolean =>
  /^([a-z][\w.-]*:|(urn|tel|doi|tag):(\d.*|.*:.*))$/i.test(name);

/** A larger table is not kept for the next run, which would have to reset each name in it. */
const MAX_KEPT_LOAD = 2000;

/** What a finished run leaves for the next one that has the same name pool. */
interface KeptTable {
  readonly byHash: (Name | undefined)[];
  readonly byText: Map<string, Name>;
  readonly load: number;
  /** The settings that its names were checked and split by. */
  readonly namespaces: boolean;
  readonly limits: Limits;
}

const keptTables = new WeakMap<NamePool, KeptTable>();

/** Takes the table that an earlier run has left, if it suits this run. No other run can then take it. */
function takeKeptTable({ limits, namespaces, pool, recovers }: Run): KeptTable | null {
  const kept = keptTables.get(pool);
  if (kept === undefined || recovers || kept.namespaces !== namespaces) return null;
  if (kept.limits.maxNameLength !== limits.maxNameLength || kept.limits.maxNames !== limits.maxNames) {
    return null;
  }
  keptTables.delete(pool);
  for (const name of kept.byText.values()) name.forgetRun();
  return kept;
}

/** One Name for each spelling. */
export class NameTable {
  /** For the scanner: a name for each hash of its bytes. A collision replaces it, so there are no chains to grow. */
  readonly byHash: (Name | undefined)[];
  private readonly byText: Map<string, Name>;
  private load: number;

  constructor(private readonly run: Run) {
    const kept = takeKeptTable(run);
    this.byHash = kept?.byHash ?? new Array<Name | undefined>(128);
    this.byText = kept?.byText ?? new Map<string, Name>();
    this.load = kept?.load ?? 0;
  }

  /** Leaves the table for the next run that is given the same `configuration`. Call it when this run has ended. */
  keep(): void {
    const { byHash, byText, load } = this;
    const { dtd, limits, namespaces, options, pool, recovers } = this.run;
    // A DTD and recovery each note things in the names.
    if (!options.configuration || dtd !== null || recovers || load > MAX_KEPT_LOAD) return;
    keptTables.set(pool, { byHash, byText, load, namespaces, limits });
  }

  /**
   * The entry for an XML name. `qName` is kept, so it must not be a slice of an input chunk (see `detach`). `isDefault`
   * marks the name of a defaulted attribute: recovery cannot repair an error in that, since the tag has already been
   * read.
   */
  get(qName: string, location: number, isDefault?: boolean): Name {
    return this.byText.get(qName) ?? this.add(qName, location, isDefault);
  }

  /** The entry for a name, if it has one already. */
  peek(qName: string): Name | undefined {
    return this.byText.get(qName);
  }

  private add(qName: string, location: number, isDefault?: boolean): Name {
    const { run } = this;
    run.checkName(qName, location);
    const colon = run.namespaces ? qName.indexOf(":") : -1;
    const name =
      colon < 0 ? new Name(qName, "", qName) : new Name(qName, qName.slice(0, colon), qName.slice(colon + 1));
    if (colon === 0 || (colon > 0 && !isNCName(name.localName))) {
      const reason = `${shorten(qName)} is not of the form prefix:name`;
      if (!isDefault && looksLikeUri(qName)) {
        run.failUnlessRecovering("bad-name", reason, location, ALLOW_COLONS);
      }
      run.fail("bad-name", reason, location, ALLOW_COLONS);
    }
    if (run.namespaces && (name.prefix || qName) === "xmlns") name.declares = qName.slice("xmlns:".length);
    name.definitions = run.dtd?.attributes.get(qName) ?? null;
    this.byText.set(qName, name);
    this.load += 1 + (qName.length >> 6);
    return name;
  }

  /** Forgets all entries if there are too many. Call it only between tags: within one, a spelling must keep its entry. */
  trim(): void {
    if (this.load > CAPACITY) this.clear();
  }

  /** Forgets all entries. */
  clear(): void {
    this.load = 0;
    for (const name of this.byText.values()) {
      name.firstChild = name.nextSibling = name.firstAttribute = name.nextAttribute = null;
    }
    this.byText.clear();
    this.byHash.fill(undefined);
  }
}
