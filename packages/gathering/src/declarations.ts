import { declaredTwice } from "@xmlpipe/lexical";
import { type NamePool, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";

const { REJECT_DUPLICATES } = ReceiverOptions;

/** The namespace declarations of one start tag. */
export class Declarations {
  /** From prefix to URI, for anyone to change. */
  readonly uris = new Map<string, string>();
  /** Those whose events had properties, which hold only while the URI stays. */
  private marked: Map<string, { uri: string; properties: number }> | null = null;

  clear(): void {
    if (this.uris.size > 0) this.uris.clear();
    this.marked = null;
  }

  set(prefix: string, uri: string, properties: number): void {
    this.uris.set(prefix, uri);
    if (properties !== 0) (this.marked ??= new Map()).set(prefix, { uri, properties });
  }

  /** Takes a `namespace` event. Of two for one prefix the first counts; returns the fault if the second forbids that. */
  take(pool: NamePool, namespaceCode: number, properties: number): string | null {
    const prefix = pool.getPrefixFromNamespaceCode(namespaceCode);
    const uri = pool.getURIFromNamespaceCode(namespaceCode);
    const earlier = this.uris.get(prefix);
    if (earlier === undefined) this.set(prefix, uri, properties & ~REJECT_DUPLICATES);
    return earlier !== undefined && earlier !== uri && (properties & REJECT_DUPLICATES) !== 0
      ? declaredTwice(prefix)
      : null;
  }

  /** The properties for the event of a declaration. */
  propertiesOf(prefix: string, uri: string): number {
    const mark = this.marked?.get(prefix);
    return mark?.uri === uri ? mark.properties : 0;
  }

  sendTo(receiver: Pick<Receiver, "namespace">, pool: NamePool): void {
    if (this.uris.size === 0) return;
    for (const [prefix, uri] of this.uris) {
      receiver.namespace(pool.allocateNamespaceCode(prefix, uri), this.propertiesOf(prefix, uri));
    }
  }
}
