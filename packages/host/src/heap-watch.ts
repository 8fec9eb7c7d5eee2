// A tree or a DTD can take a hundred times its length in memory, so no limit on length protects every heap. When V8
// runs out it ends the process. On Node, what builds such things therefore looks at the heap as it grows.

interface Host {
  getBuiltinModule?(name: "node:v8"): typeof import("node:v8");
  getBuiltinModule?(name: "node:vm"): typeof import("node:vm");
  getBuiltinModule?(name: "node:worker_threads"): typeof import("node:worker_threads");
  readonly execArgv?: string[];
  readonly env?: Record<string, string | undefined>;
  readonly versions?: Record<string, string | undefined>;
}

const MEGABYTE = 2 ** 20;
const BYTES_PER_CHARACTER = 100;
/** Most records are shorter, and never cause a look. */
const FIRST_LOOK = 2 ** 15;
// Shares of the heap: from where V8 may give up by itself, from where to measure, and the most that may be alive.
const CROWDED = 0.75;
const NEARLY_FULL = 0.94;
const FULL = 0.92;

class NodeHeap {
  /** The size of the old generation, where all that stays alive must fit. */
  readonly size: number;

  constructor(
    private readonly host: Required<Host>,
    private readonly v8 = host.getBuiltinModule("node:v8"),
  ) {
    // V8 tells only the sum of both generations.
    const total = v8.getHeapStatistics().heap_size_limit;
    const flags = [host.env.NODE_OPTIONS, ...host.execArgv]
      .join(" ")
      .matchAll(/max[-_]old[-_]space[-_]size[= ](\d+)/g);
    const given =
      [...flags].at(-1)?.[1] ??
      host.getBuiltinModule("node:worker_threads").resourceLimits.maxOldGenerationSizeMb;
    this.size =
      given === undefined
        ? total - Math.min(total / 10, 192 * MEGABYTE)
        : Math.min(total, Number(given) * MEGABYTE);
  }

  isFull(reserve: number): boolean {
    const used = (): number => (this.v8.getHeapStatistics().used_heap_size + reserve) / this.size;
    // Or V8 would end the process after a few collections that free little, with a fifth of the heap still free.
    if (used() > CROWDED) this.v8.setFlagsFromString("--no-detect-ineffective-gcs-near-heap-limit");
    if (used() < NEARLY_FULL) return false;
    this.collect();
    return used() > FULL;
  }

  private collect(): void {
    const { gc } = globalThis;
    if (gc !== undefined) return gc();
    this.v8.setFlagsFromString("--expose-gc");
    this.host.getBuiltinModule("node:vm").runInNewContext("gc()");
    this.v8.setFlagsFromString("--no-expose-gc");
  }
}

let heap: NodeHeap | null | undefined;

function findHeap(): NodeHeap | null {
  const host = (globalThis as { process?: Host }).process;
  // Other runtimes imitate these modules, with figures that mean something else.
  const isNode =
    host?.getBuiltinModule !== undefined && !["bun", "deno", "workerd"].some((name) => host.versions?.[name]);
  return isNode && host.versions?.v8 ? new NodeHeap(host as Required<Host>) : null;
}

/** Watches the heap while one thing is built. */
export class HeapWatch {
  /** The length beyond which `isFull` has something to look at. */
  nextLook = FIRST_LOOK;

  /** Starts on the next thing. */
  reset(): void {
    this.nextLook = FIRST_LOOK;
  }

  /** Whether the thing, now this many characters long, has filled the heap. `reserve` is bytes that it will still need. */
  isFull(length: number, reserve = 0): boolean {
    if (length <= this.nextLook) return false;
    if (heap === undefined) heap = findHeap();
    if (heap === null) return false;
    const step = heap.size / 200 / BYTES_PER_CHARACTER;
    this.nextLook = length + step;
    // A small thing is not to blame for a heap that was full before.
    return length > step && heap.isFull(reserve);
  }
}

/** The reason for the error when `what` has filled the heap. */
export function heapFault(what: string): string {
  const size = Math.round((heap?.size ?? 0) / MEGABYTE);
  return `${what} does not fit in Node's heap of ${size} MB, which NODE_OPTIONS=--max-old-space-size=MB raises`;
}
