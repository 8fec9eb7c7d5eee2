import { type Event, EventRelay } from "@xmlpipe/gathering";
import type { Receiver } from "@xmlpipe/receiver";
import type { Pacer } from "@xmlpipe/receiver/internal";

/** A record that is being updated or waits for its turn, and the events between it and the next. */
class Job extends EventRelay {
  readonly events: Event[];
  done = false;

  constructor(
    send: Event,
    readonly locationId: number,
    private readonly onEvent: () => void,
  ) {
    super();
    this.events = [send];
  }

  protected relay(event: Event): void {
    this.events.push(event);
    this.onEvent();
  }
}

/** How many events may wait behind a slow update before the run stops reading, beside a few for each update. */
const MOST_EVENTS = 1024;

/** Runs a few updates at a time, and passes records on in document order with the events between them. */
export class UpdateQueue {
  /** Those from `first` on have not been passed on. */
  private jobs: Job[] = [];
  private first = 0;
  private waiting: (() => void)[] = [];
  private started = 0;
  private running = 0;
  private held = 0;
  /** Lets the run read on. It is set while the run is held back. */
  private makeRoom: (() => void) | null = null;

  constructor(
    private readonly pacer: Pacer,
    private readonly concurrency: number,
    private readonly next: Receiver,
    /** Told where the stage must send its events from now on. */
    private readonly redirect: (receiver: Receiver) => void,
  ) {}

  get isEmpty(): boolean {
    return this.first === this.jobs.length;
  }

  /** The location of the oldest record that waits. */
  get firstAt(): number {
    return this.jobs[this.first].locationId;
  }

  /** Adds a record. `work` updates it when its turn comes, and `send` sends it. */
  add(work: () => unknown, send: Event, locationId: number): void {
    const job = new Job(send, locationId, this.count);
    this.jobs.push(job);
    this.redirect(job);
    this.waiting.push(() => this.pacer.add(this.run(job, work), false));
    this.startWaiting();
    this.count();
  }

  private async run(job: Job, work: () => unknown): Promise<void> {
    this.running++;
    await work();
    job.done = true;
    this.running--;
    if (this.pacer.stopped) {
      this.release();
      return;
    }
    this.sendDone();
    this.startWaiting();
    if (this.hasRoom) this.release();
  }

  private startWaiting(): void {
    while (this.running < this.concurrency && this.started < this.waiting.length) {
      this.waiting[this.started++]();
    }
    if (this.started === this.waiting.length) [this.waiting, this.started] = [[], 0];
  }

  private sendDone(): void {
    const { jobs, next } = this;
    for (; this.first < jobs.length && jobs[this.first].done; this.first++) {
      const events = jobs[this.first].events.splice(0);
      this.held -= events.length;
      for (const event of events) event(next);
    }
    if (2 * this.first >= jobs.length) [this.jobs, this.first] = [jobs.slice(this.first), 0];
    if (this.isEmpty) this.redirect(next);
  }

  /** Whether more input would be of use. A few records may finish ahead of a slow one, but not any number. */
  private get hasRoom(): boolean {
    const { concurrency } = this;
    return (
      this.waiting.length === 0 &&
      this.jobs.length - this.first <= 4 * concurrency &&
      this.held <= MOST_EVENTS + 16 * concurrency
    );
  }

  private readonly count = (): void => {
    this.held++;
    if (this.makeRoom === null && !this.hasRoom) {
      this.pacer.add(new Promise<void>((resolve) => (this.makeRoom = resolve)), true);
    }
  };

  private release(): void {
    this.makeRoom?.();
    this.makeRoom = null;
  }
}
