import { type Bindings, resolveIn } from "@xmlpipe/lexical";
import type { Receiver } from "@xmlpipe/receiver";
import { OpenTag } from "./open-tag";

/** An element of a stream whose start tag may have to wait. While it waits, it gathers its content for the predicates. */
export class HeldElement extends OpenTag {
  declare parent: HeldElement | null;
  /** How many characters the stream had had before it. */
  offset = 0;
  /** How many other events the queue had had before its start tag. */
  eventsBefore = 0;
  private bindings: Bindings | null = null;
  private children: (HeldElement | string | null)[] | null = null;
  /** All its text so far, but for that of a child that is still open. */
  private content = "";
  /** Warns of the first skipped entity among its children, and of the first at any depth. */
  private warnOfOwn: (() => void) | null = null;
  private warnOfAny: (() => void) | null = null;

  /** Puts it in its parent, once its start tag is complete. */
  place(): void {
    const { parent } = this;
    const outer = parent?.bindings ?? null;
    this.bindings = this.declares ? { declarations: this.namespaces, outer } : outer;
    this.index = parent?.childCount ?? 0;
    parent?.add(this);
  }

  /** Adds a child, or with null something that parts two runs of text. */
  add(child: HeldElement | string | null): void {
    if (this.hollow) return;
    const children = (this.children ??= []);
    const last = children.at(-1);
    if (typeof child === "string") this.content += child;
    if (typeof child === "string" && typeof last === "string") children[children.length - 1] = last + child;
    else children.push(child);
  }

  end(): void {
    this.complete = true;
    if (this.parent?.hollow !== false) return;
    this.parent.content += this.content;
    this.parent.warnOfAny ??= this.warnOfAny;
  }

  /** Notes a skipped entity, of which `warn` tells if a predicate reads the text. */
  lacksText(warn: () => void): void {
    this.warnOfOwn ??= warn;
    this.warnOfAny ??= warn;
  }

  override checkOwnText(): void {
    this.warnOfOwn?.();
  }

  override get text(): string {
    this.warnOfAny?.();
    return this.content;
  }

  /** Passes the start tag on, and lets go of the content. */
  release(receiver: Receiver): void {
    this.hollow = true;
    this.children = null;
    this.content = "";
    this.sendTo(receiver);
  }

  override get childCount(): number {
    return this.children?.length ?? 0;
  }

  override childAt(index: number): HeldElement | string | null {
    return this.children?.[index] ?? null;
  }

  override resolve(prefix: string): string {
    return resolveIn(this.bindings, prefix);
  }
}
