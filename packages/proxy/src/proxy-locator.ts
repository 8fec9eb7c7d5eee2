import { locate, type LocationProvider } from "@xmlpipe/core";
import type { Locator, Locator2 } from "./locator";
import type { LinkedProxy } from "./round-trip/link";

/** A source of events reports here which item it is working on, so that a handler can tell what its events come from. */
export interface TraceListener {
  /** The producer starts on an item. */
  startCurrentItem(item: unknown): void;
  /** The producer is done with the innermost item. */
  endCurrentItem(item?: unknown): void;
  /** The items being worked on, outermost first. */
  getContextItemStack(): readonly unknown[];
}

/** The locator that a ContentHandlerProxy gives its handler. It is a `Locator2` as well. */
export interface ProxyLocator extends Locator {
  /** The same as `getLineNumber()`. Assigning to it has no effect. */
  lineNumber: number;
  /** The same as `getColumnNumber()`. Assigning to it has no effect. */
  columnNumber: number;
  /** What the proxy's trace listener holds, outermost first. */
  getContextItemStack(): readonly unknown[];
}

/** The stack behind the trace listener. */
export class ItemStack implements TraceListener {
  readonly #items: unknown[] = [];

  startCurrentItem(item: unknown): void {
    this.#items.push(item);
  }

  endCurrentItem(): void {
    this.#items.pop();
  }

  getContextItemStack(): readonly unknown[] {
    return this.#items;
  }
}

interface Tracked extends LinkedProxy, Locator {
  getLocationProvider(): LocationProvider;
  getTraceListener(): TraceListener;
}

/** A view of the proxy's current position. */
export class LiveLocator implements ProxyLocator, Locator2 {
  constructor(
    readonly proxy: Tracked,
    readonly getXMLVersion: () => string | null,
  ) {}

  getEncoding(): string | null {
    const { proxy } = this;
    return proxy.getLocationProvider().getEncoding?.(proxy.getCurrentLocationId()) ?? null;
  }

  get lineNumber(): number {
    return this.getLineNumber();
  }

  // xmldom's handler resets the line of the locator that it is given.
  set lineNumber(_ignored: number) {}

  get columnNumber(): number {
    return this.getColumnNumber();
  }

  set columnNumber(_ignored: number) {}

  getPublicId(): string | null {
    return this.proxy.getPublicId();
  }

  getSystemId(): string | null {
    const { proxy } = this;
    return locate(proxy.getLocationProvider(), proxy.getCurrentLocationId(), proxy.getSystemId()).systemId;
  }

  getLineNumber(): number {
    return this.proxy.getLineNumber();
  }

  getColumnNumber(): number {
    return this.proxy.getColumnNumber();
  }

  getContextItemStack(): readonly unknown[] {
    return this.proxy.getTraceListener().getContextItemStack();
  }
}
