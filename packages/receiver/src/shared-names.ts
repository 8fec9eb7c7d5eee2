import { Configuration } from "./configuration";
import { memoryOf } from "./name-pool";

/** A longer input gains nothing from known names. A shorter one is far from the default limits on names. */
const MAX_INPUT_LENGTH = 64 * 1024;
/** Room for about 2,000 names. */
const MAX_POOL_BYTES = 400_000;

/**
 * Lets small documents share one Configuration, since entering their names takes longer than parsing them. It starts
 * afresh when the name pool has grown large, so endless new names cannot fill the memory.
 */
export class SharedNames {
  private configuration = new Configuration();

  /** The Configuration for an input of this length. The input must be read with the default `maxNames`. */
  configurationFor(length: number): Configuration {
    if (length > MAX_INPUT_LENGTH) return new Configuration();
    this.trim();
    return this.configuration;
  }

  /** Lets the pool go if it has grown large. */
  trim(): void {
    if (memoryOf(this.configuration.getNamePool()) > MAX_POOL_BYTES) this.configuration = new Configuration();
  }
}
