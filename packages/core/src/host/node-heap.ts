import { builtIn } from "./built-ins";

const MEGABYTE = 2 ** 20;
// Shares of the heap: the use at which garbage collections start to be profiled, and the most that may survive one.
// V8 ends the process after four collections in a row that leave more than 0.8, and starts each when half of the
// remaining room is used.
const PROFILE_FROM_SHARE = 0.4;
const FULL_SHARE = 0.8;
/**
 * Room kept free because the young generation may be promoted all at once. On a small heap, that takes more than
 * `FULL_SHARE` leaves.
 */
const YOUNG_GENERATION_ROOM = 36 * MEGABYTE;

/** A heap whose use can be measured. */
export interface Heap {
  /** The size in bytes of the old generation, where all long-lived objects must fit. */
  readonly size: number;
  /** `reserve` is how many bytes will soon be needed to copy live data. */
  isFull(reserve: number): boolean;
}

type V8 = typeof import("node:v8");

class NodeHeap implements Heap {
  private profiler: InstanceType<V8["GCProfiler"]> | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The bytes in use after the last full collection. */
  private liveBytes = 0;

  constructor(
    private readonly v8: V8,
    readonly size: number,
  ) {}

  isFull(reserve: number): boolean {
    const used = this.v8.getHeapStatistics().used_heap_size;
    this.liveBytes = Math.min(this.readProfiler(), used);
    const limit = Math.min(
      FULL_SHARE * this.size,
      Math.max(this.size - YOUNG_GENERATION_ROOM, this.size / 2),
    );
    if (Math.max(this.liveBytes, reserve) + reserve > limit) return true;
    if (used + reserve > PROFILE_FROM_SHARE * this.size) this.startProfiler();
    return false;
  }

  private startProfiler(): void {
    this.profiler = new this.v8.GCProfiler();
    this.profiler.start();
    // The profiler's log grows with each collection, so the profiler must not keep running after the job.
    this.timer = setTimeout(() => this.readProfiler(), 1000);
    (this.timer as Partial<NodeJS.Timeout>).unref?.();
  }

  private readProfiler(): number {
    const full = this.profiler?.stop().statistics.filter(({ gcType }) => gcType === "MarkSweepCompact");
    this.profiler = null;
    clearTimeout(this.timer);
    return full === undefined ? 0 : (full.at(-1)?.afterGC.heapStatistics.usedHeapSize ?? this.liveBytes);
  }
}

/** Node's heap, or null. Other runtimes imitate its modules, with figures that mean something else. */
export function findHeap(): Heap | null {
  const v8 = builtIn("node:v8");
  const process = builtIn("node:process");
  if (
    v8 === undefined ||
    !process?.versions.v8 ||
    ["bun", "deno", "workerd"].some((name) => process.versions[name])
  ) {
    return null;
  }
  // V8 reports only the sum of both generations.
  const total = v8.getHeapStatistics().heap_size_limit;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv]
    .join(" ")
    .matchAll(/max[-_]old[-_]space[-_]size[= ](\d+)/g);
  const configuredMegabytes =
    [...flags].at(-1)?.[1] ?? builtIn("node:worker_threads")?.resourceLimits.maxOldGenerationSizeMb;
  const size =
    configuredMegabytes === undefined
      ? total - Math.min(total / 10, 192 * MEGABYTE)
      : Math.min(total, Number(configuredMegabytes) * MEGABYTE);
  return new NodeHeap(v8, size);
}
