import { XmlError } from "@xmlpipe/core";
import { PlainNames } from "@xmlpipe/filters";
import { describePath, type PathOptions } from "@xmlpipe/xpath";
import { UsageError } from "./failures";
import type { PathFlags } from "./flags";
import type { Input } from "./input";
import { SeenNames } from "./seen-names";

/** A path, field or rename that the user gave, and so expects to match. */
export class Expectation {
  matched = false;

  constructor(
    /** How the user wrote it. */
    readonly label: string,
    readonly names: readonly string[],
  ) {}
}

/** Warns of paths that match nothing, and of plain names that match in two namespaces. */
export class PathWatch {
  private readonly expectations: Expectation[] = [];
  /**
   * For each required path, its branches: `a | b` has two. The run fails unless at least one branch of each path
   * matches.
   */
  private readonly required: Expectation[][] = [];
  private readonly seen = new SeenNames();
  /** The stage that records the document's names, for the hints in warnings. It must be the first stage. */
  readonly recordNames = this.seen.recordNames;
  private readonly plainNames = new PlainNames();
  /** The `unknown-prefix` warnings of the current input, and those that every input so far has had. */
  private readonly latestUnknown: XmlError[] = [];
  private alwaysUnknown: XmlError[] | null = null;
  /** Set if a value is computed with a prefix. A mistake in that prefix is reported even with `--allow-missing`. */
  computesWithPrefix = false;

  constructor(
    readonly flags: PathFlags,
    private readonly warn: (warning: XmlError) => void,
  ) {}

  /**
   * The options for compiling a path. `source`, such as "--drop", names the path in warnings. Each branch of a `|` is
   * expected to match.
   */
  optionsFor(source: string, path: string, isRequired = false): PathOptions {
    const branches = describePath(path).map(({ text, names }) => this.expect(`${source} ${text}`, names));
    if (isRequired && branches.length > 0 && this.flags.allowMissing !== true) this.required.push(branches);
    return {
      prefixes: Object.fromEntries(this.flags.ns ?? []),
      variables: Object.fromEntries(this.flags.var ?? []),
      exactNames: this.flags.exactNames,
      strictPaths: this.flags.strictPaths,
      onStep: ({ branch, last, plainName, uri }) => {
        branches[branch].matched ||= last;
        if (plainName !== null) this.noteNamespace(plainName, uri);
      },
    };
  }

  expect(label: string, names: readonly string[]): Expectation {
    return this.add(new Expectation(label, names));
  }

  add(expectation: Expectation): Expectation {
    if (this.flags.allowMissing !== true) this.expectations.push(expectation);
    return expectation;
  }

  /** Records that a name without a prefix matched in this namespace, and warns if it has matched in another too. */
  noteNamespace(name: string, uri: string): void {
    const ambiguity = this.plainNames.add(name, uri);
    if (ambiguity === null) return;
    const fault = `${ambiguity}; to choose one, bind a prefix with --ns and use that`;
    const remedies =
      this.flags.exactNames === true
        ? []
        : [{ option: "exactNames", value: true, lead: "to match only names without a prefix," }];
    this.warn(new XmlError("ambiguous-name", fault, { remedies }));
  }

  /** Keeps a warning that the current input never declares a prefix. It is shown only if no other input does. */
  noteUnknownPrefix(warning: XmlError): void {
    if (this.flags.allowMissing !== true || this.computesWithPrefix) this.latestUnknown.push(warning);
  }

  /** Call this after each input. It keeps the input's names if a hint may need them. */
  finishInput({ options }: Input): void {
    if (this.expectations.some(({ matched }) => !matched)) this.seen.add(options.configuration.getNamePool());
    const latest = this.latestUnknown.splice(0);
    this.alwaysUnknown =
      this.alwaysUnknown?.filter(({ fault }) => latest.some((other) => other.fault === fault)) ?? latest;
  }

  private warnOfUnknownPrefixes(systemId?: string): void {
    for (const { code, fault, remedies } of this.alwaysUnknown ?? []) {
      this.warn(new XmlError(code, fault, { remedies, systemId }));
    }
  }

  /** Call this after the last input. It warns of each expectation that never matched. */
  finish(systemId?: string): void {
    this.warnOfUnknownPrefixes(systemId);
    for (const expectation of this.expectations) {
      if (!expectation.matched) {
        this.warn(new XmlError("no-match", this.noMatchMessage(expectation), { systemId }));
      }
    }
  }

  noMatchMessage({ label, names }: Expectation): string {
    const isDeclaration = /@xmlns\b/.test(label);
    const hint = isDeclaration
      ? "; in a path, a namespace declaration does not count as an attribute"
      : this.seen.hintFor(names, this.whyNamesMayMiss);
    const remedy =
      label.startsWith("--set ") && !isDeclaration ? "; to create what is missing, use --put" : "";
    return `${label} matched nothing${hint}${remedy}`;
  }

  /** What to say of a path that matched nothing although the document has all of its local names. */
  private get whyNamesMayMiss(): string {
    // The warning of the prefix has given the reason.
    if (this.alwaysUnknown?.length) return "";
    const rule =
      this.flags.strictPaths === true ? "; with --strict-paths, a plain name is in no namespace" : "";
    return `, though its names are in the document${rule}`;
  }

  /** A required path that has not matched so far. */
  get unmatchedRequired(): Expectation | undefined {
    return this.required.find((branches) => !branches.some(({ matched }) => matched))?.[0];
  }

  /**
   * Yields the output for one input. Then it throws if a required path did not match, and otherwise warns of the other
   * unmatched paths. `isOneOfMany` puts the input's name in the messages.
   */
  async *checkAfter<T>(
    input: Input,
    chunks: AsyncIterable<T> | Iterable<T>,
    isOneOfMany = false,
  ): AsyncIterable<T> {
    yield* chunks;
    this.finishInput(input);
    const { unmatchedRequired } = this;
    if (unmatchedRequired !== undefined) {
      this.warnOfUnknownPrefixes(isOneOfMany ? input.name : undefined);
      throw new UsageError(
        `${isOneOfMany ? `${input.name}: ` : ""}${this.noMatchMessage(unmatchedRequired)}`,
      );
    }
    this.finish(isOneOfMany ? input.name : undefined);
  }
}
