import { checkValue, FUNCTION } from "@xmlpipe/core";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { EditableTag, type StartTag } from "./start-tag";
import { TagFilter } from "./tag-filter";

/**
 * A filter that sees each start tag as a whole. Override `startTag` and change what you like: the namespaces that the
 * new names need are declared for you, and two attributes that end up with one name are an error.
 */
export abstract class StartTagFilter extends TagFilter {
  #tag: EditableTag | null = null;

  constructor(next: Receiver) {
    super(
      next,
      (scope) => (this.#tag = new EditableTag(this, scope)),
      () => this.startTag(this.#tag as EditableTag),
    );
  }

  /** Called for each element before its tag is passed on. */
  protected abstract startTag(tag: StartTag): void;

  /** The URI that a prefix has around the current tag, in this filter's output; empty if it has none. */
  protected resolvePrefix(prefix: string): string {
    return this.#tag?.scope.resolve(prefix) ?? "";
  }
}

class StartTagEditor extends StartTagFilter {
  constructor(
    next: Receiver,
    private readonly edit: (tag: StartTag) => void,
  ) {
    super(next);
  }

  protected startTag(tag: StartTag): void {
    this.edit(tag);
  }
}

/** Lets a function change each start tag as a whole. See `StartTagFilter`. */
export function editStartTags(edit: (tag: StartTag) => void): Stage {
  checkValue(edit, FUNCTION, "the argument of editStartTags");
  return (next) => new StartTagEditor(next, edit);
}
