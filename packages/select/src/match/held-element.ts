import { type Bindings, resolveIn } from "@xmlpipe/core";
import type { NamePool, QName, Receiver } from "@xmlpipe/receiver";
import { checkJoinedText, NO_NAME, type NodeName, type PathValue } from "@xmlpipe/xpath";
import { OpenTag } from "./open-tag";

/** A run of text, a comment or an instruction of a stream. */
export class HeldValue implements PathValue {
  index = 0;
  complete = false;
  text = "";
  /** As for a HeldElement. */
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

/** An element of a stream whose start tag may have to wait. While it waits, it gathers its content for the predicates. */
export class HeldElement extends OpenTag {
  declare parent: HeldElement | null;
  /** How many characters the stream had had before it. */
  offset = 0;
  /** How many other events the queue had had before its start tag. */
  eventsBefore = 0;
  private bindings: Bindings | null = null;
  private children: (HeldNode | null)[] | null = null;
  /** All its text so far, but for that of a child that is still open. */
  private content = "";
  /** Warns of the first skipped entity among its children, and of the first at any depth. */
  private warnOfOwn: (() => void) | null = null;
  private warnOfAny: (() => void) | null = null;

  /** Notes the namespaces in scope, once its start tag is complete. */
  bind(): void {
    const outer = this.parent?.bindings ?? null;
    this.bindings = this.declares ? { declarations: this.namespaces, outer } : outer;
  }

  /** Adds a child, or with null a skipped entity, unless it keeps no content. */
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

  /** Notes a skipped entity, of which `warn` tells if a predicate reads the text. */
  noteSkippedEntity(warn: () => void): void {
    this.warnOfOwn ??= warn;
    this.warnOfAny ??= warn;
  }

  override get name(): QName {
    return this.nameCode < 0 ? (NO_NAME as QName) : this.pool.getName(this.nameCode);
  }

  override checkOwnText(): void {
    this.warnOfOwn?.();
  }

  override get text(): string {
    this.warnOfAny?.();
    if (this.childCount === 0) return this.content;
    return checkJoinedText(this.content, this.name.displayName, () => this.locate());
  }

  /** Lets go of the content, and gathers no more. */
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
}

/** What is above the outermost elements. */
export function heldDocument(stage: Receiver, pool: NamePool): HeldElement {
  const document = new HeldElement(stage, pool);
  document.kind = "document";
  document.dropContent();
  return document;
}
