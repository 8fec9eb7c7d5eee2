import { errorAt } from "@xmlpipe/core";
import { ProxyReceiver } from "@xmlpipe/receiver";

const MAX_URI_LENGTH = 1000;

/**
 * Refuses a very long namespace URI. A canonical form may write or compare a URI for each element that uses it, so a small
 * document could otherwise take quadratic time and memory.
 */
export class NamespaceLimit extends ProxyReceiver {
  private locationId = 0;

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.locationId = locationId;
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    if (this.names.getURIFromNamespaceCode(namespaceCode).length > MAX_URI_LENGTH) {
      const fault = "a namespace URI in what is signed is too long: the limit is 1,000";
      throw errorAt(this, this.locationId, "limit-exceeded", fault);
    }
    this.next.namespace(namespaceCode, properties);
  }
}
