import { type Event, EventQueue, ForwardingRelay } from "@xmlpipe/buffers";
import { type Pacer, pacerFor, type PipelineConfiguration, type Receiver } from "@xmlpipe/receiver";

/** A record that is being updated or waits for its turn. */
interface Job {
  /** The number of the event in the queue that sends the record. */
  readonly eventNumber: number;
  readonly work: () => unknown;
  done: boolean;
}

/**
 * How many events may wait behind a slow update before the input pauses. `hasRoom` adds a few for each concurrent
 * update.
 */
const MAX_QUEUED_EVENTS = 1024;

/** Runs a few updates at a time, and passes records on in document order with the events between them. */
export class UpdateQueue extends ForwardingRelay {
  private events = new EventQueue();
  /** The jobs from index `first` on have not been sent yet, and those from `started` on have not begun. */
  private jobs: Job[] = [];
  private first = 0;
  private started = 0;
  private running = 0;
  /** Null until an update has returned a promise. */
  private pacer: Pacer | null = null;
  /** Resolves the promise that pauses the input. Null unless the input is paused. */
  private resolvePause: (() => void) | null = null;

  constructor(
    private readonly next: Receiver,
    private readonly concurrency: number,
  ) {
    super([next]);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    this.events = new EventQueue();
    this.jobs = [];
    this.first = this.started = this.running = 0;
    this.pacer = this.resolvePause = null;
    super.setPipelineConfiguration(pipe);
  }

  /** The location of the oldest queued record. Null if there is none, in which case events are passed on at once. */
  get firstLocation(): number | null {
    return this.jobs.length === 0 ? null : (this.events.range?.[0] ?? 0);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.outlet().startElement(nameCode, typeCode, locationId, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.outlet().attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.outlet().startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.outlet().characters(text, locationId, properties);
  }

  override endElement(): void {
    this.outlet().endElement();
  }

  /**
   * Adds a record. `work` updates it when its turn comes, and returns a promise, or null if it finished
   * synchronously. `send` sends the updated record.
   */
  add(work: () => PromiseLike<unknown> | null, send: Event, locationId: number): void {
    if (this.jobs.length === 0) {
      const promise = work();
      if (promise === null) return send(this.next);
      this.pacer = pacerFor(this.getPipelineConfiguration(), promise);
      work = () => promise;
    }
    this.jobs.push({ eventNumber: this.events.end, work, done: false });
    this.events.relay(send, locationId);
    this.startWaiting();
    this.pauseInputIfFull();
  }

  protected relay(event: Event): void {
    event(this.outlet());
  }

  private outlet(): Receiver {
    if (this.jobs.length === 0) return this.next;
    this.pauseInputIfFull();
    return this.events;
  }

  private startWaiting(): void {
    while (this.running < this.concurrency && this.started < this.jobs.length) {
      this.pacer?.add(this.run(this.jobs[this.started++], this.pacer), false);
    }
  }

  private async run(job: Job, pacer: Pacer): Promise<void> {
    this.running++;
    await job.work();
    job.done = true;
    if (pacer.stopped) {
      // The stage may have been reused for another run in the meantime.
      if (pacer === this.pacer) this.resumeInput();
      return;
    }
    this.running--;
    this.sendDone();
    this.startWaiting();
    if (this.hasRoom) this.resumeInput();
  }

  private sendDone(): void {
    const { jobs } = this;
    while (this.first < jobs.length && jobs[this.first].done) this.first++;
    this.events.drain(this.next, jobs.at(this.first)?.eventNumber);
    if (2 * this.first < jobs.length) return;
    this.jobs = jobs.slice(this.first);
    this.started -= this.first;
    this.first = 0;
  }

  /** Whether to read more input. Only a limited number of records may finish ahead of a slow one. */
  private get hasRoom(): boolean {
    const { concurrency, events, jobs } = this;
    return (
      this.started === jobs.length &&
      jobs.length - this.first <= 4 * concurrency &&
      events.end - events.first <= MAX_QUEUED_EVENTS + 16 * concurrency
    );
  }

  private pauseInputIfFull(): void {
    if (this.resolvePause === null && !this.hasRoom) {
      this.pacer?.add(new Promise<void>((resolve) => (this.resolvePause = resolve)), true);
    }
  }

  private resumeInput(): void {
    this.resolvePause?.();
    this.resolvePause = null;
  }
}
