import { type Bindings, declaredIn, resolveIn } from "@xmlpipe/core";
import type { NamePool, QName, Receiver } from "@xmlpipe/receiver";
import { checkJoinedText, NO_NAME, type NodeName, type PathValue } from "@xmlpipe/xpath";
import { OpenTag } from "./open-tag";

/** A text node, comment or processing instruction in a stream, in the form that predicates read. */
export class HeldValue implements PathValue {
  index = 0;
  complete = false;
  text = "";
  /** `offset` and `eventsBefore` mean the same as in `HeldElement`. */
  offset = 0;
  eventsBefore = 0;

  constructor(
    readonly kind: PathValue["kind"],
    readonly parent: HeldElement,
    readonly locationId: number,
    readonly name: NodeName = NO_NAME,
  ) {}
}

export type HeldNode = HeldElement | HeldValue;

/** An element in a stream. While `Lookahead` holds the element, its content is collected here for the predicates. */
export class HeldElement extends OpenTag {
  declare parent: HeldElement | null;
  /** How many characters of the stream came before this element. */
  offset = 0;
  /** How many events `Lookahead` had queued before this element. Start tags are not queued, so they do not count. */
  eventsBefore = 0;
  private bindings: Bindings | null = null;
  private children: (HeldNode | null)[] | null = null;
  /** The text so far, including that of descendants. A child's text is added when the child ends. */
  private content = "";
  /** The warnings for the first skipped entity among the children, and for the first at any depth. */
  private warnOfOwn: (() => void) | null = null;
  private warnOfAny: (() => void) | null = null;

  /** Records the namespaces in scope. Call this once the start tag is complete. */
  bind(): void {
    const outer = this.parent?.bindings ?? null;
    this.bindings = this.declares ? { declarations: this.namespaces, outer } : outer;
  }

  /** Adds a child; null stands for a skipped entity. Does nothing if the element keeps no content. */
  add(child: HeldNode | null): void {
    if (this.lacksContent) return;
    const count = (this.children ??= []).push(child);
    if (child !== null) child.index = count - 1;
  }

  addText(text: string): void {
    if (!this.lacksContent) this.content += text;
  }

  end(): void {
    this.complete = true;
    if (this.parent?.lacksContent !== false) return;
    this.parent.content += this.content;
    this.parent.warnOfAny ??= this.warnOfAny;
  }

  /** Records a skipped entity. `warn` is called only if a predicate reads the incomplete text. */
  noteSkippedEntity(warn: () => void): void {
    this.warnOfOwn ??= warn;
    this.warnOfAny ??= warn;
  }

  override get name(): QName {
    return this.nameCode < 0 ? (NO_NAME as QName) : this.pool.getName(this.nameCode);
  }

  override warnIfTextIsMissing(): void {
    this.warnOfOwn?.();
  }

  override get text(): string {
    this.warnOfAny?.();
    if (this.childCount === 0) return this.content;
    return checkJoinedText(this.content, this.name.displayName, () => this.locate());
  }

  /** Discards the content, and stops collecting it. */
  dropContent(): void {
    this.lacksContent = true;
    this.children = this.warnOfOwn = this.warnOfAny = null;
    this.content = "";
  }

  override get childCount(): number {
    return this.children?.length ?? 0;
  }

  override childAt(index: number): HeldNode | null {
    return this.children?.[index] ?? null;
  }

  override resolve(prefix: string): string {
    return resolveIn(this.bindings, prefix);
  }

  override declaredPrefixes(): ReadonlyMap<string, string> {
    return declaredIn(this.bindings);
  }
}

/** Returns a document node, to be the parent of the top-level elements. */
export function heldDocument(stage: Receiver, pool: NamePool): HeldElement {
  const document = new HeldElement(stage, pool);
  document.kind = "document";
  document.dropContent();
  return document;
}
