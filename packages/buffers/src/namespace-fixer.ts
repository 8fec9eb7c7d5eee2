import { NamespaceScope, XML_NAMESPACE } from "@xmlpipe/core";
import type { NamePool, Receiver } from "@xmlpipe/receiver";
import { Declarations } from "./declarations";

/**
 * Makes the declarations of a start tag agree with its names. For each tag, call in order: `startTag`, `declare` for
 * each declaration in the source, `element`, `attribute` for each attribute, and `send`. A name may get another
 * prefix, but never another URI.
 */
export class NamespaceFixer {
  readonly scope = new NamespaceScope();
  private readonly declarations = new Declarations();
  /** The number of the last tag whose names used each prefix. */
  private readonly lastUsedInTag = new Map<string, number>();
  private readonly generated = new Map<string, string>();
  private generatedCount = 0;
  private tagNumber = 0;

  startTag(): void {
    this.scope.enter();
    this.tagNumber++;
    this.declarations.clear();
  }

  /** Of two declarations of one prefix, the first counts. */
  declare(prefix: string, uri: string, properties: number): void {
    if (!this.declarations.uris.has(prefix)) this.bind(prefix, uri, properties);
  }

  /**
   * Returns the prefix for the element's name. The name overrides a declaration that binds its prefix to another URI.
   */
  element(prefix: string, uri: string): string {
    if (uri === XML_NAMESPACE) return "xml";
    return this.use(uri === "" || prefix === "xml" || prefix === "xmlns" ? "" : prefix, uri);
  }

  /**
   * Returns the prefix for an attribute's name. An attribute in a namespace gets a generated prefix, such as `ns1`,
   * if its own is empty or reserved, or if this tag needs it for another URI.
   */
  attribute(prefix: string, uri: string): string {
    if (uri === "") return "";
    if (uri === XML_NAMESPACE) return "xml";
    if (this.canUse(prefix, uri)) return this.use(prefix, uri);
    let generated = this.generated.get(uri) ?? "";
    while (!this.canUse(generated, uri) || ![uri, ""].includes(this.scope.resolve(generated))) {
      generated = `ns${++this.generatedCount}`;
    }
    this.generated.set(uri, generated);
    return this.use(generated, uri);
  }

  /** Sends the tag's `namespace` events. */
  send(receiver: Receiver, pool: NamePool): void {
    this.declarations.sendTo(receiver, pool);
  }

  private canUse(prefix: string, uri: string): boolean {
    if (prefix === "" || prefix === "xml" || prefix === "xmlns") return false;
    return (
      this.scope.resolve(prefix) === uri ||
      (!this.declarations.uris.has(prefix) && this.lastUsedInTag.get(prefix) !== this.tagNumber)
    );
  }

  private use(prefix: string, uri: string): string {
    if (this.scope.resolve(prefix) !== uri) this.bind(prefix, uri, 0);
    if (prefix !== "") this.lastUsedInTag.set(prefix, this.tagNumber);
    return prefix;
  }

  private bind(prefix: string, uri: string, properties: number): void {
    this.declarations.set(prefix, uri, properties);
    this.scope.bind(prefix, uri);
  }
}
