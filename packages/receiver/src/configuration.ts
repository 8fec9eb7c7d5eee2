import {
  checkValue,
  FUNCTION,
  type LocationProvider,
  type NamespaceScope,
  OBJECT,
  type OptionKinds,
  STRING,
  withMethod,
  XmlError,
} from "@xmlpipe/core";
import { HoldingStages } from "./holding-stages";
import { DEFAULT_LIMITS, type Limits, resolveLimits } from "./limits";
import { PackedLocations } from "./locations";
import { NamePool } from "./name-pool";
import type { Pacer } from "./pacer";
import type { HeldRange, SourceTap } from "./source-tap";
import type { TypeFacts } from "./type-facts";

/** Owns a NamePool. A run makes its own; pass one to several runs when their name codes must agree. */
export class Configuration {
  private readonly namePool = new NamePool();

  /** The pool that every pipeline of this configuration uses. */
  getNamePool(): NamePool {
    return this.namePool;
  }

  /** The settings for one run. */
  makePipelineConfiguration(): PipelineConfiguration {
    return new PipelineConfiguration(this);
  }
}

const DEFAULT_LOCATIONS = new PackedLocations(null);

/** The key of the state that xmlpipe's own sources and stages share. It is not part of the public API. */
export const INTERNAL = Symbol("internal");

/** The state of a run that is not part of the public API. */
export interface Internals {
  /** Whether a stage validates by the DTD, and so will report an undeclared entity that the parser skips. */
  validatesDtd: boolean;
  /** What each type code stands for. Null unless a stage validates by a schema. */
  types: Map<number, TypeFacts> | null;

  /** Null in a synchronous run. */
  pacer: Pacer | null;
  /** The stages that hold events back until they know whether white space is layout. */
  readonly holdingStages: HoldingStages;
  /** The output options `mixedContent` and `layout`, which count for the stages too. */
  outputLayout: { readonly mixedContent?: readonly string[]; readonly layout?: boolean };
  /** Null unless the output preserves the input. */
  tap: SourceTap | null;
  /** Makes an XmlWriter send the start tag that it is still building. */
  finishTag: (() => void) | null;
  /** The namespaces in scope where the parser is. `sendContent` uses them if no stage knows those at its own place. */
  sourceScope: NamespaceScope | null;
  /** Whether a parser has begun, and has not yet made the `finalChecks`. */
  isReading: boolean;
  /** What the parser calls when the run has ended and no stage is waiting any more. */
  readonly finalChecks: Set<() => void>;
  /** The emitters, for a source that flushes. A receiver of the user's own could not pass a flush on to them. */
  readonly outputs: Set<{ flush(): void }>;
}

/** What the stages of one run share: its configuration, location provider, limits and warnings. */
export class PipelineConfiguration {
  private locationProvider: LocationProvider = DEFAULT_LOCATIONS;
  /** Not for users. */
  declare readonly [INTERNAL]: Internals;
  private limits = DEFAULT_LIMITS;
  private onWarning: ((warning: XmlError) => void) | undefined;
  /** The codes of the warnings that have gone to the console. */
  private logged: Set<string> | null = null;

  constructor(private readonly configuration: Configuration) {
    // An initializer for a computed key would compile to a static block, which React Native refuses.
    this[INTERNAL] = {
      pacer: null,
      tap: null,
      validatesDtd: false,
      types: null,
      outputLayout: {},
      holdingStages: new HoldingStages(),
      finishTag: null,
      sourceScope: null,
      isReading: false,
      finalChecks: new Set(),
      outputs: new Set(),
    };
  }

  /** The configuration that made this. */
  getConfiguration(): Configuration {
    return this.configuration;
  }

  /** The configuration's name pool. */
  getNamePool(): NamePool {
    return this.configuration.getNamePool();
  }

  /** Reads this run's location ids. The default reads those of `packLocation`. */
  getLocationProvider(): LocationProvider {
    return this.locationProvider;
  }

  /** For a source that has location ids of its own. */
  setLocationProvider(provider: LocationProvider): void {
    this.locationProvider = provider;
  }

  /** The run's limits. */
  getLimits(): Limits {
    return this.limits;
  }

  /** For a source: raises or lowers limits. Those that are left out get their defaults. */
  setLimits(limits: Partial<Limits> | undefined): void {
    this.limits = resolveLimits(limits);
  }

  /** For a source: says where warnings go. */
  setWarningHandler(onWarning: ((warning: XmlError) => void) | undefined): void {
    this.onWarning = onWarning;
  }

  /** Reports something that does not stop the run. Without a handler, `console.warn` gets the first of each code. */
  warn(warning: XmlError): void {
    checkValue(warning, OBJECT, "the warning");
    const { onWarning } = this;
    if (onWarning !== undefined) return onWarning(warning);
    if (this.logged?.has(warning.code) === true) return;
    (this.logged ??= new Set()).add(warning.code);
    console.warn(`xmlpipe: warning: ${warning.message}`);
  }

  /**
   * Makes the run await a promise before it reads on and before it ends, and fail if that rejects. The events of the
   * current chunk still come. It is an error in a synchronous run.
   */
  waitFor(promise: PromiseLike<unknown>): void {
    checkValue(promise, withMethod("then", "a promise"), "the argument of waitFor");
    pacerFor(this, promise).add(promise, true);
  }

  /**
   * For a stage that holds events back, to call in `open`. Preserving output keeps the input for the location ids that
   * `range` gives, beside the last 32,768 events or 256 Ki characters, so that those events can still be written as they were read.
   */
  declareHeld(range: () => HeldRange): void {
    checkValue(range, FUNCTION, "the argument of declareHeld");
    this[INTERNAL].tap?.holders.push(range);
  }
}

/** The pacer for a promise that a stage wants the run to wait for. It throws in a synchronous run. */
export function pacerFor(pipe: PipelineConfiguration, promise: PromiseLike<unknown>): Pacer {
  const { pacer } = pipe[INTERNAL];
  if (pacer?.isOver === false) return pacer;
  // The run fails here, so nothing would handle a rejection of the promise, and Node would end the process.
  promise.then(undefined, () => undefined);
  throw new XmlError(
    "cannot-wait",
    "a synchronous run cannot wait for a promise; use parseStream, transform or records",
  );
}

/** The options of every source of events. */
export interface SourceOptions {
  /** Shares a NamePool with other runs. Default: a new one. */
  readonly configuration?: Configuration;
  /** The document's file name or URI: the base for its external entities, and its name in messages. */
  readonly systemId?: string | null;
  /** Takes each warning, and may throw it to fail the run. Default: `console.warn` gets the first of each code. */
  readonly onWarning?: (warning: XmlError) => void;
}

export const SOURCE_OPTIONS: OptionKinds<SourceOptions> = {
  configuration: withMethod("makePipelineConfiguration", "a Configuration"),
  systemId: STRING,
  onWarning: FUNCTION,
};

/** The PipelineConfiguration for a new run. */
export function startRun(options: SourceOptions & { readonly [INTERNAL]?: Pacer }): PipelineConfiguration {
  const { configuration, onWarning, [INTERNAL]: pacer = null } = options;
  const pipe = (configuration ?? new Configuration()).makePipelineConfiguration();
  pipe[INTERNAL].pacer = pacer;
  if (pacer !== null) {
    pacer.holdingStages = pipe[INTERNAL].holdingStages;
    pacer.finalChecks = pipe[INTERNAL].finalChecks;
  }
  if (onWarning) pipe.setWarningHandler(onWarning);
  return pipe;
}
