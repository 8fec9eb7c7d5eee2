import { bindingErrorMessage, NamespaceScope, shorten, XmlError } from "@xmlpipe/core";
import { memoryOf } from "@xmlpipe/receiver";
import { ALLOW_COLONS, type Run } from "../run/run";
import type { Name } from "./names";

/** The memory that each name of `maxNames` may take on average: enough for 16 characters and no prefix. */
const NAME_BYTES = 136;

/** Namespaces in XML: checks declarations, and gives names their codes. */
export class Namespaces {
  readonly scope = new NamespaceScope();
  /** Resolves prefixes that the document does not declare, by the options of a user's SaxesParser. */
  fallback: ((prefix: string) => string | undefined) | null = null;
  /** The current tag's declarations: a namespace code and its properties for each. */
  private readonly declared: number[] = [];
  /** How much of `declared` is in use. Emptying an array would cost more than all else that a declaration needs. */
  declaredLength = 0;

  /** Whether earlier runs have left names in the pool, which count towards `maxNames`. */
  private readonly isPoolShared: boolean;

  constructor(private readonly run: Run) {
    this.isPoolShared = run.pool.size > 0;
  }

  /**
   * Binds the prefix that an `xmlns` attribute declares. The last URI is cached, as files such as SOAP's repeat it on
   * every element.
   */
  declareBy(name: Name, uri: string, properties: number, location: number): void {
    if (uri === name.declaredUri) return this.bind(name.declaredCode, properties);
    const prefix = name.declares ?? "";
    const code = this.declare(prefix, uri, properties, location);
    if (code === null || (uri === "" && prefix !== "")) return;
    name.declaredCode = code;
    name.declaredUri = this.scope.resolve(prefix);
  }

  /** Binds a prefix on the current element. Returns the namespace code, or null for the prefix xml, which gives no event. */
  declare(prefix: string, uri: string, properties: number, location: number): number | null {
    const { run } = this;
    const fault = bindingErrorMessage(prefix, uri);
    if (fault !== null) run.fail("bad-namespace", fault, location);
    if (uri === "" && prefix !== "" && !run.xml11) {
      run.fail(
        "bad-namespace",
        `xmlns:${shorten(prefix)} is empty, and only XML 1.1 lets a prefix be undeclared`,
        location,
      );
    }
    if (prefix === "xml") return null;
    let code;
    try {
      code = run.pool.allocateNamespaceCode(prefix, uri);
    } catch (error) {
      if (error instanceof XmlError) run.fail(error.code, error.reason, location);
      throw error;
    }
    this.checkPool(location);
    this.bind(code, properties);
    return code;
  }

  private bind(code: number, properties: number): void {
    const { pool } = this.run;
    this.declared[this.declaredLength++] = code;
    this.declared[this.declaredLength++] = properties;
    // The pool's strings keep no input chunk alive, and are the ones that the pool compares fastest.
    this.scope.bind(pool.getPrefixFromNamespaceCode(code), pool.getURIFromNamespaceCode(code));
  }

  /** Sends the current tag's declarations. */
  send(): void {
    const { declared, declaredLength, run } = this;
    this.declaredLength = 0;
    for (let i = 0; i < declaredLength; i += 2) run.receiver.namespace(declared[i], declared[i + 1]);
  }

  /** Brings `elementCode` up to date. */
  resolveElement(name: Name, location: number): void {
    if (name.prefix === "xmlns") {
      this.run.fail("bad-namespace", "an element may not have the prefix xmlns", location);
    }
    name.elementCode = this.allocate(name, this.uriOf(name, location), name.elementCode, location);
    name.elementEpoch = this.scope.epoch;
  }

  /** Brings `attributeCode` up to date. */
  resolveAttribute(name: Name, location: number): void {
    const uri = name.prefix === "" ? "" : this.uriOf(name, location);
    name.attributeCode = this.allocate(name, uri, name.attributeCode, location);
    name.attributeEpoch = this.scope.epoch;
    name.aliased = this.run.pool.getFingerprint(name.attributeCode) !== name.attributeCode;
  }

  /** Whether a name has an `elementCode` that is right in the current scope. Unlike `resolveElement`, this never throws. */
  confirmElement(name: Name): boolean {
    if (!this.isCurrent(name.elementCode, name.prefix)) return false;
    name.elementEpoch = this.scope.epoch;
    return true;
  }

  /** The same for `attributeCode`. */
  confirmAttribute(name: Name): boolean {
    const code = name.attributeCode;
    if (name.prefix === "" ? code < 0 : !this.isCurrent(code, name.prefix)) return false;
    name.attributeEpoch = this.scope.epoch;
    return true;
  }

  private isCurrent(code: number, prefix: string): boolean {
    return code >= 0 && this.run.pool.getURI(code) === this.scope.resolve(prefix);
  }

  private uriOf({ prefix, qName }: Name, location: number): string {
    const uri = this.scope.resolve(prefix);
    if (uri !== "") return uri;
    const outside = this.scope.isBound(prefix) ? "" : (this.fallback?.(prefix) ?? "");
    if (outside !== "") this.declare(prefix, outside, 0, location);
    if (outside !== "" || prefix === "") return outside;
    const advice = `add xmlns:${shorten(prefix)}="…" to this element or one around it`;
    const reason = `the prefix of ${shorten(qName)} is not declared; ${advice}`;
    const remedies = [{ ...ALLOW_COLONS, lead: "to read names as they are written," }];
    const invented = `urn:unbound:${prefix}`;
    this.run.warnOfRepair(
      { code: "unbound-prefix", reason, where: location, remedies },
      `it is declared as ${shorten(invented)}`,
    );
    this.run.tap?.repairTag();
    // In XML 1.1, this same tag may have undeclared the prefix. If so, remove that declaration.
    const { declared } = this;
    const at = declared.findIndex(
      (code, i) =>
        i < this.declaredLength && i % 2 === 0 && this.run.pool.getPrefixFromNamespaceCode(code) === prefix,
    );
    if (at >= 0) {
      declared.splice(at, 2);
      this.declaredLength -= 2;
    }
    this.declare(prefix, invented, 0, location);
    return invented;
  }

  private allocate(name: Name, uri: string, lastCode: number, location: number): number {
    const { pool } = this.run;
    if (lastCode >= 0 && pool.getURI(lastCode) === uri) return lastCode;
    const code = pool.allocate(name.prefix, uri, name.localName);
    this.checkPool(location);
    return code;
  }

  private checkPool(location: number): void {
    const { run } = this;
    const { maxNames } = run.limits;
    const fault = this.isPoolShared
      ? "the runs that share this configuration have too many distinct names"
      : "there are too many distinct names";
    if (run.pool.size > maxNames) run.failLimit("maxNames", fault, location);
    if (memoryOf(run.pool) > NAME_BYTES * Math.max(maxNames, 100_000)) {
      run.failLimit("maxNames", `${fault} (a long or prefixed name counts as several)`, location);
    }
  }
}
