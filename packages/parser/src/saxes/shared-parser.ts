import { type Handlers, setHandlers, type Saxes, type Slot } from "./driver";

type Handler = (this: Saxes, argument: unknown) => unknown;

const CONTENT_SLOTS: readonly Slot[] = [
  "textHandler",
  "cdataHandler",
  "commentHandler",
  "doctypeHandler",
  "piHandler",
  "attributeHandler",
  "openTagStartHandler",
  "openTagHandler",
  "closeTagHandler",
];
const SLOTS: readonly Slot[] = [
  ...CONTENT_SLOTS,
  "endHandler",
  "xmldeclHandler",
  "readyHandler",
  "errorHandler",
];

/**
 * Shares a user's SaxesParser between their handlers and ours. saxes has one slot for each event, and we need most of
 * them. So each slot holds a relay that calls our handler and then the user's. What `on` or `off` writes to a slot
 * becomes the user's handler, and the relay is put back.
 */
export class SharedParser {
  /** Whether the user has had a content handler at any time since the scanner took over. */
  hadListeners = false;
  private readonly userHandlers: Partial<Record<Slot, Handler>> = {};
  private readonly relays: Partial<Record<Slot, Handler>> = {};
  /** Whether saxes' own code is running. A call of `fail` then comes from saxes, not from the user. */
  private inSaxes = false;

  constructor(private readonly saxes: Saxes) {}

  /** Whether the user has a handler for content now. */
  get hasListeners(): boolean {
    return CONTENT_SLOTS.some((slot) => this.userHandlers[slot] !== undefined);
  }

  /** Sets our handlers, and keeps the user's running beside them from now on. */
  listen(ours: Handlers): void {
    const { saxes } = this;
    for (const slot of SLOTS) this.relays[slot] = this.relay(slot, ours[slot] as Handler | undefined);
    // saxes' own calls of `fail` must reach our handler, even if the user replaces `fail` now or later.
    let { fail } = saxes;
    Object.defineProperty(saxes, "fail", {
      configurable: true,
      get: () => (this.inSaxes ? ours.errorHandler : fail),
      set: (replacement: Saxes["fail"]) => (fail = replacement),
    });
    this.relays.errorHandler = (error) => {
      const handler = this.userHandlers.errorHandler;
      if (handler === undefined) throw error;
      handler.call(saxes, error);
    };
    this.relays.endHandler = () => undefined;
    this.adoptHandlers();
    const { on, off } = saxes;
    saxes.on = (event, handler) => {
      on.call(saxes, event, handler);
      this.adoptHandlers();
    };
    saxes.off = (event) => {
      off.call(saxes, event);
      this.adoptHandlers();
    };
  }

  /** Runs saxes' own code. */
  run(work: () => void): void {
    this.inSaxes = true;
    try {
      work();
    } finally {
      this.inSaxes = false;
    }
  }

  /**
   * Calls `endRun`, which closes the receiver. The user's `end` handler and saxes' reset are delayed until after that.
   */
  end(endRun: () => void): void {
    const { saxes } = this;
    const { _init: reset } = saxes;
    saxes._init = () => undefined;
    endRun();
    saxes._closed = true;
    this.userHandlers.endHandler?.call(saxes, undefined);
    reset.call(saxes);
  }

  private relay(slot: Slot, ours: Handler | undefined): Handler {
    const { saxes, userHandlers } = this;
    return (argument) => {
      this.inSaxes = false;
      const result = ours?.call(saxes, argument);
      // Our text handler returns the text with its entity references expanded.
      const handlerText = slot === "textHandler" ? result : argument;
      if (handlerText !== "" || slot !== "textHandler") userHandlers[slot]?.call(saxes, handlerText);
      this.inSaxes = true;
    };
  }

  private adoptHandlers(): void {
    const { relays, saxes } = this;
    for (const slot of SLOTS) {
      if (saxes[slot] !== relays[slot]) this.userHandlers[slot] = saxes[slot] as Handler | undefined;
    }
    this.hadListeners ||= this.hasListeners;
    setHandlers(saxes, relays as Handlers);
  }
}
