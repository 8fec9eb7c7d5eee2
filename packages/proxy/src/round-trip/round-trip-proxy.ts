import { type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { ContentHandlerProxy } from "../content-handler-proxy";
import type { AnyHandler, ContentHandlerProxyOptions } from "../proxy-options";
import { ReceivingContentHandler } from "../receiving-content-handler";
import { JOIN, type LinkedProxy } from "./link";

/** The handler behind the filter. The proxy starts and ends its stream, since many filters do not pass those calls on. */
class FilterOutput extends ReceivingContentHandler {
  protected override keepsDeclaration = true;

  begin(proxy: LinkedProxy): void {
    this[JOIN](proxy);
    super.startDocument();
  }

  /** The next stage, once it has been told of the proxy's latest document. */
  catchUp(): Receiver {
    return this.ready();
  }

  finish(): void {
    super.endDocument();
  }

  override setDocumentLocator(): void {}
  override startDocument(): void {}
  override endDocument(): void {}

  /** Without the fourth parameter, a DOCTYPE that the filter changes gets its internal subset written anew. */
  override startDTD(name: string, publicId: string | null, systemId: string | null): void {
    super.startDTD(name, publicId, systemId);
  }
}

/** Sends events through a SAX filter and on to the next stage, as one run. */
export class RoundTripProxy extends ContentHandlerProxy {
  #output: FilterOutput;

  constructor(
    private readonly next: Receiver,
    /** Makes the filter pass its calls to `output`, and gives this proxy its handlers. It is called for each run. */
    private readonly connect: (proxy: ContentHandlerProxy, output: AnyHandler) => void,
    options: ContentHandlerProxyOptions,
  ) {
    super(undefined, { ...options, undeclareNamespaces: true });
    this.#output = new FilterOutput(next);
  }

  override open(): void {
    this.#output = new FilterOutput(this.next);
    this.connect(this, this.#output);
    this.#output.begin(this);
    super.open();
  }

  override startDocument(properties: number): void {
    super.startDocument(properties);
    this.#output.catchUp();
  }

  override characters(text: string, locationId: number, properties: number): void {
    // An empty text only carries properties, which SAX has no call for.
    if (text === "" && (properties & ReceiverOptions.USE_CDATA) === 0) {
      this.next.characters(text, locationId, properties);
    } else super.characters(text, locationId, properties);
  }

  override close(): void {
    super.close();
    this.#output.finish();
  }

  override usesTypeAnnotations(): boolean {
    return this.next.usesTypeAnnotations();
  }
}
