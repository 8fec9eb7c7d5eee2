import { DEFAULT_LIMITS, type Limits, resolveLimits } from "./limits";
import { type LocationProvider, PackedLocations } from "./locations";
import { NamePool } from "./name-pool";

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

/** What the stages of one run share: its configuration, location provider and limits. */
export class PipelineConfiguration {
  private locationProvider: LocationProvider = DEFAULT_LOCATIONS;
  private limits = DEFAULT_LIMITS;

  constructor(private readonly configuration: Configuration) {}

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
}
