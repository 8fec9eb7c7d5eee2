import { declaredTwice } from "@xmlpipe/core";
import { type NamePool, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";

const { REJECT_DUPLICATES } = ReceiverOptions;
/** The most declarations that are kept as codes, which are searched linearly. */
const MAX_CODES = 8;

/**
 * The namespace declarations of one start tag. Most are only passed on, so they are kept as namespace codes until
 * `uris` is read.
 */
export class Declarations {
  private readonly codes: number[] = [];
  private count = 0;
  private pool: NamePool | null = null;
  private readonly byPrefix = new Map<string, string>();
  /** The declarations whose events had property bits. The bits apply only while the prefix keeps that URI. */
  private withProperties: Map<string, { uri: string; properties: number }> | null = null;

  get isEmpty(): boolean {
    return this.count === 0 && this.byPrefix.size === 0;
  }

  /** A map from prefix to URI, which the caller may change. */
  get uris(): Map<string, string> {
    const { byPrefix, codes, count, pool } = this;
    for (let i = 0; pool !== null && i < count; i++) {
      byPrefix.set(pool.getPrefixFromNamespaceCode(codes[i]), pool.getURIFromNamespaceCode(codes[i]));
    }
    this.count = 0;
    return byPrefix;
  }

  clear(): void {
    if (this.byPrefix.size > 0) this.byPrefix.clear();
    this.count = 0;
    this.withProperties = null;
  }

  set(prefix: string, uri: string, properties: number): void {
    this.uris.set(prefix, uri);
    if (properties !== 0) (this.withProperties ??= new Map()).set(prefix, { uri, properties });
  }

  /**
   * Adds the declaration of a `namespace` event. If a prefix is declared twice, the first wins. Returns an error
   * message if the second has another URI and `REJECT_DUPLICATES`, or else null.
   */
  take(pool: NamePool, namespaceCode: number, properties: number): string | null {
    let canStayCode = properties === 0 && this.byPrefix.size === 0 && this.count < MAX_CODES;
    const prefixCode = namespaceCode >>> 16;
    for (let i = 0; i < this.count; i++) if (this.codes[i] >>> 16 === prefixCode) canStayCode = false;
    if (canStayCode) {
      this.pool = pool;
      this.codes[this.count++] = namespaceCode;
      return null;
    }
    const prefix = pool.getPrefixFromNamespaceCode(namespaceCode);
    const uri = pool.getURIFromNamespaceCode(namespaceCode);
    const earlier = this.uris.get(prefix);
    if (earlier === undefined) this.set(prefix, uri, properties & ~REJECT_DUPLICATES);
    const conflicts = earlier !== undefined && earlier !== uri;
    return conflicts && (properties & REJECT_DUPLICATES) !== 0 ? declaredTwice(prefix) : null;
  }

  /** The property bits to send with a declaration's `namespace` event. */
  propertiesOf(prefix: string, uri: string): number {
    const entry = this.withProperties?.get(prefix);
    return entry?.uri === uri ? entry.properties : 0;
  }

  sendTo(receiver: Pick<Receiver, "namespace">, pool: NamePool): void {
    for (let i = 0; i < this.count; i++) receiver.namespace(this.codes[i], 0);
    if (this.byPrefix.size === 0) return;
    for (const [prefix, uri] of this.byPrefix) {
      receiver.namespace(pool.allocateNamespaceCode(prefix, uri), this.propertiesOf(prefix, uri));
    }
  }
}
